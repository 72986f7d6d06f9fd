#include "slides.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

namespace multipfa::simulate {

std::vector<std::vector<Tissue>> deal_tissues(const CohortOptions& cohort, std::size_t files) {
  const std::size_t classes = cohort.classes.size();
  if (cohort.file_per_class && files != classes)
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat("`file_per_class` needs one file in `output_files` for each of the ", classes,
                               " classes."));
  if (!cohort.file_per_class && (files == 0 || files > cohort.units))
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat("Each file holds every class, so `output_files` takes from 1 to ",
                               cohort.units, " files. Name fewer or raise `units`."));
  std::vector<std::vector<Tissue>> dealt(files);
  std::size_t count = 0;
  for (const Tissue& tissue : tissues_of(cohort)) {
    dealt[cohort.file_per_class ? tissue.class_index : count / classes % files].push_back(tissue);
    ++count;
  }
  return dealt;
}

CoreGrid::CoreGrid(std::size_t cores, std::size_t pixels_per_core)
    : cores_per_row_(static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(cores))))) {
  const int radius = static_cast<int>(std::sqrt(static_cast<double>(pixels_per_core) / 3)) + 1;
  for (int y = -radius; y <= radius; ++y) {
    for (int x = -radius; x <= radius; ++x)
      offsets_.push_back({x, y});
  }
  std::ranges::stable_sort(offsets_, {}, [](spectra::Pixel at) { return at.x * at.x + at.y * at.y; });
  offsets_.resize(pixels_per_core);
  std::ranges::sort(offsets_, {}, [](spectra::Pixel at) { return std::pair(at.y, at.x); });

  const int left = std::ranges::min(offsets_, {}, &spectra::Pixel::x).x;
  const int top = offsets_.front().y;
  for (spectra::Pixel& at : offsets_) {
    at = {at.x - left, at.y - top};
    diameter_ = std::max({diameter_, at.x + 1, at.y + 1});
  }
}

spectra::Pixel CoreGrid::position(std::size_t core, std::size_t pixel) const {
  const int pitch = diameter_ + 1;
  return {1 + static_cast<int>(core % cores_per_row_) * pitch + offsets_[pixel].x,
          1 + static_cast<int>(core / cores_per_row_) * pitch + offsets_[pixel].y};
}

double CoreGrid::across(std::size_t pixel) const {
  return (2.0 * offsets_[pixel].x + 1) / diameter_ - 1;
}

}  // namespace multipfa::simulate
