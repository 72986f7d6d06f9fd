#include "multipfa/report/slide_page.h"

#include "assets.h"
#include "data.h"
#include "filling.h"
#include "markup.h"
#include "multipfa/slide/images.h"
#include "packing.h"

namespace multipfa::report {
namespace {

using html::Json;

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

/// The names of the cores under each way to lay the map, or without a map the one set of names.
Json naming_data(const slide::Slide& slide) {
  Json namings = Json::array();
  for (std::size_t fit = 0; fit < std::max<std::size_t>(slide.fits.all.size(), 1); ++fit) {
    Json naming = {{"labels", Json::array()}};
    for (const slide::CoreLabel& label : slide.labels(fit))
      naming["labels"].push_back({label.region, label.unit});
    if (slide.map) {
      const slide::MapFit& way = slide.fits.all[fit];
      naming.update({{"name", way.orientation.name()},
                     {"phrase", way.orientation.phrase()},
                     {"steps", {way.orientation.swap, way.orientation.mirror_x, way.orientation.mirror_y}},
                     {"strays", way.strays},
                     {"lost", way.lost}});
    }
    namings.push_back(std::move(naming));
  }
  return namings;
}

Json slide_data(const slide::Slide& slide) {
  const labels::Frame& frame = slide.tissue.measured.frame;
  Json data = {{"file", slide.file_name},
               {"left", frame.left},
               {"top", frame.top},
               {"width", frame.width},
               {"height", frame.height},
               {"measured", run_lengths(slide.tissue.measured)},
               {"coreOfPixel", run_lengths(slide.cores.of_pixel)},
               {"classOfPixel", run_lengths(slide.regions.class_of_pixel)},
               {"classes", slide.regions.classes},
               {"namings", naming_data(slide)},
               {"undecided", slide.is_undecided()},
               {"landmarks", Json::array()}};
  for (const slide::IonImage& image : slide.tissue.images)
    data["images"].push_back({{"title", image.title}, {"png", io::to_base64(slide::png_of(image.levels))}});
  for (const slide::Core& core : slide.cores.list)
    data["cores"].push_back({{"x", core.centre.x}, {"y", core.centre.y}, {"pixels", core.pixels}});
  for (const slide::Landmark& pair : slide.registration.value_or(slide::Registration()).landmarks)
    data["landmarks"].push_back(
        {{"image", {pair.image.x, pair.image.y}}, {"slide", {pair.slide.x, pair.slide.y}}});
  return data;
}

}  // namespace

void write_slide_page(std::ostream& out, const slide::Slide& slide, const io::Log& log) {
  std::string messages = html::text_list(log.notes());
  for (const io::Warning& warning : log.warnings())
    messages += html::element("p class=\"alert\"", html::with_options_marked(warning.text));
  html::fill_page(out, html::assets::kSlidePage,
                  {{"file", html::escaped(slide.file_name)},
                   {"messages", messages},
                   {"data", html::script_safe(slide_data(slide))},
                   {"styles", html::assets::kSlideStyles},
                   {"scripts", html::assets::kSlideScripts}});
}

}  // namespace multipfa::report
