#pragma once

#include <ostream>
#include <span>
#include <string>
#include <vector>

#include "multipfa/slide/slide_set.h"

/// The labels that slides have after their edits. share/slide/labelling.js takes the same steps on the page.
namespace multipfa::slide {

struct PieceLabel {
  std::string region;
  /// Empty where the patient is not known.
  std::string unit;
  bool is_kept = true;
  std::string class_name = {};
};

/// For each core, before any edit.
std::vector<PieceLabel> given_labels(const Slide& slide, std::size_t way);

/// Each raster has a place in its list plus 1, or 0 for none. Only the pixels of kept pieces have any.
struct SlideLabels {
  std::string file_name;
  /// Their regions and units are those of the label table.
  std::vector<PieceLabel> pieces;
  Raster<std::int32_t> piece_of_pixel;
  std::vector<std::string> outlines = {};
  Raster<std::int32_t> outline_of_pixel = {};
  std::vector<std::string> segments = {};
  Raster<std::int32_t> segment_of_pixel = {};
};

/// Takes the first way for a map that is undecided.
std::vector<SlideLabels> apply_edits(const SlideSet& set);

/// `file x y region unit`, `class` where there is any, and `slide segment outline`.
void write_label_table(std::ostream& out, std::span<const SlideLabels> slides);

/// From a slide's stained image to the slide, by the landmarks of the edits or else those of the run.
std::optional<labels::Transform> stain_to_slide(const SlideSet& set, std::size_t slide, io::Log& log);

struct PlacedLabels {
  const SlideLabels* labels = nullptr;
  /// From the image in whose coordinates they are wanted. Without one, those are the imzML's.
  std::optional<labels::Transform> to_slide = {};
};

/// Cores, outlines and segments as GeoJSON annotations for QuPath.
void write_regions(std::ostream& out, std::span<const PlacedLabels> slides);

}  // namespace multipfa::slide
