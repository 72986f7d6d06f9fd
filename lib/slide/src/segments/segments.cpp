#include "multipfa/slide/segments.h"

#include <numeric>

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "segments/markers.h"
#include "segments/painting.h"

namespace multipfa::slide {
namespace {

/// Numbers the types by their size on the tissue.
Segmentation numbered_by_size(std::vector<Mask> types, std::size_t count, const StudyGround& ground) {
  std::vector<std::size_t> sizes(count + 1);
  for (std::size_t slide = 0; slide < types.size(); ++slide) {
    const SlideGround& on = ground.slides[slide];
    for (std::size_t spectrum = 0; spectrum < on.pixels.size(); ++spectrum)
      sizes[types[slide].at(on.pixels[spectrum])] += on.piece_of[spectrum] != SlideGround::kOffTissue;
  }
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 1);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t type) { return sizes[type]; });
  Segmentation result{{}, std::move(types)};
  std::vector<std::uint8_t> numbers(sizes.size());
  for (const std::size_t type : order) {
    result.segments.push_back({sizes[type]});
    numbers[type] = static_cast<std::uint8_t>(result.segments.size());
  }
  for (Mask& slide : result.of_pixel) {
    for (std::uint8_t& cell : slide.cells)
      cell = numbers[cell];
  }
  return result;
}

Segmentation one_segment(const StudyGround& ground) {
  std::vector<Mask> types;
  for (const SlideGround& slide : ground.slides)
    std::ranges::transform(slide.spectrum_at.cells, types.emplace_back(slide.spectrum_at.frame).cells.begin(),
                           [](std::int32_t spectrum) { return spectrum > 0; });
  return numbered_by_size(std::move(types), 1, ground);
}

}  // namespace

Segments find_segments(const features::PixelSource& source, std::span<const Mask> tissue,
                       const SegmentOptions& options, io::Log& log) {
  if (options.count == 0U || std::max(options.count.value_or(1), options.offer_up_to) > kMostSegments)
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat("There can be 1 to ", kMostSegments, " segments."));
  StudyGround ground = lay_out(source.cohort(), tissue);
  const Patches patches = sample_patches(source, ground);
  const Components components = patches.means.size() > 0 ? find_components(patches, ground) : Components();
  if (components.weights.rows() == 0)
    return {{one_segment(ground)}};
  const std::vector<SlideScores> scores = score_pixels(source, patches.scale, components, ground, log);
  const ScoreSample sample = sample_scores(scores, ground);
  const TypeTree tree = grow_type_tree(sample, options.seed);
  const std::size_t wanted = std::min(options.count.value_or(tree.natural_count()), tree.types.size());
  const MarkerFinder finder(source, patches, ground);

  Segments result;
  for (std::size_t count = 1; count <= tree.types.size(); ++count) {
    if (count != wanted && (count == 1 || count > options.offer_up_to))
      continue;
    const TypeModel model = fit_types(sample, tree.types[count - 1]);
    std::vector<Mask> types;
    for (std::size_t slide = 0; slide < scores.size(); ++slide)
      types.push_back(paint_types(scores[slide], ground.slides[slide], model));
    if (count == wanted)
      result.chosen = result.offered.size();
    finder.add_markers(result.offered.emplace_back(numbered_by_size(std::move(types), count, ground)));
  }
  return result;
}

}  // namespace multipfa::slide
