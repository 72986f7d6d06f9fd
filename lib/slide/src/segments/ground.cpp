#include "segments/ground.h"

#include <numeric>
#include <random>

#include "multipfa/io/error.h"
#include "multipfa/slide/cores.h"

namespace multipfa::slide {
namespace {

/// Two patients in one piece would look like two types, so a doubtful grid may part a few cores that touch.
/// It may not cut up long sections.
Cores pieces_of_patients(const Mask& tissue) {
  Cores sure = find_cores(tissue, false);
  if (sure.rows > 0 || sure.list.size() < 3)
    return sure;
  Cores parted = find_cores(tissue, true);
  return std::move(2 * parted.list.size() <= 3 * sure.list.size() ? parted : sure);
}

}  // namespace

StudyGround lay_out(const spectra::Cohort& cohort, std::span<const labels::Mask> tissue) {
  if (cohort.size() != tissue.size())
    throw io::Error(io::ErrorKind::IllegalParameter, "Segments need one mask of the tissue for each slide.");
  StudyGround ground;
  std::vector<std::size_t> files(cohort.size());
  std::iota(files.begin(), files.end(), 0);
  std::ranges::stable_sort(files, {}, [&](std::size_t file) { return cohort[file]->index().name; });
  for (const std::size_t file : files) {
    const spectra::FileIndex& index = cohort[file]->index();
    const Frame& frame = tissue[file].frame;
    if (index.pixels.size() != index.size ||
        !std::ranges::all_of(index.pixels, [&](const auto& pixel) { return frame.holds(pixel.x, pixel.y); }))
      throw io::Error(io::ErrorKind::Incompatible, index.path,
                      "its pixels are not those of the tissue's mask.");
    const Cores cores = pieces_of_patients(tissue[file]);
    // The specks of a slide together are its first piece.
    const auto first = static_cast<std::int32_t>(ground.slide_of_piece.size());
    ground.slide_of_piece.insert(ground.slide_of_piece.end(), cores.list.size() + 1,
                                 static_cast<std::int32_t>(ground.slides.size()));
    SlideGround& slide =
        ground.slides.emplace_back(SlideGround{file, index.pixels, Raster<std::int32_t>(frame), {}});
    for (const spectra::Pixel& pixel : index.pixels) {
      slide.piece_of.push_back(tissue[file].at(pixel) == 0 ? SlideGround::kOffTissue
                                                           : first + cores.of_pixel.at(pixel));
      slide.spectrum_at[pixel] = static_cast<std::int32_t>(slide.piece_of.size());
    }
  }
  return ground;
}

std::vector<std::size_t> spread_sample(std::size_t count, std::size_t most) {
  std::vector<std::size_t> sample(std::min(count, most));
  // Even steps could fall in with the rows of an array.
  std::minstd_rand random(count);
  for (std::size_t i = 0; i < sample.size(); ++i) {
    const std::size_t first = i * count / sample.size();
    sample[i] = first + random() % ((i + 1) * count / sample.size() - first);
  }
  return sample;
}

}  // namespace multipfa::slide
