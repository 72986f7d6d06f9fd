#include "arrays/array_format.h"

#include <bit>
#include <cstring>

#include "faults.h"
#include "multipfa/io/limits.h"

namespace multipfa::spectra {
namespace {

static_assert(std::endian::native == std::endian::little, "arrays are stored little-endian");

template <typename Stored>
void widen_from(const std::byte* bytes, double* values, std::size_t size) {
  for (std::size_t i = 0; i < size; ++i) {
    Stored value;
    std::memcpy(&value, bytes + i * sizeof(Stored), sizeof(Stored));
    values[i] = static_cast<double>(value);
  }
}

}  // namespace

ArrayFormat declared_format(const Terms& terms) {
  if (!terms.unsupported.empty())
    fail(io::ErrorKind::Incompatible, "an array uses ", terms.unsupported,
         ", which cannot be read. Export 32-bit or 64-bit values, with no compression or with zlib.");
  ArrayFormat format;
  format.zlib = terms.has(Term::Zlib);
  int found = 0;
  const auto consider = [&](Term term, NumberType type) {
    if (terms.has(term)) {
      format.type = type;
      ++found;
    }
  };
  consider(Term::NumpressLinear, NumberType::NumpressLinear);
  consider(Term::NumpressPic, NumberType::NumpressPic);
  consider(Term::NumpressSlof, NumberType::NumpressSlof);
  if (found == 1)
    return format;
  if (terms.unknown != 0 && !format.zlib && !terms.has(Term::NoCompression))
    fail(io::ErrorKind::Incompatible,
         "an array states no compression that we know, and has the term MS:", terms.unknown,
         ", which may be one. Export the data with no compression or with zlib.");
  consider(Term::Float32, NumberType::Float32);
  consider(Term::Float64, NumberType::Float64);
  consider(Term::Int8, NumberType::Int8);
  consider(Term::Int16, NumberType::Int16);
  consider(Term::Int32, NumberType::Int32);
  consider(Term::Int64, NumberType::Int64);
  if (found == 2 && terms.has(Term::Float32) && terms.has(Term::Float64))
    format.type = NumberType::EitherFloat;
  else if (found != 1)
    fail_damaged("an array is declared with ", found == 0 ? "no number type." : "conflicting number types.");
  return format;
}

std::size_t value_bytes(NumberType type) {
  switch (type) {
    case NumberType::Int8:
      return 1;
    case NumberType::Int16:
    case NumberType::NumpressSlof:
      return 2;
    case NumberType::Float32:
    case NumberType::Int32:
      return 4;
    case NumberType::NumpressLinear:
    case NumberType::NumpressPic:
      return 5;
    default:
      return 8;
  }
}

NumberType type_that_fits(NumberType declared, std::size_t length, std::size_t bytes) {
  NumberType type = declared;
  if (declared == NumberType::EitherFloat)
    type = bytes == length * sizeof(float) ? NumberType::Float32 : NumberType::Float64;
  if (bytes != length * value_bytes(type))
    fail_damaged("an array of ", length, " values takes ", bytes,
                 " bytes, which does not fit its declared number type.");
  return type;
}

void widen_values(std::span<const std::byte> bytes, NumberType type, std::span<double> values) {
  switch (type) {
    case NumberType::Float32:
      return widen_from<float>(bytes.data(), values.data(), values.size());
    case NumberType::Int8:
      return widen_from<std::int8_t>(bytes.data(), values.data(), values.size());
    case NumberType::Int16:
      return widen_from<std::int16_t>(bytes.data(), values.data(), values.size());
    case NumberType::Int32:
      return widen_from<std::int32_t>(bytes.data(), values.data(), values.size());
    case NumberType::Int64:
      return widen_from<std::int64_t>(bytes.data(), values.data(), values.size());
    default:
      return widen_from<double>(bytes.data(), values.data(), values.size());
  }
}

void check_array_length(std::size_t length) {
  if (length > io::limits::kArrayLength)
    fail_damaged("an array of ", length, " values is longer than the limit of ", io::limits::kArrayLength,
                 ".");
}

}  // namespace multipfa::spectra
