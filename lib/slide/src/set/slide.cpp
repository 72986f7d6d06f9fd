#include "multipfa/slide/slide.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/wording.h"
#include "multipfa/slide/labelling.h"
#include "set/examine.h"

namespace multipfa::slide {
namespace {

/// The cores as they were drawn, with the tissue in each.
Cores drawn_cores(const Regions& regions, const Mask& tissue) {
  Cores cores{std::vector<Core>(regions.cores.size()), regions.core_of_pixel};
  for (std::size_t cell = 0; cell < tissue.cells.size(); ++cell) {
    std::int32_t& number = cores.of_pixel.cells[cell];
    number *= tissue.cells[cell];
    if (number == 0)
      continue;
    Core& core = cores.list[number - 1];
    const Point at = labels::point_of(tissue.frame.pixel(cell));
    const double weight = 1 / static_cast<double>(++core.pixels);
    core.centre = {std::lerp(core.centre.x, at.x, weight), std::lerp(core.centre.y, at.y, weight)};
  }
  return cores;
}

void drop_missing_cores(Slide& slide) {
  const std::vector<std::int32_t>& drawn = slide.regions.core_of_pixel.cells;
  for (std::size_t cell = 0; cell < drawn.size(); ++cell) {
    if (drawn[cell] > 0 && slide.regions.cores[drawn[cell] - 1].is_missing)
      slide.cores.of_pixel.cells[cell] = 0;
  }
}

/// Outlines lie on tissue. Those that mostly do not were placed wrongly.
void check_outlines(const Slide& slide, const SlideOptions& options, io::Log& log) {
  const Regions& regions = slide.regions;
  double outlined = 0;
  double on_tissue = 0;
  for (std::size_t cell = 0; cell < regions.class_of_pixel.cells.size(); ++cell) {
    if (regions.class_of_pixel.cells[cell] > 0 ||
        (!regions.cores.empty() && regions.core_of_pixel.cells[cell] > 0)) {
      ++outlined;
      on_tissue += slide.tissue.on_tissue.cells[cell];
    }
  }
  if (on_tissue == 0)
    throw io::Error(
        io::ErrorKind::Incompatible, options.regions.front(),
        "no outline lies on the slide's tissue. Check that the landmarks are those of this image.");
  const auto everywhere = static_cast<double>(std::ranges::count(slide.tissue.on_tissue.cells, 1)) /
                          static_cast<double>(slide.tissue.on_tissue.cells.size());
  if (on_tissue / outlined < std::min(0.8 * everywhere, 0.5))
    log.warn("outlines_off_tissue",
             "Only " + io::percent(on_tissue / outlined) +
                 " of what is outlined is tissue. Check the outlines and the landmarks on the page.");
}

void describe_slide(const Slide& slide, io::Log& log) {
  const Cores& cores = slide.cores;
  const auto tissue = std::ranges::count(slide.tissue.on_tissue.cells, 1);
  const auto measured = std::ranges::count(slide.tissue.measured.cells, 1);
  log.note(io::concat(
      tissue, " of ", measured, " pixels are tissue",
      slide.tissue.has_matrix ? "; the others look like bare matrix." : "; none was taken for bare matrix."));
  log.note(cores.rows > 0 ? io::concat("Found ", io::counted(cores.list.size(), "core"), " in ", cores.rows,
                                       " rows and ", cores.columns, " columns, tilted by ",
                                       std::abs(std::round(cores.tilt_degrees)), " degrees.")
                          : "Found " + io::counted(cores.list.size(), "piece") + " of tissue.");
  const auto left_over =
      tissue - std::ranges::count_if(cores.of_pixel.cells, [](std::int32_t core) { return core > 0; });
  if (10 * left_over > tissue)
    log.warn("tissue_left_out",
             io::concat(left_over,
                        " pixels of tissue belong to no core and were left out. Check them on the page."));
}

}  // namespace

std::vector<CoreLabel> Slide::labels(std::size_t fit) const {
  std::vector<CoreLabel> result(cores.list.size());
  for (std::size_t core = 0; core < result.size(); ++core) {
    CoreLabel& label = result[core];
    if (map) {
      if (const auto& place = fits.all[fit].place_of_core[core])
        label = {map->places[*place].name, map->places[*place].unit};
      continue;
    }
    label = regions.cores.empty() ? CoreLabel{std::to_string(core + 1), {}}
                                  : CoreLabel{regions.cores[core].name, regions.cores[core].unit};
    if (label.unit.empty())
      label.unit = file_name + ':' + label.region;
  }
  return result;
}

FoundSlide examine_slide(const spectra::SpectrumFile& file, const SlideOptions& options,
                         const std::function<std::optional<Registration>(const Frame&)>& placed,
                         io::Log& log) {
  Slide slide{file.index().name, {}, {}, {}};
  if (!options.map.empty())
    slide.map = read_array_map(options.map, log);
  ScoredTissue scored = score_tissue(file, options.tissue.given_threshold(), log);
  slide.tissue = std::move(scored.tissue);
  const Mask& tissue = slide.tissue.on_tissue;
  RegionOptions placing{{}, options.mask_names};
  slide.registration =
      options.landmarks.empty() ? placed(tissue.frame) : register_image(options.landmarks, tissue.frame, log);
  if (slide.registration)
    placing.to_slide = slide.registration->to_slide;
  slide.regions = read_regions(options.regions, tissue.frame, placing, log);
  const bool by_drawing = !slide.map && !slide.regions.cores.empty();
  slide.cores = by_drawing ? drawn_cores(slide.regions, tissue) : find_cores(tissue, slide.map.has_value());
  if (slide.cores.list.empty())
    throw io::Error(io::ErrorKind::Empty, file.index().path, "no pixel has any signal. Check the export.");
  if (!options.regions.empty())
    check_outlines(slide, options, log);
  describe_slide(slide, log);
  if (!by_drawing)
    describe_pieces(tissue, slide.cores, log);
  drop_missing_cores(slide);
  return {std::move(slide), std::move(scored.scores), scored.threshold};
}

Slide label_slide(const spectra::SpectrumFile& file, const SlideOptions& options, io::Log& log) {
  Slide slide = examine_slide(
                    file, options, [](const Frame&) { return std::nullopt; }, log)
                    .slide;
  if (slide.map)
    slide.fits = fit_map(*slide.map, slide.cores, options.map_fit, log);
  return slide;
}

SlideSet set_of(const Slide& slide) {
  // Scores of 0 and 1 give the tissue that it has.
  return {{{slide, slide.tissue.on_tissue, 0}}};
}

void write_slide_labels(std::ostream& out, const Slide& slide) {
  write_label_table(out, apply_edits(set_of(slide)));
}

}  // namespace multipfa::slide
