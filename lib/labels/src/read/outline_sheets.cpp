#include <algorithm>
#include <cmath>

#include "match/spectrum_labels.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/outlines.h"
#include "read/readers.h"

namespace multipfa::labels {
namespace {

/// Moves the polygons into imzML coordinates, and returns where they lay before.
Box move_polygons(std::vector<Polygon>& polygons, const Transform& transform,
                  const std::filesystem::path& path) {
  // Beyond any image, and still exact enough in a double.
  constexpr double kFarthestCorner = 1e12;
  Box box;
  for (Polygon& polygon : polygons) {
    for (std::vector<Point>& ring : polygon) {
      for (Point& corner : ring) {
        box.add(corner);
        corner = transformed(corner, transform);
        if (!(std::abs(corner.x) < kFarthestCorner && std::abs(corner.y) < kFarthestCorner))
          throw io::Error(io::ErrorKind::Parse, path,
                          "after `transform`, a corner lies far outside any image.");
      }
    }
  }
  return box;
}

}  // namespace

std::vector<Sheet> read_geojson(const std::filesystem::path& path, Reading& reading) {
  std::vector<Outline> outlines = read_outlines(path, reading.log);
  const auto& transform = reading.options.transform;
  if (!transform)
    throw io::Error(
        io::ErrorKind::MissingParameter, path,
        "GeoJSON is drawn on another image, and does not say where that lies on the spectra. Place it "
        "by landmarks with MultiPFALabels, or give `transform` a b c d e f, with x' = a x + b y + c "
        "and y' = d x + e y + f; it is 1 0 0 0 1 0 if the annotations are in imzML pixels already.");
  std::erase_if(outlines, [](const Outline& outline) { return outline.is_missing; });
  const bool has_cores = std::ranges::any_of(outlines, &Outline::is_core);
  // Annotations, then cores: a pixel may lie in one of each.
  std::vector<Sheet> sheets(2);
  for (Outline& outline : outlines) {
    const Box box = move_polygons(outline.polygons, *transform, path);
    move_polygons(outline.cut_out, *transform, path);
    const auto cut_out = std::make_shared<const std::vector<Polygon>>(std::move(outline.cut_out));
    Label label{outline.class_name, outline.unit, outline.name, {}, {}};
    if (has_cores && !outline.is_core)
      label = {outline.class_name.empty() ? outline.name : outline.class_name, {}, {}, {}, {}};
    else if (label.region.empty())
      label.region = io::concat(label.class_name, " at x", box.low.x, "_y", box.low.y);
    Sheet& sheet = sheets[outline.is_core ? 1 : 0];
    sheet.path = path;
    for (Polygon& polygon : outline.polygons)
      sheet.shapes.push_back({std::move(polygon), reading.pool.add(label), cut_out});
  }
  std::erase_if(sheets, [](const Sheet& sheet) { return sheet.shapes.empty(); });
  return sheets;
}

}  // namespace multipfa::labels
