#include "multipfa/slide/regions.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <set>

#include "class_image.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/nesting.h"
#include "multipfa/slide/images.h"
#include "outlines/shapes.h"

namespace multipfa::slide {
namespace {

CellList cells_outside(CellList cells, const std::vector<labels::Polygon>& cuts,
                       const labels::Transform& to_slide, const Frame& frame) {
  for (const labels::Polygon& polygon : cuts) {
    const CellList cut = cells_in(polygon, to_slide, frame);
    std::erase_if(cells, [&](std::size_t cell) { return std::ranges::binary_search(cut, cell); });
  }
  return cells;
}

class RegionPainter {
 public:
  RegionPainter(const Frame& slide, const RegionOptions& options, io::Log& log)
      : slide_(slide), options_(options), log_(log), regions_{{}, Mask(slide)} {}

  void add_outlines(const std::filesystem::path& path) {
    std::vector<labels::Outline> outlines = labels::read_outlines(path, log_);
    if (!options_.to_slide)
      refuse_unplaced(path);
    const labels::Transform& to_slide = *options_.to_slide;
    for (labels::Outline& outline : outlines) {
      const std::string& name =
          outline.class_name.empty() && !outline.is_core ? outline.name : outline.class_name;
      const std::uint8_t number = name.empty() ? 0 : class_number(name, path);
      if (outline.is_core && regions_.cores.empty())
        regions_.core_of_pixel = Raster<std::int32_t>(slide_);
      const auto cuts = std::make_shared<const std::vector<labels::Polygon>>(outline.cut_out);
      for (const labels::Polygon& polygon : outline.polygons) {
        add_claim(number, [=, this] {
          return cells_outside(cells_in(polygon, to_slide, slide_), *cuts, to_slide, slide_);
        });
        for (const std::size_t cell : outline.is_core ? cells_in(polygon, to_slide, slide_) : CellList())
          regions_.core_of_pixel.cells[cell] = static_cast<std::int32_t>(regions_.cores.size() + 1);
      }
      if (outline.is_core)
        regions_.cores.push_back(std::move(outline));
    }
  }

  void add_mask(const std::filesystem::path& path) {
    const ClassImage image = read_mask(path, options_.names, log_);
    const Frame& size = image.classes.frame;
    const labels::Transform to_image =
        options_.to_slide ? inverse_of(*options_.to_slide) : pixel_for_pixel(size, path);
    const auto cells_of_value = std::make_shared<std::vector<CellList>>(image.values.size() + 1);
    for (std::size_t cell = 0; cell < regions_.class_of_pixel.cells.size(); ++cell) {
      const Point at = labels::transformed(labels::point_of(slide_.pixel(cell)), to_image);
      const bool is_near = std::abs(at.x) + std::abs(at.y) < 1e9;
      const std::uint8_t value =
          is_near ? image.classes.at(std::llround(std::floor(at.x)), std::llround(std::floor(at.y))) : 0;
      if (value > 0 && (*cells_of_value)[value].empty())
        add_claim(class_number(class_of_value(image, value - 1, path), path),
                  [=] { return (*cells_of_value)[value]; });
      if (value > 0)
        (*cells_of_value)[value].push_back(cell);
    }
  }

  Regions finish(const std::filesystem::path& first) {
    std::vector<std::uint8_t>& cells = regions_.class_of_pixel.cells;
    const std::vector<std::int32_t> verdicts = labels::innermost_classes(
        claimed_classes_, cells.size(), [&](std::size_t at) { return claims_[at](); });
    std::ranges::transform(verdicts, cells.begin(), [](std::int32_t number) { return std::max(number, 0); });
    log_.tally(
        "overlapping_annotations",
        "Pixels have no class where outlines of different classes overlap and neither lies inside the other.",
        first, std::ranges::count(verdicts, labels::kInRivalOutlines));
    for (const auto& [value, name] : options_.names) {
      if (!named_.contains(value))
        log_.warn("unknown_mask_value",
                  "No mask has the value " + io::excerpt(value) + " of `mask_names` on the slide.");
    }
    return std::move(regions_);
  }

 private:
  [[noreturn]] static void refuse_unplaced(const std::filesystem::path& path) {
    throw io::Error(
        io::ErrorKind::MissingParameter, path,
        "it was drawn on another image, and does not say where that lies on the slide. Give three or "
        "more pairs of points with `landmarks`. To click them, run without this file and open the page.");
  }

  labels::Transform pixel_for_pixel(const Frame& size, const std::filesystem::path& path) const {
    const bool from_one =
        size.width == slide_.left + slide_.width - 1 && size.height == slide_.top + slide_.height - 1;
    if (!from_one && (size.width != slide_.width || size.height != slide_.height))
      refuse_unplaced(path);
    log_.note(path.filename().string() + " has the size of the slide, and was laid on it pixel for pixel.");
    return {1, 0, 0.5 - static_cast<double>(from_one ? 1 : slide_.left),
            0, 1, 0.5 - static_cast<double>(from_one ? 1 : slide_.top)};
  }

  std::string class_of_value(const ClassImage& image, std::size_t at, const std::filesystem::path& path) {
    const std::string& value = image.values[at];
    named_.insert(value);
    if (const auto given = options_.names.find(value); given != options_.names.end())
      return given->second;
    return image.values.size() == 1 ? path.stem().string() : value.starts_with('#') ? value.substr(1) : value;
  }

  std::uint8_t class_number(const std::string& name, const std::filesystem::path& path) {
    std::vector<std::string>& classes = regions_.classes;
    const auto at = static_cast<std::size_t>(std::ranges::find(classes, name) - classes.begin());
    if (at == io::limits::kClasses)
      throw io::Error(
          io::ErrorKind::Incompatible, path,
          io::concat("the outlines have over ", io::limits::kClasses, " classes. Classify them."));
    if (at == classes.size())
      classes.push_back(name);
    return static_cast<std::uint8_t>(at + 1);
  }

  void add_claim(std::uint8_t number, std::function<CellList()> cells) {
    if (number == 0)
      return;
    claimed_classes_.push_back(number);
    claims_.push_back(std::move(cells));
  }

  const Frame& slide_;
  const RegionOptions& options_;
  io::Log& log_;
  Regions regions_;
  std::set<std::string> named_;
  /// For each outline and each value of a mask, its class and how to list its cells.
  std::vector<std::int32_t> claimed_classes_;
  std::vector<std::function<CellList()>> claims_;
};

}  // namespace

Regions read_regions(const std::vector<std::filesystem::path>& paths, const Frame& slide,
                     const RegionOptions& options, io::Log& log) {
  RegionPainter painter(slide, options, log);
  for (const std::filesystem::path& path : paths) {
    const std::string ending = io::folded(path.extension().string());
    if (is_png_or_tiff(path) || ending == ".png" || ending.starts_with(".tif"))
      painter.add_mask(path);
    else
      painter.add_outlines(path);
  }
  return painter.finish(paths.empty() ? "" : paths.front());
}

}  // namespace multipfa::slide
