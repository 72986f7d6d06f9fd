#pragma once

#include "markup/document.h"

namespace multipfa::spectra {

/// Does what `read_spectra` does, with the same errors, but is far quicker for an imzML: the XML is split
/// between its spectra and parsed on all threads. From where that is not safe, it is parsed on one.
std::size_t read_spectra_split(const DocumentSource& source, const TakeSpectrum& take);

}  // namespace multipfa::spectra
