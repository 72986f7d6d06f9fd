#pragma once

#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "arrays/array_format.h"

/// Decoding by OpenMS. Its decoders trust their input, so each is preceded by checks.
namespace multipfa::spectra {

using ArrayValues = std::variant<std::vector<float>, std::vector<double>>;

/// Decodes an mzML array. `declared_length` is needed only to choose between two declared types.
ArrayValues decode_base64_array(std::string base64, ArrayFormat format, std::size_t declared_length);

/// The number of values in numpress data. Throws if they are damaged.
std::size_t numpress_length(std::span<const std::byte> bytes, NumberType type);

/// `values` must have the size that numpress_length gives.
void decode_numpress(std::span<const std::byte> bytes, NumberType type, std::span<double> values);

}  // namespace multipfa::spectra
