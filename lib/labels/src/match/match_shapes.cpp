#include <algorithm>
#include <map>
#include <set>

#include "match/matching.h"
#include "multipfa/labels/names.h"
#include "multipfa/labels/nesting.h"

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

std::vector<std::size_t> spectra_of(const Shape& shape, const SpectrumFinder& finder) {
  std::vector<std::size_t> inside = spectra_inside(shape.rings, finder);
  std::set<std::size_t> cut;
  for (const Polygon& polygon : *shape.cut_out)
    std::ranges::copy(spectra_inside(polygon, finder), std::inserter(cut, cut.end()));
  std::erase_if(inside, [&](std::size_t spectrum) { return cut.contains(spectrum); });
  return inside;
}

}  // namespace

Unmatched match_shapes(const Sheet& sheet, std::size_t file, const LabelOptions& options,
                       SpectrumLabels& labelled, io::Log& log) {
  labelled.require_flat(file, sheet);
  const SpectrumFinder& finder = labelled.finders[file];
  const auto class_of = [&](const Shape* shape) { return labelled.label(shape->label).class_name; };
  const auto is_left_out = [&](const Shape* shape) { return is_excluded(class_of(shape), options.exclude); };
  std::vector<const Shape*> order;
  order.reserve(sheet.shapes.size());
  for (const Shape& shape : sheet.shapes)
    order.push_back(&shape);
  std::ranges::sort(order, [&](const Shape* a, const Shape* b) {
    return is_left_out(a) != is_left_out(b) ? is_left_out(b)
                                            : labelled.label(a->label) < labelled.label(b->label);
  });
  std::map<std::string, std::int32_t> numbers;
  std::vector<std::int32_t> classes;
  classes.reserve(order.size());
  for (const Shape* shape : order)
    classes.push_back(numbers.try_emplace(class_of(shape), std::ssize(numbers)).first->second);
  const auto settled = [&](std::size_t shapes) {
    return innermost_classes(std::span(classes).first(shapes), labelled.files[file]->size,
                             [&](std::size_t shape) { return spectra_of(*order[shape], finder); });
  };
  std::vector<std::int32_t> verdicts = settled(order.size());
  // An excluded class gives way to its rivals, so that a rough outline of the whole tissue takes only what is
  // left.
  if (const auto used = std::ranges::find_if(order, is_left_out); used != order.end()) {
    const std::vector<std::int32_t> among_used = settled(used - order.begin());
    for (std::size_t spectrum = 0; spectrum < verdicts.size(); ++spectrum) {
      if (verdicts[spectrum] == kInRivalOutlines)
        verdicts[spectrum] = among_used[spectrum];
    }
  }

  std::vector<std::int32_t> label_of(verdicts.size(), kNone);
  Unmatched unmatched;
  Box all;
  for (std::size_t at = 0; at < order.size(); ++at) {
    for (const Point& corner : order[at]->rings.front())
      all.add(corner);
    unmatched.rows += spectra_inside(order[at]->rings, finder).empty() ? 1 : 0;
    for (const std::size_t spectrum : spectra_of(*order[at], finder)) {
      // Where only excluded classes are rivals, any of them will do.
      if (label_of[spectrum] == kNone &&
          (verdicts[spectrum] == classes[at] || verdicts[spectrum] == kInNoOutline))
        label_of[spectrum] = order[at]->label;
    }
  }
  for (std::size_t spectrum = 0; spectrum < label_of.size(); ++spectrum) {
    if (label_of[spectrum] != kNone)
      labelled.assign(file, spectrum, label_of[spectrum], sheet, 0);
  }
  log.tally("overlapping_annotations",
            "Pixels were left out where annotations of different classes overlap and neither lies inside the "
            "other. If one class only outlines the tissue, name it in `exclude`.",
            sheet.path, static_cast<std::size_t>(std::ranges::count(verdicts, kInRivalOutlines)));
  const Box& measured = finder.box();
  unmatched.comparison = " After `transform` the annotations span " + all.text() + ", and the spectra " +
                         (measured.empty() ? "have no pixels" : measured.text()) + ".";
  return unmatched;
}

}  // namespace multipfa::labels
