#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "multipfa/features/pixel_source.h"
#include "multipfa/slide/tissue.h"

namespace multipfa::slide {

inline constexpr std::size_t kMostSegments = 20;

struct SegmentOptions {
  /// From 1 to kMostSegments. Where empty, the spectra decide.
  std::optional<std::size_t> count = {};
  /// Every count from 2 to this is made as well, for a user to choose from.
  std::size_t offer_up_to = 0;
  std::uint64_t seed = 1;
};

/// A feature that is higher in a segment than in the other tissue. It describes, and tests nothing.
struct SegmentMarker {
  /// Its place on the source's axis of features.
  std::size_t feature = 0;
  double mz = 0;
  /// Of the two means.
  double log2_fold = 0;
  /// The chance that a pixel of the segment has more of it than another pixel.
  double auc = 0;
};

struct Segment {
  /// Of the tissue, on all slides.
  std::size_t pixels = 0;
  /// Up to five, the best first, and one for each molecule.
  std::vector<SegmentMarker> markers = {};
};

struct Segmentation {
  /// As many as the count, the largest first. The last may be empty, where the tissue has fewer types.
  std::vector<Segment> segments;
  /// For each slide and pixel, its place in `segments` plus 1, or 0 where it has no features. Pixels off the
  /// tissue have the segment that they are most like, so that the tissue can be widened afterwards.
  std::vector<Mask> of_pixel;
};

struct Segments {
  /// By rising count. Each is the same whichever others were asked for. Never empty.
  std::vector<Segmentation> offered;
  /// The place in `offered` of the count that was given or found.
  std::size_t chosen = 0;
};

/// Finds the types of tissue that the slides share. `tissue` has a mask for each file of the source, in a
/// frame around its pixels. Counts that the pixels cannot fill are left out, and the nearest is chosen.
Segments find_segments(const features::PixelSource& source, std::span<const Mask> tissue,
                       const SegmentOptions& options, io::Log& log);

}  // namespace multipfa::slide
