#pragma once

#include <memory>
#include <span>
#include <vector>

#include "arrays/inflater.h"
#include "catalogue/catalogue.h"

namespace multipfa::spectra {

/// Loads arrays from an .ibd or a spool into buffers that the caller keeps. One for each thread.
class ArrayLoader {
 public:
  explicit ArrayLoader(std::shared_ptr<const BinaryFile> file) : file_(std::move(file)) {}

  std::span<const double> load(const ArrayPlace& place, ArrayFormat format, std::vector<double>& buffer);
  /// Only for arrays of 32-bit floats.
  std::span<const float> load(const ArrayPlace& place, ArrayFormat format, std::vector<float>& buffer);

 private:
  /// Reads, and inflates where needed, into `room`. Returns the part that was filled.
  std::span<const std::byte> unpack(const ArrayPlace& place, ArrayFormat format, std::span<std::byte> room);

  std::shared_ptr<const BinaryFile> file_;
  Inflater inflater_;
  std::vector<std::byte> packed_, unpacked_;
};

}  // namespace multipfa::spectra
