#include "arrays/openms_arrays.h"

#include <OpenMS/CONCEPT/Exception.h>
#include <OpenMS/FORMAT/Base64.h>
#include <OpenMS/FORMAT/MSNumpressCoder.h>

#include <algorithm>

#include "arrays/inflater.h"
#include "faults.h"
#include "multipfa/io/bytes.h"
#include "multipfa/io/limits.h"

namespace multipfa::spectra {
namespace {

bool is_base64_digit(unsigned char letter) {
  return static_cast<unsigned char>((letter | 0x20) - 'a') < 26 ||
         static_cast<unsigned char>(letter - '/') < 11 || letter == '+';
}

/// Leaves only digits, padded to whole groups of four. Returns the number of bytes that they hold.
std::size_t tidy_base64(std::string& text) {
  const auto all_digits = [&] {
    const char* letters = text.data();
    const std::size_t size = text.size();
    unsigned char bad = 0;
#pragma omp simd reduction(| : bad)
    for (std::size_t i = 0; i < size; ++i)
      bad |= static_cast<unsigned char>(!is_base64_digit(static_cast<unsigned char>(letters[i])));
    return bad == 0;
  };
  text.erase(text.find_last_not_of("= \t\r\n") + 1);
  if (!all_digits()) {
    std::erase_if(text, [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; });
    if (!all_digits())
      fail_damaged("the base64 text of an array is damaged.");
  }
  if (text.size() % 4 == 1)
    fail_damaged("the base64 text of an array is cut short.");
  const std::size_t bytes = text.size() * 3 / 4;
  text.append((4 - text.size() % 4) % 4, '=');
  return bytes;
}

/// OpenMS would inflate without bound, so that step is ours.
std::vector<std::byte> inflate_bounded(std::span<const std::byte> packed, std::size_t expected) {
  Inflater inflater;
  std::size_t room = std::max(std::min(expected, packed.size() * kMostInflation), packed.size());
  for (;; room *= 4) {
    room = std::min(room, io::limits::kDecompressedBytes);
    std::vector<std::byte> bytes(room);
    if (const auto written = inflater.inflate(packed, bytes)) {
      bytes.resize(*written);
      return bytes;
    }
    if (room == io::limits::kDecompressedBytes)
      fail_damaged("an array unpacks to more than the limit of ", room >> 20, " MiB.");
  }
}

ArrayValues values_of_type(std::span<const std::byte> bytes, ArrayFormat format,
                           std::size_t declared_length) {
  if (format.numpress()) {
    const std::size_t length = numpress_length(bytes, format.type);
    check_array_length(length);
    std::vector<double> values(length);
    decode_numpress(bytes, format.type, values);
    return values;
  }
  const std::size_t length =
      format.type == NumberType::EitherFloat ? declared_length : bytes.size() / value_bytes(format.type);
  check_array_length(length);
  const NumberType type = type_that_fits(format.type, length, bytes.size());
  if (type == NumberType::Float32) {
    std::vector<float> values(length);
    std::ranges::copy(bytes, std::as_writable_bytes(std::span(values)).begin());
    return values;
  }
  std::vector<double> values(length);
  widen_values(bytes, type, values);
  return values;
}

template <typename Value>
std::vector<Value> decode_plain_floats(const std::string& base64, std::size_t bytes, NumberType type) {
  check_array_length(bytes / sizeof(Value));
  type_that_fits(type, bytes / sizeof(Value), bytes);
  std::vector<Value> values;
  OpenMS::Base64::decode(base64, OpenMS::Base64::BYTEORDER_LITTLEENDIAN, values, false);
  return values;
}

}  // namespace

ArrayValues decode_base64_array(std::string base64, ArrayFormat format, std::size_t declared_length) {
  const std::size_t size = tidy_base64(base64);
  if (size == 0)
    return {};
  if (format == ArrayFormat{NumberType::Float32, false})
    return decode_plain_floats<float>(base64, size, format.type);
  if (format == ArrayFormat{NumberType::Float64, false})
    return decode_plain_floats<double>(base64, size, format.type);
  const std::string decoded = io::from_base64(base64);
  base64 = std::string();
  const auto bytes = std::as_bytes(std::span(decoded));
  if (!format.zlib)
    return values_of_type(bytes, format, declared_length);
  return values_of_type(inflate_bounded(bytes, declared_length * value_bytes(format.type)), format,
                        declared_length);
}

std::size_t numpress_length(std::span<const std::byte> bytes, NumberType type) {
  const auto require = [](bool sound) {
    if (!sound)
      fail_damaged("the numpress data of an array are damaged.");
  };
  constexpr std::size_t kScaleBytes = 8;
  if (type == NumberType::NumpressSlof) {
    require(bytes.size() >= kScaleBytes && bytes.size() % 2 == 0);
    return (bytes.size() - kScaleBytes) / 2;
  }
  std::size_t length = 0;
  if (type == NumberType::NumpressLinear) {
    // The scale is followed by up to two whole values.
    const std::size_t head = std::min(bytes.size(), kScaleBytes + 8);
    require(head >= kScaleBytes && head % 4 == 0);
    length = (head - kScaleBytes) / 4;
    bytes = bytes.subspan(head);
  }
  // Each further value starts with a half byte that says how many of its eight are left out.
  const std::size_t halves = bytes.size() * 2;
  std::size_t at = 0;
  for (; at < halves; ++length) {
    const unsigned head = (std::to_integer<unsigned>(bytes[at / 2]) >> (at % 2 == 0 ? 4 : 0)) & 0xFU;
    if (at + 1 == halves && head == 0)
      return length;
    at += 9 - (head <= 8 ? head : head - 8);
  }
  require(at == halves);
  return length;
}

void decode_numpress(std::span<const std::byte> bytes, NumberType type, std::span<double> values) {
  using Coder = OpenMS::MSNumpressCoder;
  if (values.empty())
    return;
  // OpenMS makes room for two values in each byte.
  if (bytes.size() * 2 * sizeof(double) > io::limits::kDecompressedBytes)
    fail_damaged("a numpress array could unpack to more than the limit of ",
                 io::limits::kDecompressedBytes >> 20, " MiB.");
  Coder::NumpressConfig config;
  config.np_compression = type == NumberType::NumpressLinear ? Coder::LINEAR
                          : type == NumberType::NumpressPic  ? Coder::PIC
                                                             : Coder::SLOF;
  std::vector<double> decoded;
  try {
    Coder().decodeNPRaw({reinterpret_cast<const char*>(bytes.data()), bytes.size()}, decoded, config);
  } catch (const OpenMS::Exception::BaseException&) {
    decoded.clear();
  }
  if (decoded.size() != values.size())
    fail_damaged("the numpress data of an array are damaged.");
  std::ranges::copy(decoded, values.begin());
}

}  // namespace multipfa::spectra
