#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/line_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "readers.h"
#include "spectrum_labels.h"

namespace multipfa::labels {
namespace {

using Json = nlohmann::json;

/// Parsed JSON takes up to 30 times the room of its text.
constexpr std::size_t kMostGeoJsonBytes = std::size_t{24} << 20;
constexpr double kFarthestCorner = 1e12;

[[noreturn]] void refuse_geojson(const std::filesystem::path& path, const std::string& cause) {
  throw io::Error(io::ErrorKind::Parse, path,
                  cause + ". Export only the annotations from QuPath as GeoJSON.");
}

void check_nesting(std::string_view text, const std::filesystem::path& path) {
  std::size_t depth = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '\\')
      ++at;
    else if (letter == '"')
      in_string = !in_string;
    else if (!in_string && (letter == ']' || letter == '}') && depth > 0)
      --depth;
    else if (!in_string && (letter == '[' || letter == '{') && ++depth > io::limits::kXmlDepth)
      refuse_geojson(path, io::concat("the JSON is nested deeper than the limit of ", io::limits::kXmlDepth));
  }
}

Json parse_json(const std::filesystem::path& path) {
  io::LineReader lines(path);
  std::string text;
  while (const auto line = lines.next()) {
    const std::string_view content = io::trimmed(*line);
    if (text.size() + content.size() > kMostGeoJsonBytes)
      refuse_geojson(path,
                     io::concat("the GeoJSON is larger than the limit of ", kMostGeoJsonBytes >> 20, " MB"));
    (text += content) += '\n';
  }
  check_nesting(text, path);
  // QuPath writes NaN for a measurement that it lacks, which JSON does not allow.
  for (const std::string_view value : {":NaN", ": NaN"}) {
    for (std::size_t at = text.find(value); at != std::string::npos; at = text.find(value, at + 1))
      text.replace(at + value.size() - 3, 3, "0.0");
  }
  Json document = Json::parse(text, nullptr, false);
  if (document.is_discarded())
    refuse_geojson(path, "the JSON is damaged or cut short");
  return document;
}

const Json& member(const Json& object, const char* name) {
  static const Json missing;
  const auto found = object.find(name);
  return found == object.end() ? missing : *found;
}

std::string text_of(const Json& value) {
  return value.is_string() ? std::string(io::trimmed(value.get_ref<const std::string&>())) : "";
}

std::string classification_of(const Json& properties) {
  const Json& classification = member(properties, "classification");
  std::string name = text_of(classification.is_object() ? member(classification, "name") : classification);
  if (!name.empty())
    return name;
  for (const Json& part : member(classification, "names"))
    name += (name.empty() ? "" : ": ") + text_of(part);
  return name;
}

bool is_annotation(const Json& feature) {
  const Json& properties = member(feature, "properties");
  std::string kind = text_of(member(properties, "objectType")) + text_of(member(properties, "object_type"));
  if (const std::string id = text_of(member(feature, "id")); kind.empty() && id.starts_with("Path"))
    kind = id;
  return kind.empty() || io::folded(kind).find("annotation") != std::string::npos;
}

/// The polygons of a geometry, still in the coordinates of the image. Points and lines give none.
std::vector<Shape> polygons_of(const Json& geometry, const std::filesystem::path& path) {
  std::vector<Shape> shapes;
  const auto add = [&](const Json& rings) {
    Shape& shape = shapes.emplace_back();
    for (const Json& ring : rings) {
      std::vector<Point>& corners = shape.rings.emplace_back();
      for (const Json& corner : ring) {
        if (!corner.is_array() || corner.size() < 2 || !corner[0].is_number() || !corner[1].is_number())
          refuse_geojson(path, "a corner of a polygon is not a pair of numbers");
        corners.push_back({corner[0].get<double>(), corner[1].get<double>()});
      }
    }
    if (shape.rings.empty() || shape.rings.front().size() < 3)
      shapes.pop_back();
  };
  const std::string type = text_of(member(geometry, "type"));
  if (type == "Polygon")
    add(member(geometry, "coordinates"));
  if (type == "MultiPolygon") {
    for (const Json& rings : member(geometry, "coordinates"))
      add(rings);
  }
  return shapes;
}

/// Moves the shapes into imzML coordinates, and returns where they lay before.
Box transform_shapes(std::vector<Shape>& shapes, const std::array<double, 6>& transform,
                     const std::filesystem::path& path) {
  Box box;
  for (Shape& shape : shapes) {
    for (std::vector<Point>& ring : shape.rings) {
      for (Point& corner : ring) {
        box.add(corner);
        corner = transformed(corner, transform);
        if (!(std::abs(corner.x) < kFarthestCorner && std::abs(corner.y) < kFarthestCorner))
          refuse_geojson(path, "after `transform`, a corner lies far outside any image");
      }
    }
  }
  return box;
}

}  // namespace

Sheet read_geojson(const std::filesystem::path& path, Reading& reading) {
  Json features = parse_json(path);
  if (features.contains("features"))
    features = Json(std::move(features["features"]));
  else if (features.contains("geometry"))
    features = Json::array({std::move(features)});
  if (!features.is_array())
    refuse_geojson(path, "this JSON holds no list of features");
  const auto& transform = reading.options.transform;
  if (!transform)
    throw io::Error(
        io::ErrorKind::MissingParameter, path,
        "GeoJSON is drawn on another image, and does not say where that lies on the spectra. Give "
        "`transform` a b c d e f, with x' = a x + b y + c and y' = d x + e y + f; it is "
        "1 0 0 0 1 0 if the annotations are in imzML pixels already.");
  const bool has_classes = std::any_of(features.begin(), features.end(), [](const Json& feature) {
    return is_annotation(feature) && !classification_of(member(feature, "properties")).empty();
  });
  Sheet sheet;
  sheet.path = path;
  std::size_t skipped = 0;
  for (const Json& feature : features) {
    Label label;
    label.class_name = classification_of(member(feature, "properties"));
    label.region = text_of(member(member(feature, "properties"), "name"));
    std::vector<Shape> shapes = polygons_of(member(feature, "geometry"), path);
    if (!is_annotation(feature) || shapes.empty() ||
        (has_classes ? label.class_name : label.region).empty()) {
      ++skipped;
      continue;
    }
    const Box box = transform_shapes(shapes, *transform, path);
    if (label.region.empty())
      label.region = io::concat(label.class_name, " at x", box.low.x, "_y", box.low.y);
    for (Shape& shape : shapes) {
      shape.label = reading.pool.add(label);
      sheet.shapes.push_back(std::move(shape));
    }
  }
  if (sheet.shapes.empty())
    refuse_geojson(path, "no annotation has both an area and a class or name");
  reading.log.tally(
      "skipped_annotations",
      "GeoJSON objects were passed over, as they are no annotations or have no area or no class.", path,
      skipped);
  return sheet;
}

}  // namespace multipfa::labels
