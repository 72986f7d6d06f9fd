#include <cmath>
#include <nlohmann/json.hpp>

#include "multipfa/slide/labelling.h"
#include "outlines/shapes.h"

namespace multipfa::slide {
namespace {

using OrderedJson = nlohmann::ordered_json;

OrderedJson geometry_of(const std::vector<labels::Polygon>& polygons, const labels::Transform& to_image) {
  // Fine enough for a stain that is coarser than the slide.
  const auto rounded = [](double value) { return std::round(value * 1000) / 1000; };
  OrderedJson all = OrderedJson::array();
  for (const labels::Polygon& polygon : polygons) {
    OrderedJson& rings = all.emplace_back(OrderedJson::array());
    for (const std::vector<Point>& ring : polygon) {
      OrderedJson& corners = rings.emplace_back(OrderedJson::array());
      for (std::size_t at = 0; at <= ring.size(); ++at) {
        const Point corner = labels::transformed(ring[at % ring.size()], to_image);
        corners.push_back({rounded(corner.x), rounded(corner.y)});
      }
    }
  }
  const bool is_one = polygons.size() == 1;
  return {{"type", is_one ? "Polygon" : "MultiPolygon"}, {"coordinates", std::move(is_one ? all[0] : all)}};
}

OrderedJson annotation_of(const std::string& kind, const std::string& name, const std::string& class_name,
                          const SlideLabels& slide) {
  OrderedJson properties = {{"objectType", "annotation"},
                            {"name", name},
                            {"metadata", {{"kind", kind}, {"slide", slide_name(slide.file_name)}}}};
  if (!class_name.empty())
    properties["classification"]["name"] = class_name;
  return properties;
}

}  // namespace

void write_regions(std::ostream& out, std::span<const PlacedLabels> slides) {
  out << R"({"type":"FeatureCollection","features":[)";
  const char* separator = "\n";
  for (const PlacedLabels& placed : slides) {
    const SlideLabels& slide = *placed.labels;
    const labels::Transform to_image = inverse_of(placed.to_slide.value_or(kUnmoved));
    const auto write = [&](const std::vector<labels::Polygon>& polygons, OrderedJson properties) {
      const OrderedJson feature = {{"type", "Feature"},
                                   {"geometry", geometry_of(polygons, to_image)},
                                   {"properties", std::move(properties)}};
      out << std::exchange(separator, ",\n")
          << feature.dump(-1, ' ', false, OrderedJson::error_handler_t::replace);
    };
    for (const auto& [number, polygons] : traced(slide.piece_of_pixel)) {
      const PieceLabel& piece = slide.pieces[number - 1];
      OrderedJson properties = annotation_of("core", piece.region, piece.class_name, slide);
      properties["metadata"]["unit"] = piece.unit;
      write(polygons, std::move(properties));
    }
    for (const auto& [number, polygons] : traced(slide.outline_of_pixel)) {
      const std::string& name = slide.outlines[number - 1];
      write(polygons, annotation_of("outline", "outline " + name, name, slide));
    }
    for (const auto& [number, polygons] : traced(slide.segment_of_pixel)) {
      const std::string& name = slide.segments[number - 1];
      write(polygons, annotation_of("segment", "segment " + name, name, slide));
    }
  }
  out << "\n]}\n";
}

}  // namespace multipfa::slide
