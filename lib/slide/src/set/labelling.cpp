#include "multipfa/slide/labelling.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/tsv_writer.h"
#include "outlines/shapes.h"

namespace multipfa::slide {
namespace {

/// Tissue that a lower threshold adds joins the piece that reaches it first.
void grow_pieces(Raster<std::int32_t>& pieces, const Mask& tissue, const Mask& found_tissue) {
  CellList reached;
  for (std::size_t cell = 0; cell < pieces.cells.size(); ++cell) {
    pieces.cells[cell] *= tissue.cells[cell];
    if (pieces.cells[cell] > 0)
      reached.push_back(cell);
  }
  for (std::size_t at = 0; at < reached.size(); ++at) {
    const spectra::Pixel pixel = pieces.frame.pixel(reached[at]);
    for (const auto& [across, down] : {std::pair{-1L, 0L}, {1L, 0L}, {0L, -1L}, {0L, 1L}}) {
      const auto [x, y] = std::pair(pixel.x + across, pixel.y + down);
      if (tissue.at(x, y) != 0 && found_tissue.at(x, y) == 0 && pieces.at(x, y) == 0) {
        reached.push_back(pieces.frame.cell(x, y));
        pieces.cells[reached.back()] = pieces.cells[reached[at]];
      }
    }
  }
}

void apply_piece_edit(const PieceEdit& edit, PieceLabel& label) {
  label.is_kept = edit.is_kept.value_or(label.is_kept || !edit.unit.empty());
  label.unit = edit.unit.empty() ? label.unit : edit.unit;
  label.class_name = edit.class_name;
}

SlideLabels edited_pieces(const FoundSlide& found, bool is_one_of_several) {
  const Slide& slide = found.slide;
  const SlideEdits& edits = found.edits;
  SlideLabels result{slide.file_name, given_labels(slide, found.way().value_or(0)), slide.cores.of_pixel};
  for (const auto& [number, edit] : edits.pieces)
    apply_piece_edit(edit, result.pieces.at(number - 1));
  const Mask tissue = tissue_above(found.scores, edits.threshold.value_or(found.threshold));
  grow_pieces(result.piece_of_pixel, tissue, slide.tissue.on_tissue);
  for (std::size_t at = 0; at < edits.splits.size(); ++at) {
    result.pieces.push_back({"part " + std::to_string(at + 1), {}, !slide.map});
    apply_piece_edit(edits.splits[at].label, result.pieces.back());
    for (const std::size_t cell : cells_in({edits.splits[at].corners}, kUnmoved, tissue.frame))
      result.piece_of_pixel.cells[cell] =
          tissue.cells[cell] * static_cast<std::int32_t>(result.pieces.size());
  }
  for (std::int32_t& number : result.piece_of_pixel.cells)
    number = number > 0 && result.pieces[number - 1].is_kept ? number : 0;
  for (PieceLabel& label : result.pieces) {
    const std::string in_full = slide.file_name + ':' + label.region;
    label.unit = label.unit.empty() ? in_full : label.unit;
    label.region = is_one_of_several ? in_full : label.region;
  }
  return result;
}

std::int32_t number_in(std::vector<std::string>& names, const std::string& name) {
  if (name.empty())
    return 0;
  if (std::ranges::count(names, name) == 0)
    names.push_back(name);
  return static_cast<std::int32_t>(std::ranges::find(names, name) - names.begin() + 1);
}

double doubled_area(const DrawnOutline& outline) {
  double sum = 0;
  for (std::size_t at = 0; at < outline.corners.size(); ++at) {
    const Point& next = outline.corners[(at + 1) % outline.corners.size()];
    sum += outline.corners[at].x * next.y - next.x * outline.corners[at].y;
  }
  return std::abs(sum);
}

/// Drawn outlines lie over those of files, and smaller ones over larger ones.
void add_outlines(SlideLabels& result, const FoundSlide& found) {
  const Mask& given = found.slide.regions.class_of_pixel;
  result.outlines = found.slide.regions.classes;
  result.outline_of_pixel = Raster<std::int32_t>(result.piece_of_pixel.frame);
  std::ranges::copy(given.cells, result.outline_of_pixel.cells.begin());
  std::vector<DrawnOutline> drawn = found.edits.outlines;
  std::ranges::stable_sort(drawn, std::greater(), doubled_area);
  for (const DrawnOutline& outline : drawn) {
    const std::int32_t number = number_in(result.outlines, outline.class_name);
    for (const std::size_t cell : cells_in({outline.corners}, kUnmoved, result.outline_of_pixel.frame))
      result.outline_of_pixel.cells[cell] = number;
  }
}

void add_segment_names(SlideLabels& result, const SlideSet& set, std::size_t slide) {
  result.segment_of_pixel = Raster<std::int32_t>(result.piece_of_pixel.frame);
  if (set.segments.offered.empty())
    return;
  const Segmentation& chosen = set.segments.offered[set.segments.chosen];
  const bool is_named = set.edits && !set.edits->segment_names.empty();
  std::vector<std::int32_t> numbers = {0};
  for (std::size_t at = 0; at < chosen.segments.size(); ++at)
    numbers.push_back(
        number_in(result.segments, is_named ? set.edits->segment_names.at(at) : std::to_string(at + 1)));
  std::ranges::transform(chosen.of_pixel[slide].cells, result.segment_of_pixel.cells.begin(),
                         [&](std::uint8_t segment) { return numbers[segment]; });
}

bool has_classes(const SlideLabels& slide) {
  return !slide.outlines.empty() ||
         std::ranges::any_of(slide.pieces, [](const PieceLabel& piece) { return !piece.class_name.empty(); });
}

}  // namespace

std::vector<PieceLabel> given_labels(const Slide& slide, std::size_t way) {
  std::vector<PieceLabel> result;
  for (const CoreLabel& label : slide.labels(way)) {
    if (label.region.empty())
      result.push_back({"piece " + std::to_string(result.size() + 1), {}, false});
    else
      result.push_back({label.region, label.unit == slide.file_name + ':' + label.region ? "" : label.unit});
  }
  return result;
}

std::vector<SlideLabels> apply_edits(const SlideSet& set) {
  std::vector<SlideLabels> all;
  for (std::size_t slide = 0; slide < set.slides.size(); ++slide) {
    SlideLabels& result = all.emplace_back(edited_pieces(set.slides[slide], set.slides.size() > 1));
    add_outlines(result, set.slides[slide]);
    add_segment_names(result, set, slide);
    for (std::size_t cell = 0; cell < result.piece_of_pixel.cells.size(); ++cell) {
      if (result.piece_of_pixel.cells[cell] == 0)
        result.outline_of_pixel.cells[cell] = result.segment_of_pixel.cells[cell] = 0;
    }
  }
  return all;
}

void write_label_table(std::ostream& out, std::span<const SlideLabels> slides) {
  const bool with_classes = std::ranges::any_of(slides, has_classes);
  io::TsvWriter table(out);
  table.text("file").text("x").text("y").text("region").text("unit");
  if (with_classes)
    table.text("class");
  table.text("slide").text("segment").text("outline").end_row();
  const auto name_of = [](std::int32_t number, const std::vector<std::string>& names) {
    return number > 0 ? std::string_view(names[number - 1]) : std::string_view();
  };
  for (const SlideLabels& slide : slides) {
    const std::string name = slide_name(slide.file_name);
    for (std::size_t cell = 0; cell < slide.piece_of_pixel.cells.size(); ++cell) {
      if (slide.piece_of_pixel.cells[cell] == 0)
        continue;
      const PieceLabel& piece = slide.pieces[slide.piece_of_pixel.cells[cell] - 1];
      const std::string_view outline = name_of(slide.outline_of_pixel.cells[cell], slide.outlines);
      const spectra::Pixel pixel = slide.piece_of_pixel.frame.pixel(cell);
      table.text(slide.file_name).integer(pixel.x).integer(pixel.y).text(piece.region).text(piece.unit);
      if (with_classes)
        table.text(!piece.class_name.empty() ? piece.class_name : outline.empty() ? "NA" : outline);
      table.text(name)
          .text(name_of(slide.segment_of_pixel.cells[cell], slide.segments))
          .text(outline)
          .end_row();
    }
  }
}

}  // namespace multipfa::slide
