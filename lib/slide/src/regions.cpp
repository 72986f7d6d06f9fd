#include "multipfa/slide/regions.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "class_image.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/slide/images.h"

namespace multipfa::slide {
namespace {

constexpr std::uint8_t kDisputed = 255;

labels::Transform inverse_of(const labels::Transform& by) {
  const double scale = 1 / (by[0] * by[4] - by[1] * by[3]);
  const labels::Transform linear = {by[4] * scale, -by[1] * scale, 0, -by[3] * scale, by[0] * scale, 0};
  const Point origin = labels::transformed({-by[2], -by[5]}, linear);
  return {linear[0], linear[1], origin.x, linear[3], linear[4], origin.y};
}

template <typename Mark>
void for_each_cell_in(labels::Polygon polygon, const labels::Transform& to_slide, const Frame& frame,
                      const Mark& mark) {
  double top = HUGE_VAL;
  double bottom = -HUGE_VAL;
  for (std::vector<Point>& ring : polygon) {
    for (Point& corner : ring) {
      corner = labels::transformed(corner, to_slide);
      if (!(std::abs(corner.x) + std::abs(corner.y) < 1e12))
        return;
      top = std::min(top, corner.y);
      bottom = std::max(bottom, corner.y);
    }
  }
  const auto from = [](double place, std::int64_t first, std::int64_t count) {
    return std::clamp<std::int64_t>(std::llround(std::ceil(place)), first, first + count);
  };
  for (std::int64_t y = from(top, frame.top, frame.height); y < from(bottom, frame.top, frame.height); ++y) {
    const std::vector<double> edges = labels::crossings(polygon, static_cast<double>(y));
    for (std::size_t edge = 0; edge + 1 < edges.size(); edge += 2) {
      for (auto x = from(edges[edge], frame.left, frame.width);
           x < from(edges[edge + 1], frame.left, frame.width); ++x)
        mark(frame.cell(x, y));
    }
  }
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
      std::vector<bool> is_cut(outline.cut_out.empty() ? 0 : regions_.class_of_pixel.cells.size());
      for (const labels::Polygon& polygon : outline.cut_out)
        for_each_cell_in(polygon, to_slide, slide_, [&](std::size_t cell) { is_cut[cell] = true; });
      for (const labels::Polygon& polygon : outline.polygons) {
        for_each_cell_in(polygon, to_slide, slide_, [&](std::size_t cell) {
          paint(cell, is_cut.empty() || !is_cut[cell] ? number : 0);
          if (outline.is_core)
            regions_.core_of_pixel.cells[cell] = static_cast<std::int32_t>(regions_.cores.size() + 1);
        });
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
    std::vector<std::uint8_t> numbers(image.values.size() + 1);
    for (std::size_t cell = 0; cell < regions_.class_of_pixel.cells.size(); ++cell) {
      const Point at = labels::transformed(labels::point_of(slide_.pixel(cell)), to_image);
      const bool is_near = std::abs(at.x) + std::abs(at.y) < 1e9;
      const std::uint8_t value =
          is_near ? image.classes.at(std::llround(std::floor(at.x)), std::llround(std::floor(at.y))) : 0;
      if (value > 0 && numbers[value] == 0)
        numbers[value] = class_number(class_of_value(image, value - 1, path), path);
      paint(cell, numbers[value]);
    }
  }

  Regions finish(const std::filesystem::path& first) {
    std::vector<std::uint8_t>& cells = regions_.class_of_pixel.cells;
    log_.tally("overlapping_annotations", "Pixels that lie in outlines of different classes have no class.",
               first, std::ranges::count(cells, kDisputed));
    std::ranges::replace(cells, kDisputed, 0);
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

  void paint(std::size_t cell, std::uint8_t number) {
    std::uint8_t& now = regions_.class_of_pixel.cells[cell];
    if (number != 0)
      now = now == 0 || now == number ? number : kDisputed;
  }

  const Frame& slide_;
  const RegionOptions& options_;
  io::Log& log_;
  Regions regions_;
  std::set<std::string> named_;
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
