#include <algorithm>
#include <set>

#include "match/matching.h"
#include "multipfa/labels/names.h"

namespace multipfa::labels {
namespace {

std::vector<std::size_t> spectra_inside(const Polygon& polygon, const SpectrumFinder& finder) {
  Box box;
  for (const Point& corner : polygon.front())
    box.add(corner);
  std::vector<std::size_t> inside;
  const auto end = finder.pixels().end();
  auto row = std::partition_point(finder.pixels().begin(), end,
                                  [&](const auto& placed) { return placed.pixel.y < box.low.y; });
  while (row != end && row->pixel.y < box.high.y) {
    const auto row_end =
        std::partition_point(row, end, [&](const auto& placed) { return placed.pixel.y == row->pixel.y; });
    const std::vector<double> edges = crossings(polygon, row->pixel.y);
    for (std::size_t edge = 0; edge + 1 < edges.size(); edge += 2) {
      auto placed =
          std::partition_point(row, row_end, [&](const auto& other) { return other.pixel.x < edges[edge]; });
      for (; placed != row_end && placed->pixel.x < edges[edge + 1]; ++placed)
        inside.push_back(placed->spectrum);
    }
    row = row_end;
  }
  return inside;
}

}  // namespace

Unmatched match_shapes(const Sheet& sheet, std::size_t file, const LabelOptions& options,
                       SpectrumLabels& labelled, io::Log& log) {
  labelled.require_flat(file, sheet);
  const auto is_left_out = [&](const Label& label) { return is_excluded(label.class_name, options.exclude); };
  // Excluded classes come last, so that an outline of the whole tissue takes only what is left.
  std::vector<std::pair<bool, const Shape*>> order;
  order.reserve(sheet.shapes.size());
  for (const Shape& shape : sheet.shapes)
    order.emplace_back(is_left_out(labelled.label(shape.label)), &shape);
  std::sort(order.begin(), order.end(), [&](const auto& a, const auto& b) {
    return a.first != b.first ? b.first : labelled.label(a.second->label) < labelled.label(b.second->label);
  });
  std::vector<std::int32_t> label_of(labelled.files[file]->size, kNone);
  std::vector<bool> disputed(label_of.size());
  Unmatched unmatched;
  Box all;
  for (const auto& [left_out, shape] : order) {
    for (const Point& corner : shape->rings.front())
      all.add(corner);
    std::vector<std::size_t> inside = spectra_inside(shape->rings, labelled.finders[file]);
    unmatched.rows += inside.empty() ? 1 : 0;
    std::set<std::size_t> cut;
    for (const Polygon& polygon : *shape->cut_out)
      std::ranges::copy(spectra_inside(polygon, labelled.finders[file]), std::inserter(cut, cut.end()));
    std::erase_if(inside, [&](std::size_t spectrum) { return cut.contains(spectrum); });
    for (const std::size_t spectrum : inside) {
      if (label_of[spectrum] == kNone)
        label_of[spectrum] = shape->label;
      else if (!left_out &&
               labelled.label(label_of[spectrum]).class_name != labelled.label(shape->label).class_name)
        disputed[spectrum] = true;
    }
  }
  for (std::size_t spectrum = 0; spectrum < label_of.size(); ++spectrum) {
    if (label_of[spectrum] != kNone && !disputed[spectrum])
      labelled.assign(file, spectrum, label_of[spectrum], sheet, 0);
  }
  log.tally("overlapping_annotations",
            "Pixels that lie in annotations of different classes were left out. If one class outlines the "
            "others, name it in `exclude`.",
            sheet.path, static_cast<std::size_t>(std::count(disputed.begin(), disputed.end(), true)));
  const Box& measured = labelled.finders[file].box();
  unmatched.comparison = " After `transform` the annotations span " + all.text() + ", and the spectra " +
                         (measured.empty() ? "have no pixels" : measured.text()) + ".";
  return unmatched;
}

}  // namespace multipfa::labels
