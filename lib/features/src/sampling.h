#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "multipfa/labels/assignment.h"
#include "multipfa/spectra/file_index.h"

namespace multipfa::features {

/// A scrambled rank from a spectrum's pixel or id, so that a sample does not depend on the order in the file.
std::uint64_t sample_key(const spectra::FileIndex& index, std::size_t spectrum);

std::uint64_t stirred(std::uint64_t key, std::uint64_t value);

bool has_labelled_spectra(const labels::Assignment& assignment, std::size_t file);

/// The `most` spectra with the lowest keys, lowest first. Unless `groups` is empty, only those that have one.
std::vector<std::size_t> sample_spectra(const spectra::FileIndex& index, std::span<const std::int32_t> groups,
                                        std::size_t most);

/// The spectra that a file is calibrated on. Formats name spectra differently and so sample differently; a
/// small file is cheap enough to take whole, which makes its format irrelevant.
inline std::vector<std::size_t> calibration_sample(const spectra::FileIndex& index,
                                                   std::span<const std::int32_t> groups) {
  return sample_spectra(index, groups, index.size <= 1024 ? index.size : 256);
}

}  // namespace multipfa::features
