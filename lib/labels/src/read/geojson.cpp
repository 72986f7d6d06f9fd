#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/line_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/outlines.h"

namespace multipfa::labels {
namespace {

using Json = nlohmann::json;

/// Parsed JSON takes up to 30 times the room of its text.
constexpr std::size_t kMostGeoJsonBytes = std::size_t{24} << 20;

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

/// In lower case.
std::string kind_of(const Json& feature) {
  const Json& properties = member(feature, "properties");
  std::string kind = text_of(member(properties, "objectType")) + text_of(member(properties, "object_type"));
  if (const std::string id = text_of(member(feature, "id"));
      kind.empty() && (id.starts_with("Path") || id == "TMACoreObject"))
    kind = id;
  return kind.empty() ? "annotation" : io::folded(kind);
}

std::string case_of(const Json& properties) {
  const Json& metadata = member(properties, "metadata");
  const std::string name = text_of(member(metadata, "Case ID"));
  return name.empty() ? text_of(member(metadata, "Unique ID")) : name;
}

/// Points and lines give none.
std::vector<Polygon> polygons_of(const Json& geometry, const std::filesystem::path& path) {
  std::vector<Polygon> polygons;
  const auto add = [&](const Json& rings) {
    Polygon& polygon = polygons.emplace_back();
    for (const Json& ring : rings) {
      std::vector<Point>& corners = polygon.emplace_back();
      for (const Json& corner : ring) {
        if (!corner.is_array() || corner.size() < 2 || !corner[0].is_number() || !corner[1].is_number())
          refuse_geojson(path, "a corner of a polygon is not a pair of numbers");
        corners.push_back({corner[0].get<double>(), corner[1].get<double>()});
      }
    }
    if (polygon.empty() || polygon.front().size() < 3)
      polygons.pop_back();
  };
  const std::string type = text_of(member(geometry, "type"));
  if (type == "Polygon")
    add(member(geometry, "coordinates"));
  if (type == "MultiPolygon") {
    for (const Json& rings : member(geometry, "coordinates"))
      add(rings);
  }
  return polygons;
}

}  // namespace

std::vector<Outline> read_outlines(const std::filesystem::path& path, io::Log& log) {
  Json features = parse_json(path);
  if (features.contains("features"))
    features = Json(std::move(features["features"]));
  else if (features.contains("geometry"))
    features = Json::array({std::move(features)});
  if (!features.is_array())
    refuse_geojson(path, "this JSON holds no list of features");
  std::vector<Outline> outlines;
  bool has_classes = false;
  for (const Json& feature : features) {
    const Json& properties = member(feature, "properties");
    const std::string kind = kind_of(feature);
    Outline outline{polygons_of(member(feature, "geometry"), path), classification_of(properties),
                    text_of(member(properties, "name")), kind.starts_with("tma")};
    if (outline.polygons.empty() || !(outline.is_core || kind.find("annotation") != std::string::npos))
      continue;
    if (outline.is_core) {
      outline.unit = case_of(properties);
      outline.is_missing = member(properties, "isMissing") == true;
      outline.name = outline.name.empty() ? io::concat("core ", outlines.size() + 1) : outline.name;
    }
    has_classes = has_classes || (!outline.is_core && !outline.class_name.empty());
    outlines.push_back(std::move(outline));
  }
  std::erase_if(outlines, [&](const Outline& outline) {
    return !outline.is_core && (has_classes ? outline.class_name : outline.name).empty();
  });
  if (std::ranges::all_of(outlines, &Outline::is_missing))
    refuse_geojson(path, "no annotation has both an area and a class or name");
  log.tally("skipped_annotations",
            "GeoJSON objects were passed over, as they are no annotations or have no area or no class.", path,
            features.size() - outlines.size());
  return outlines;
}

}  // namespace multipfa::labels
