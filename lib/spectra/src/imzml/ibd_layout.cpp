#include "imzml/ibd_layout.h"

#include <algorithm>

#include "faults.h"
#include "imzml/ibd_file.h"

namespace multipfa::spectra {
namespace {

void check_ibd_size(const Catalogue& catalogue) {
  const std::uint64_t size = catalogue.open_arrays()->size();
  std::uint64_t needed = 0;
  std::optional<std::size_t> first_beyond;
  for (std::size_t i = 0; i < catalogue.records.size(); ++i) {
    for (const ArrayPlace& place : {catalogue.records[i].mz, catalogue.records[i].intensity}) {
      if (place.length > 0 && place.offset < kUuidBytes)
        fail_damaged("in ", catalogue.describe(i), ", an array has the offset ", place.offset,
                     ", which lies within the UUID of the .ibd.");
      needed = std::max(needed, place.offset + place.bytes);
    }
    if (needed > size && !first_beyond)
      first_beyond = i;
  }
  if (first_beyond)
    fail_damaged("its arrays need ", needed, " bytes, but ", catalogue.index.ibd_path.string(), " has ", size,
                 ". The .ibd is cut short or the offsets are wrong, from ", catalogue.describe(*first_beyond),
                 " on.");
}

}  // namespace

void check_ibd_layout(Catalogue& catalogue, bool declared_continuous) {
  check_ibd_size(catalogue);
  std::vector<Record>& records = catalogue.records;
  // Array 2i holds the m/z values of spectrum i, and array 2i + 1 its intensities.
  const auto place_of = [&](std::size_t array) -> const ArrayPlace& {
    return array % 2 == 0 ? records[array / 2].mz : records[array / 2].intensity;
  };
  const auto format_of = [&](std::size_t array) {
    return array % 2 == 0 ? records[array / 2].mz_format : records[array / 2].intensity_format;
  };
  std::vector<std::size_t> arrays;
  arrays.reserve(2 * records.size());
  for (std::size_t i = 0; i < records.size(); ++i) {
    if (records[i].mz.length == 0)
      continue;
    // Leaving out plain repeats keeps the list in order for most files.
    if (i > 0 && records[i].mz == records[i - 1].mz && records[i].mz_format == records[i - 1].mz_format)
      records[i].shares_axis = records[i - 1].shares_axis = true;
    else
      arrays.push_back(2 * i);
    arrays.push_back(2 * i + 1);
  }
  const auto by_offset = [&](std::size_t array) { return std::pair(place_of(array).offset, array); };
  if (!std::ranges::is_sorted(arrays, {}, by_offset))
    std::ranges::sort(arrays, {}, by_offset);

  std::size_t axes = 0;
  for (std::size_t k = 0; k < arrays.size(); ++k) {
    const std::size_t array = arrays[k];
    const std::size_t before = arrays[k > 0 ? k - 1 : 0];
    if (k == 0 || place_of(before).offset + place_of(before).bytes <= place_of(array).offset) {
      axes += 1 - array % 2;
    } else if (place_of(before) != place_of(array) || format_of(before) != format_of(array) ||
               before % 2 != array % 2) {
      fail_damaged("arrays of ", catalogue.describe(before / 2), " and of ", catalogue.describe(array / 2),
                   " overlap in the .ibd, so their offsets are wrong.");
    } else if (array % 2 == 0) {
      records[array / 2].shares_axis = records[before / 2].shares_axis = true;
    } else {
      catalogue.problems.add(Problem::SharedIntensities);
    }
  }
  if (declared_continuous && axes > 1)
    catalogue.problems.add(Problem::NotContinuous);
}

}  // namespace multipfa::spectra
