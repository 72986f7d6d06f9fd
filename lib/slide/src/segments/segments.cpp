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

/// How often two pixels of one piece differ in their segment, as a share of how often any two do.
double mixing_in_pieces(const Segmentation& segmentation, const StudyGround& ground) {
  Eigen::ArrayXXd counts =
      Eigen::ArrayXXd::Zero(std::ssize(segmentation.segments) + 1, std::ssize(ground.slide_of_piece));
  for (std::size_t slide = 0; slide < ground.slides.size(); ++slide) {
    const SlideGround& on = ground.slides[slide];
    for (std::size_t spectrum = 0; spectrum < on.pixels.size(); ++spectrum) {
      if (on.piece_of[spectrum] != SlideGround::kOffTissue)
        ++counts(segmentation.of_pixel[slide].at(on.pixels[spectrum]), on.piece_of[spectrum]);
    }
  }
  const auto unlike = [](const Eigen::ArrayXd& sizes) {
    return sizes.sum() - sizes.square().sum() / std::max(sizes.sum(), 1.0);
  };
  double inside = 0;
  for (Eigen::Index piece = 0; piece < counts.cols(); ++piece)
    inside += unlike(counts.col(piece));
  const double overall = unlike(counts.rowwise().sum());
  return overall > 0 ? inside / overall : 1;
}

void check_chosen(const Segmentation& chosen, const TypeLevel& level, const StudyGround& ground,
                  io::Log& log) {
  // With a slide of one type beside a mixed one, it is still about a half.
  constexpr double kLittleMixing = 0.3;
  if (!level.is_seen_inside() || mixing_in_pieces(chosen, ground) < kLittleMixing)
    log.warn("segments_follow_pieces",
             io::concat("Some of the ", chosen.segments.size(),
                        " segments are seldom found together in one core or section. They may stand for "
                        "patients, classes or slides, and not for types of tissue. Check them against the "
                        "stain, and merge them or ask for fewer."));
}

Segments in_order_of_files(Segments segments, const StudyGround& ground) {
  for (Segmentation& segmentation : segments.offered) {
    std::vector<Mask> ordered(ground.slides.size());
    for (std::size_t slide = 0; slide < ordered.size(); ++slide)
      ordered[ground.slides[slide].file] = std::move(segmentation.of_pixel[slide]);
    segmentation.of_pixel = std::move(ordered);
  }
  return segments;
}

void note_one_type(io::Log& log) {
  log.note(
      "The cores and sections seldom hold two types of tissue, so all tissue is one segment. To sort whole "
      "cores or sections into segments all the same, give a number with `segment_count`.");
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
  if (components.weights.rows() == 0) {
    note_one_type(log);
    return in_order_of_files({{one_segment(ground)}}, ground);
  }
  const std::vector<SlideScores> scores = score_pixels(source, patches.scale, components, ground, log);
  const ScoreSample sample = sample_scores(scores, ground);
  const std::vector<TypeLevel> tree = grow_type_tree(sample, options.seed);
  const std::size_t wanted = std::min(options.count.value_or(natural_count(tree)), tree.size());
  const MarkerFinder finder(source, patches, ground);

  Segments result;
  for (std::size_t count = 1; count <= tree.size(); ++count) {
    if (count != wanted && (count == 1 || count > options.offer_up_to))
      continue;
    const TypeModel model = fit_types(sample, tree[count - 1].types);
    std::vector<Mask> types;
    for (std::size_t slide = 0; slide < scores.size(); ++slide)
      types.push_back(paint_types(scores[slide], ground.slides[slide], model));
    if (count == wanted)
      result.chosen = result.offered.size();
    finder.add_markers(result.offered.emplace_back(numbered_by_size(std::move(types), count, ground)));
  }
  if (wanted > 1)
    check_chosen(result.offered[result.chosen], tree[wanted - 1], ground, log);
  else if (!options.count)
    note_one_type(log);
  return in_order_of_files(std::move(result), ground);
}

}  // namespace multipfa::slide
