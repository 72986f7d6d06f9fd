#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "multipfa/slide/edits.h"
#include "multipfa/slide/segments.h"
#include "multipfa/slide/slide.h"

/// All slides of a study. What is found on them never depends on the edits, which are laid over it.
namespace multipfa::slide {

struct FoundSlide {
  Slide slide;
  /// As in ScoredTissue.
  Mask scores;
  int threshold = 0;
  SlideEdits edits = {};

  /// The place in `slide.fits.all` of how the map lies, and 0 without a map. Empty while it is undecided.
  std::optional<std::size_t> way() const;
};

struct SlideSet {
  std::vector<FoundSlide> slides;
  /// None is offered where there are no segments.
  Segments segments = {};
  std::optional<Edits> edits = {};
};

/// One slide, without segments or edits.
SlideSet set_of(const Slide& slide);

/// A slide's file name without its ending.
std::string slide_name(const std::string& file_name);

/// For each slide, those of the files that are named after it. The others go by order, one to each slide that
/// has none. `what` is their plural, as in "maps".
std::vector<std::vector<std::filesystem::path>> deal_to_slides(
    const std::vector<std::filesystem::path>& paths, const std::vector<std::string>& file_names,
    const std::string& what, io::Log& log);

/// Finds tissue and cores, with one of `options` for each slide. Refuses edits that were made on something
/// else.
SlideSet examine_slides(const spectra::Cohort& cohort, std::span<const SlideOptions> options,
                        std::optional<Edits> edits, io::Log& log);

/// Each piece of tissue as a unit without a class, from which the features of the segments can be fitted.
labels::Assignment pieces_as_units(const SlideSet& set, const spectra::Cohort& cohort);

/// Finds the segments. Edits that have some decide their count, and are refused unless they are the same.
void add_segments(SlideSet& set, const features::PixelSource& source, SegmentOptions options, io::Log& log);

/// Says how each map lies, and warns of what does not fit that way and was not settled by the edits.
void report_maps(const SlideSet& set, io::Log& log);

Basis basis_of(const FoundSlide& found);
std::string basis_of(const Segmentation& segmentation, const SlideSet& set);

/// Tells one of a slide's `fits.all` from the others, whatever their order.
std::string way_name(const Slide& slide, std::size_t way);

}  // namespace multipfa::slide
