#include <algorithm>
#include <limits>
#include <tuple>

#include "arrays/inflater.h"
#include "catalogue/catalogue.h"
#include "faults.h"
#include "imzml/ibd_layout.h"
#include "imzml/pixels.h"
#include "multipfa/io/limits.h"

namespace multipfa::spectra {
namespace {

/// Restores the offsets of one kind of array, where a writer kept them in signed 32-bit integers.
class OffsetUnwrapper {
 public:
  /// Must see every array of its kind, in the order of the file.
  void restore(Terms& array, Problems& problems) {
    if (!array.offset.valid || (array.length.valid && array.length.value == 0))
      return;
    const std::int64_t written = array.offset.value;
    if (written < std::numeric_limits<std::int32_t>::min() ||
        written > std::numeric_limits<std::int32_t>::max())
      return;
    if (written < 0 && !negative_)
      added_ += std::int64_t{1} << 32;
    negative_ = written < 0;
    array.offset.value += added_;
    if (added_ > 0)
      problems.add(Problem::WrappedOffsets);
  }

 private:
  std::int64_t added_ = 0;
  bool negative_ = false;
};

std::uint64_t required_count(const Whole& number, std::string_view what) {
  if (!number.given)
    fail_damaged("an array has no ", what, ".");
  if (!number.valid || number.value < 0)
    fail_damaged("the ", what, " of an array is not a whole number of 0 or more.");
  return static_cast<std::uint64_t>(number.value);
}

std::pair<ArrayPlace, ArrayFormat> locate_array(const ArrayEntry& array, Problems& problems) {
  if (!array.found)
    return {};
  const Terms& terms = array.terms;
  const std::uint64_t length = required_count(terms.length, "length");
  if (length == 0)
    return {};
  check_array_length(length);
  ArrayFormat format = declared_format(terms);
  const bool conflicting = format.type == NumberType::EitherFloat;
  std::uint64_t bytes = terms.stored_bytes.given ? required_count(terms.stored_bytes, "encoded length") : 0;
  if (bytes == 0 && (format.compressed() || conflicting))
    fail_damaged("an array has no encoded length, which is needed where it is ",
                 conflicting ? "declared with two number types." : "compressed.");
  if (bytes == 0)
    bytes = length * value_bytes(format.type);
  if (!format.compressed())
    format.type = type_that_fits(format.type, length, bytes);
  // Numpress can hold two values in a byte.
  if (bytes > io::limits::kDecompressedBytes || length > 2 * bytes * (format.zlib ? kMostInflation : 1))
    fail_damaged("an array of ", length, " values cannot take ", bytes, " bytes.");
  if (conflicting)
    problems.add(Problem::ConflictingTypes);
  return {{required_count(terms.offset, "offset"), static_cast<std::uint32_t>(length),
           static_cast<std::uint32_t>(bytes)},
          format};
}

std::int32_t coordinate(const Whole& position, std::string_view axis) {
  if (!position.given)
    fail_damaged("the ", axis, " position is missing.");
  if (!position.valid || position.value < std::numeric_limits<std::int32_t>::min() ||
      position.value > std::numeric_limits<std::int32_t>::max())
    fail_damaged("the ", axis, " position is not a whole number of pixels.");
  return static_cast<std::int32_t>(position.value);
}

}  // namespace

Catalogue index_imzml(const IndexJob& job, const std::filesystem::path& ibd) {
  Catalogue catalogue;
  catalogue.index.ibd_path = ibd;
  // Alone, the term for the width once stood for the area.
  if (job.header.pixel_width > 0 && job.header.pixel_height > 0)
    catalogue.index.pixel_width = job.header.pixel_width;
  OffsetUnwrapper mz_offsets;
  OffsetUnwrapper intensity_offsets;
  Sections sections;
  scan_document(job, catalogue, [&](SpectrumEntry& entry) {
    const Terms& terms = entry.terms;
    const auto name = [&] { return describe_entry(entry); };
    naming_spectrum(name, [&] {
      mz_offsets.restore(entry.mz.terms, catalogue.problems);
      intensity_offsets.restore(entry.intensity.terms, catalogue.problems);
      if (!admit_spectrum(entry, job, catalogue))
        return;
      Record record;
      std::tie(record.mz, record.mz_format) = locate_array(entry.mz, catalogue.problems);
      std::tie(record.intensity, record.intensity_format) = locate_array(entry.intensity, catalogue.problems);
      if (!admit_lengths(record.mz.length, record.intensity.length, entry, catalogue))
        return;
      catalogue.index.pixels.push_back(
          {coordinate(terms.x, "x"), coordinate(terms.y, "y"), terms.z.given ? coordinate(terms.z, "z") : 1});
      if (terms.section)
        sections.push_back(static_cast<float>(std::clamp(*terms.section, -1e30, 1e30)));
      add_spectrum(entry, record, job, catalogue);
    });
  });
  check_ibd_layout(catalogue, job.header.content.has(Term::Continuous));
  settle_pixels(catalogue, sections);
  return catalogue;
}

}  // namespace multipfa::spectra
