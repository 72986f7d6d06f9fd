#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "multipfa/spectra/file_index.h"

namespace multipfa::features {

/// A scrambled rank from a spectrum's pixel or id, so that a sample does not depend on the order in the file.
std::uint64_t sample_key(const spectra::FileIndex& index, std::size_t spectrum);

/// The `most` spectra with the lowest keys, lowest first.
std::vector<std::size_t> sample_spectra(const spectra::FileIndex& index, std::size_t most);

}  // namespace multipfa::features
