#include "arrays/array_loader.h"

#include "arrays/openms_arrays.h"
#include "faults.h"

namespace multipfa::spectra {
namespace {

/// Buffers never shrink, so that they are not cleared again and again.
template <typename Value>
std::span<Value> room_in(std::vector<Value>& buffer, std::size_t size) {
  if (buffer.size() < size)
    buffer.resize(size);
  return {buffer.data(), size};
}

}  // namespace

std::span<const std::byte> ArrayLoader::unpack(const ArrayPlace& place, ArrayFormat format,
                                               std::span<std::byte> room) {
  if (!format.zlib) {
    file_->read(place.offset, room);
    return room;
  }
  const std::span<std::byte> packed = room_in(packed_, place.bytes);
  file_->read(place.offset, packed);
  const auto written = inflater_.inflate(packed, room);
  if (!written)
    fail_damaged("an array unpacks to more than its ", place.length, " values.");
  return room.first(*written);
}

std::span<const float> ArrayLoader::load(const ArrayPlace& place, ArrayFormat format,
                                         std::vector<float>& buffer) {
  const std::span<float> values = room_in(buffer, place.length);
  if (!values.empty())
    type_that_fits(format.type, place.length, unpack(place, format, std::as_writable_bytes(values)).size());
  return values;
}

std::span<const double> ArrayLoader::load(const ArrayPlace& place, ArrayFormat format,
                                          std::vector<double>& buffer) {
  const std::span<double> values = room_in(buffer, place.length);
  if (values.empty())
    return values;
  if (format.type == NumberType::Float64) {
    type_that_fits(format.type, place.length, unpack(place, format, std::as_writable_bytes(values)).size());
    return values;
  }
  constexpr std::size_t kNumpressHeadBytes = 16;
  const std::size_t most =
      format.zlib ? place.length * value_bytes(format.type) + kNumpressHeadBytes : place.bytes;
  const std::span<const std::byte> bytes = unpack(place, format, room_in(unpacked_, most));
  if (!format.numpress()) {
    widen_values(bytes, type_that_fits(format.type, place.length, bytes.size()), values);
    return values;
  }
  if (const std::size_t length = numpress_length(bytes, format.type); length != place.length)
    fail_damaged("a numpress array holds ", length, " values where ", place.length, " are declared.");
  decode_numpress(bytes, format.type, values);
  return values;
}

}  // namespace multipfa::spectra
