#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "match/spectrum_labels.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/outlines.h"
#include "read/json_text.h"

namespace multipfa::labels {
namespace {

using Json = nlohmann::json;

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
  std::string text = read_json_text(path);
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
  for (std::vector<const Json*> waiting = {&geometry}; !waiting.empty();) {
    const Json& part = *waiting.back();
    waiting.pop_back();
    const std::string type = text_of(member(part, "type"));
    if (type == "Polygon")
      add(member(part, "coordinates"));
    if (type == "MultiPolygon")
      std::ranges::for_each(member(part, "coordinates"), add);
    for (const Json& inner : member(part, "geometries"))
      waiting.push_back(&inner);
  }
  return polygons;
}

/// An annotation or core of the file.
struct Drawn {
  Outline outline;
  Box box;
  /// The place of the annotation that it is a child of.
  std::optional<std::size_t> parent;

  /// In QuPath, a star at the end marks a class to ignore.
  bool is_ignored() const { return outline.class_name.ends_with('*'); }
};

struct Drawing {
  std::vector<Drawn> list;
  std::size_t skipped = 0;
};

Outline outline_of(const Json& feature, const std::filesystem::path& path) {
  const Json& properties = member(feature, "properties");
  const std::string kind = kind_of(feature);
  Outline outline{polygons_of(member(feature, "geometry"), path), classification_of(properties),
                  text_of(member(properties, "name")), kind.starts_with("tma")};
  if (outline.is_core) {
    outline.unit = case_of(properties);
    outline.is_missing = member(properties, "isMissing") == true;
    outline.class_name = outline.class_name.ends_with('*') ? "" : outline.class_name;
  } else if (kind.find("annotation") == std::string::npos) {
    outline.polygons.clear();
  }
  return outline;
}

/// In the order of the file, each object before its children.
Drawing collect_objects(const Json& features, const std::filesystem::path& path) {
  constexpr std::size_t kUuidLetters = 36;
  Drawing drawing;
  std::map<std::string, std::size_t> place_of_uuid;
  std::vector<std::pair<const Json*, std::optional<std::size_t>>> waiting;
  const auto wait_for = [&](const Json& list, std::optional<std::size_t> parent) {
    for (std::size_t at = list.is_array() ? list.size() : 0; at > 0; --at)
      waiting.emplace_back(&list[at - 1], parent);
  };
  for (wait_for(features, std::nullopt); !waiting.empty();) {
    auto [feature, parent] = waiting.back();
    waiting.pop_back();
    Drawn drawn{outline_of(*feature, path), {}, parent};
    for (const Polygon& polygon : drawn.outline.polygons)
      std::ranges::for_each(polygon.front(), [&](Point corner) { drawn.box.add(corner); });
    const std::string id = text_of(member(*feature, "id"));
    // An export may have an object both in its list and as a child. Copies of an object have its id too.
    const auto first = place_of_uuid.find(id + drawn.box.text() + drawn.outline.class_name);
    if (drawn.outline.polygons.empty()) {
      drawing.skipped += kind_of(*feature) == "root" ? 0 : 1;
    } else if (first != place_of_uuid.end()) {
      if (parent && *parent != first->second)
        drawing.list[first->second].parent = parent;
      continue;
    } else {
      if (id.size() == kUuidLetters)
        place_of_uuid[id + drawn.box.text() + drawn.outline.class_name] = drawing.list.size();
      if (drawn.outline.is_core && drawn.outline.name.empty())
        drawn.outline.name = io::concat("core ", drawing.list.size() + 1);
      parent = drawn.outline.is_core ? parent : drawing.list.size();
      drawing.list.push_back(std::move(drawn));
    }
    wait_for(member(member(*feature, "properties"), "childObjects"), parent);
    wait_for(member(*feature, "childObjects"), parent);
  }
  return drawing;
}

bool holds_box(const Box& outer, const Box& inner) {
  return outer.low.x <= inner.low.x && outer.low.y <= inner.low.y && outer.high.x >= inner.high.x &&
         outer.high.y >= inner.high.y;
}

bool boxes_meet(const Box& a, const Box& b) {
  return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}

/// A child takes its area from its parents. An ignored annotation takes it from all that it does not
/// surround, apart from QuPath's `Region*`, which only marks where to work.
template <typename Predicate>
void cut_out_inner(std::vector<Drawn>& list, const Predicate& has_class, const std::filesystem::path& path) {
  // 80 MB of copied outlines.
  constexpr std::size_t kMostCutCorners = 5'000'000;
  std::size_t corners = 0;
  const auto cut = [&](const Outline& inner, Outline& outer) {
    for (const Polygon& polygon : inner.polygons) {
      for (const std::vector<Point>& ring : outer.cut_out.emplace_back(polygon))
        corners += ring.size() + 1;
      if (corners > kMostCutCorners)
        refuse_geojson(path, "too many annotations lie on top of each other");
    }
  };
  for (const Drawn& inner : list) {
    if (inner.outline.is_core || !has_class(inner) || inner.outline.class_name == "Region*")
      continue;
    std::optional<std::size_t> parent = inner.is_ignored() ? std::nullopt : inner.parent;
    for (std::size_t depth = 0; parent && depth < io::limits::kXmlDepth;
         ++depth, parent = list[*parent].parent)
      cut(inner.outline, list[*parent].outline);
    for (std::size_t at = 0; inner.is_ignored() && at < list.size(); ++at) {
      Drawn& other = list[at];
      if (!other.outline.is_core && !other.is_ignored() && boxes_meet(inner.box, other.box) &&
          !holds_box(inner.box, other.box))
        cut(inner.outline, other.outline);
    }
  }
}

}  // namespace

std::vector<Outline> read_outlines(const std::filesystem::path& path, io::Log& log) {
  Json features = parse_json(path);
  if (features.contains("features"))
    features = Json(std::move(features["features"]));
  else if (features.contains("geometry") || features.contains("properties"))
    features = Json::array({std::move(features)});
  if (!features.is_array())
    refuse_geojson(path, "this JSON holds no list of features");
  Drawing drawing = collect_objects(features, path);
  const bool has_classes = std::ranges::any_of(drawing.list, [](const Drawn& drawn) {
    return !drawn.outline.is_core && !drawn.is_ignored() && !drawn.outline.class_name.empty();
  });
  const auto has_class = [&](const Drawn& drawn) {
    return !drawn.outline.class_name.empty() || (!has_classes && !drawn.outline.name.empty());
  };
  cut_out_inner(drawing.list, has_class, path);
  std::vector<Outline> outlines;
  std::set<std::string> ignored;
  for (Drawn& drawn : drawing.list) {
    if (drawn.is_ignored())
      ignored.insert(io::excerpt(drawn.outline.class_name));
    else if (drawn.outline.is_core || has_class(drawn))
      outlines.push_back(std::move(drawn.outline));
    else
      ++drawing.skipped;
  }
  if (std::ranges::all_of(outlines, &Outline::is_missing))
    refuse_geojson(path,
                   std::string("no annotation has both an area and a class or name") +
                       (ignored.empty() ? "" : ", apart from the classes that end in * and so are ignored"));
  if (!ignored.empty())
    log.note(io::concat("As in QuPath, a class that ends in * is ignored. In ", path.filename().string(),
                        ", that applies to ", io::listed({ignored.begin(), ignored.end()}), '.'));
  log.tally("skipped_annotations",
            "GeoJSON objects were passed over, as they are no annotations or have no area or no class.", path,
            drawing.skipped);
  return outlines;
}

}  // namespace multipfa::labels
