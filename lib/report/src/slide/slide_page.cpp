#include "multipfa/report/slide_page.h"

#include "html/assets.h"
#include "html/filling.h"
#include "html/markup.h"
#include "html/packing.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/wording.h"
#include "multipfa/slide/labelling.h"
#include "slide/slide_ions.h"

// tests/html_report/scripts/slide/page.d.ts describes the data that this writes.
namespace multipfa::report {
namespace {

using nlohmann::json;

/// Values and how often each repeats, in turn.
template <typename Value>
std::string run_lengths(const labels::Raster<Value>& raster) {
  std::vector<std::uint32_t> runs;
  for (const Value value : raster.cells) {
    if (runs.empty() || runs[runs.size() - 2] != static_cast<std::uint32_t>(value))
      runs.insert(runs.end(), {static_cast<std::uint32_t>(value), 0});
    ++runs.back();
  }
  return html::packed(runs);
}

std::string measured_levels(const labels::Mask& levels, const labels::Mask& measured) {
  std::vector<std::uint8_t> kept;
  for (std::size_t cell = 0; cell < levels.cells.size(); ++cell) {
    if (measured.cells[cell] != 0)
      kept.push_back(levels.cells[cell]);
  }
  return html::packed(kept);
}

/// The labels of the cores under each way to lay the map, or without a map their one set of labels.
json way_data(const slide::Slide& slide) {
  json ways = json::array();
  for (std::size_t at = 0; at < std::max<std::size_t>(slide.fits.all.size(), 1); ++at) {
    const slide::MapFit fit = slide.map ? slide.fits.all[at] : slide::MapFit();
    json& way = ways.emplace_back(
        json{{"name", slide.map ? slide::way_name(slide, at) : ""},
             {"phrase", fit.orientation.phrase()},
             {"steps", {fit.orientation.swap, fit.orientation.mirror_x, fit.orientation.mirror_y}},
             {"strays", fit.strays},
             {"lost", fit.lost},
             {"labels", json::array()}});
    for (const slide::PieceLabel& label : slide::given_labels(slide, at))
      way["labels"].push_back({{"region", label.region}, {"unit", label.unit}, {"kept", label.is_kept}});
  }
  return ways;
}

json slide_data(const slide::FoundSlide& found) {
  const slide::Slide& slide = found.slide;
  const labels::Mask& measured = slide.tissue.measured;
  const slide::Basis basis = slide::basis_of(found);
  json landmarks = json::array();
  for (const slide::Landmark& pair : slide.registration.value_or(slide::Registration()).landmarks)
    landmarks.push_back({{"image", {pair.image.x, pair.image.y}}, {"slide", {pair.slide.x, pair.slide.y}}});
  return {{"file", slide.file_name},
          {"name", slide::slide_name(slide.file_name)},
          {"left", measured.frame.left},
          {"top", measured.frame.top},
          {"width", measured.frame.width},
          {"height", measured.frame.height},
          {"measured", run_lengths(measured)},
          {"scores", measured_levels(found.scores, measured)},
          {"threshold", found.threshold},
          {"pieces", run_lengths(slide.cores.of_pixel)},
          {"outlines", run_lengths(slide.regions.class_of_pixel)},
          {"classes", slide.regions.classes},
          {"hasMap", slide.map.has_value()},
          {"isUndecided", slide.is_undecided()},
          {"ways", way_data(slide)},
          {"basis",
           {{"tissue", basis.tissue},
            {"map", basis.map},
            {"outlines", basis.outlines},
            {"landmarks", landmarks}}}};
}

json segmentation_data(const slide::Segmentation& segmentation, const slide::SlideSet& set) {
  json data = {{"basis", slide::basis_of(segmentation, set)}};
  for (const slide::Segment& segment : segmentation.segments) {
    json& markers = data["markers"].emplace_back(json::array());
    for (const slide::SegmentMarker& marker : segment.markers)
      markers.push_back({{"feature", marker.feature},
                         {"mz", marker.mz},
                         {"log2Fold", marker.log2_fold},
                         {"auc", marker.auc}});
  }
  for (const labels::Mask& of_pixel : segmentation.of_pixel)
    data["ofPixel"].push_back(run_lengths(of_pixel));
  return data;
}

/// Those that the search for tissue made of every slide.
json overview_data(const slide::SlideSet& set) {
  json images = json::array();
  for (const slide::IonImage& first : set.slides.front().slide.tissue.images) {
    json image = {{"title", first.title}, {"step", 1}};
    for (const slide::FoundSlide& found : set.slides) {
      const slide::Tissue& tissue = found.slide.tissue;
      if (const auto own = std::ranges::find(tissue.images, first.title, &slide::IonImage::title);
          own != tissue.images.end())
        image["levels"].push_back(measured_levels(own->levels, tissue.measured));
    }
    if (image["levels"].size() == set.slides.size())
      images.push_back(std::move(image));
  }
  return images;
}

json slide_ion_data(const slide::SlideSet& set, const features::PixelSource& pixels) {
  json ions = json::array();
  for (const SlideIon& ion : slide_ions(set, pixels)) {
    const features::Window& window = pixels.model().plan().windows[ion.feature];
    json& data = ions.emplace_back(json{{"feature", ion.feature},
                                        {"mz", pixels.axis(features::View::Features)[ion.feature]},
                                        {"low", window.low},
                                        {"high", window.high},
                                        {"step", ion.step}});
    for (const std::vector<std::uint8_t>& levels : ion.levels)
      data["levels"].push_back(html::packed(levels));
  }
  return ions;
}

}  // namespace

void write_slides_page(std::ostream& out, const slide::SlideSet& set, const features::PixelSource* pixels,
                       const io::Log& log) {
  const std::vector<slide::Segmentation>& offered = set.segments.offered;
  json data = {{"format", slide::kEditsFormat},
               {"mostClasses", io::limits::kClasses},
               {"highestScore", slide::kHighestTissueScore},
               {"segmentations", json::array()},
               {"count", offered.empty() ? 0 : offered[set.segments.chosen].segments.size()},
               {"overviews", overview_data(set)},
               {"ions", pixels != nullptr ? slide_ion_data(set, *pixels) : json::array()},
               {"work", set.edits ? set.edits->text : ""}};
  for (const slide::FoundSlide& found : set.slides)
    data["slides"].push_back(slide_data(found));
  for (const slide::Segmentation& segmentation : offered)
    data["segmentations"].push_back(segmentation_data(segmentation, set));
  std::string warnings;
  for (const io::Warning& warning : log.warnings())
    warnings += html::element("p class=\"warning\"", html::with_options_marked(warning.text));
  const std::string title =
      set.slides.size() == 1 ? set.slides.front().slide.file_name : io::counted(set.slides.size(), "slide");
  html::fill_page(out, html::assets::kSlidePage,
                  {{"title", html::escaped(title)},
                   {"messages", warnings + html::text_list(log.notes())},
                   {"data", html::script_safe(data)},
                   {"styles", html::assets::kSlideStyles},
                   {"scripts", html::assets::kSlideScripts}});
}

void write_slide_page(std::ostream& out, const slide::Slide& slide, const io::Log& log) {
  write_slides_page(out, slide::set_of(slide), nullptr, log);
}

}  // namespace multipfa::report
