#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "markup/terms.h"

namespace multipfa::spectra {

enum class NumberType : std::uint8_t {
  Float32,
  Float64,
  Int8,
  Int16,
  Int32,
  Int64,
  /// Declared as both widths, so the size of the data has to decide.
  EitherFloat,
  NumpressLinear,
  NumpressPic,
  NumpressSlof,
};

struct ArrayFormat {
  NumberType type = NumberType::Float32;
  bool zlib = false;

  bool numpress() const { return type >= NumberType::NumpressLinear; }
  bool compressed() const { return zlib || numpress(); }
  bool operator==(const ArrayFormat&) const = default;
};

/// Throws where the terms name no format, or one that cannot be read.
ArrayFormat declared_format(const Terms& terms);

/// The bytes of one value; the most, where that varies.
std::size_t value_bytes(NumberType type);

/// The type with which `length` values take `bytes`. Throws if there is none.
NumberType type_that_fits(NumberType declared, std::size_t length, std::size_t bytes);

/// Turns stored values of a fixed width into as many doubles.
void widen_values(std::span<const std::byte> bytes, NumberType type, std::span<double> values);

void check_array_length(std::size_t length);

}  // namespace multipfa::spectra
