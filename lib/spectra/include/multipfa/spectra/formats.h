#pragma once

#include <string>
#include <vector>

#include "multipfa/spectra/file_index.h"

/// What the formats of spectra are called.
namespace multipfa::spectra {

/// Such as "mzXML" or "Bruker flex".
std::string format_name(const FileIndex& index);

/// The usual endings of the files that can be read, without their dots.
std::vector<std::string> format_endings();

/// All formats as part of a sentence: "imzML with its .ibd, mzML, ..., or text with m/z and intensity".
std::string listed_formats();

}  // namespace multipfa::spectra
