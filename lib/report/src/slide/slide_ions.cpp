#include "slide/slide_ions.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "multipfa/io/parallel.h"
#include "multipfa/io/quantile.h"

namespace multipfa::report {
namespace {

constexpr std::array<std::int64_t, 4> kIonSteps = {1, 2, 4, 8};
/// Together they add at most 21 MB to the page.
constexpr std::size_t kLevelsOfAStep = 4'000'000;

/// The squares of one size that have a measured pixel.
struct Squares {
  /// For each square of the frame, its place among those plus 1.
  labels::Raster<std::uint32_t> place;
  std::int64_t step;
  std::size_t count = 0;

  Squares(const labels::Mask& measured, std::int64_t side)
      : place({0, 0, (measured.frame.width + side - 1) / side, (measured.frame.height + side - 1) / side}),
        step(side) {
    for (std::size_t cell = 0; cell < measured.cells.size(); ++cell)
      place.cells[square_of(cell, measured.frame)] |= measured.cells[cell];
    for (std::uint32_t& number : place.cells)
      number = number != 0 ? ++count : 0;
  }

  std::size_t square_of(std::size_t cell, const labels::Frame& frame) const {
    const auto at = static_cast<std::int64_t>(cell);
    return place.frame.cell(at % frame.width / step, at / frame.width / step);
  }
};

/// The images of one step.
struct IonTier {
  std::vector<std::size_t> features;
  /// For each slide. A square has a sum for each feature, and then the number of its pixels.
  std::vector<Squares> squares;
  std::vector<std::vector<float>> sums;
};

std::vector<std::size_t> features_by_interest(const slide::SlideSet& set,
                                              const features::PixelSource& pixels) {
  // Of each slide. They only rank the features by strength.
  constexpr std::size_t kSampled = 300;
  std::vector<double> values(pixels.axis(features::View::Features).size());
  std::vector<double> strength(values.size());
  for (std::size_t file = 0; file < set.slides.size(); ++file) {
    const std::vector<spectra::Pixel>& places = pixels.cohort()[file]->index().pixels;
    const auto reader = pixels.reader(features::View::Features, file);
    for (std::size_t at = 0; at < places.size(); at += places.size() / kSampled + 1) {
      if (set.slides[file].slide.tissue.on_tissue.at(places[at]) != 0 &&
          reader->read(at, values).left_out == nullptr)
        std::ranges::transform(strength, values, strength.begin(), std::plus());
    }
  }
  std::vector<std::size_t> rank(values.size(), SIZE_MAX);
  for (std::size_t offer = 0; offer < set.segments.offered.size(); ++offer) {
    for (const slide::Segment& segment : set.segments.offered[offer].segments) {
      for (std::size_t at = 0; at < segment.markers.size(); ++at) {
        std::size_t& own = rank[segment.markers[at].feature];
        own = std::min(own, 2 * at + (offer == set.segments.chosen ? 0 : 3));
      }
    }
  }
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](std::size_t feature) { return std::pair(rank[feature], -strength[feature]); });
  return order;
}

/// A task takes whole squares, so the sums do not depend on the threads.
void sum_squares(std::vector<IonTier>& tiers, const features::PixelSource& pixels, std::size_t file,
                 const labels::Frame& frame) {
  const std::vector<spectra::Pixel>& places = pixels.cohort()[file]->index().pixels;
  std::vector<std::vector<std::size_t>> bands(frame.height / kIonSteps.back() + 1);
  for (std::size_t spectrum = 0; spectrum < places.size(); ++spectrum)
    bands[(places[spectrum].y - frame.top) / kIonSteps.back()].push_back(spectrum);
  std::erase_if(bands, [](const auto& band) { return band.empty(); });
  io::for_each_index(bands.size(), [&](std::size_t band) {
    const auto reader = pixels.reader(features::View::Features, file);
    std::vector<double> values(pixels.axis(features::View::Features).size());
    for (const std::size_t spectrum : bands[band]) {
      if (reader->read(spectrum, values).left_out != nullptr)
        continue;
      for (IonTier& tier : tiers) {
        const Squares& squares = tier.squares[file];
        const std::size_t square =
            squares.place.cells[squares.square_of(frame.cell(places[spectrum]), frame)] - 1;
        float* sum = &tier.sums[file][square * (tier.features.size() + 1)];
        for (const std::size_t feature : tier.features)
          *sum++ += static_cast<float>(values[feature]);
        ++*sum;
      }
    }
  });
}

/// The scale ends at the 99th percentile of what is not 0, so that a hot pixel does not darken the rest.
SlideIon ion_of(const IonTier& tier, std::size_t at) {
  const std::size_t width = tier.features.size() + 1;
  std::vector<std::vector<float>> means;
  std::vector<float> lit;
  for (const std::vector<float>& sums : tier.sums) {
    std::vector<float>& own = means.emplace_back();
    for (std::size_t first = 0; first < sums.size(); first += width) {
      if (own.emplace_back(sums[first + at] / std::max(sums[first + width - 1], 1.0F)) > 0)
        lit.push_back(own.back());
    }
  }
  const double top = lit.empty() ? 1 : io::quantile_of(lit, 0.99);
  SlideIon ion{tier.features[at], tier.squares.front().step};
  for (const std::vector<float>& own : means)
    std::ranges::transform(own, ion.levels.emplace_back(own.size()).begin(), [&](float mean) {
      return mean > 0 ? static_cast<std::uint8_t>(255 * std::min(1.0, mean / top)) : 0;
    });
  return ion;
}

}  // namespace

std::vector<SlideIon> slide_ions(const slide::SlideSet& set, const features::PixelSource& pixels) {
  const std::vector<std::size_t> order = features_by_interest(set, pixels);
  std::vector<IonTier> tiers;
  for (std::span<const std::size_t> left = order; !left.empty() && tiers.size() < kIonSteps.size();) {
    IonTier tier;
    std::size_t squares = 0;
    for (const slide::FoundSlide& found : set.slides)
      squares += tier.squares.emplace_back(found.slide.tissue.measured, kIonSteps.at(tiers.size())).count;
    const std::size_t taken = std::min(left.size(), kLevelsOfAStep / squares);
    tier.features.assign(left.begin(), left.begin() + static_cast<std::ptrdiff_t>(taken));
    left = left.subspan(taken);
    for (const Squares& own : tier.squares)
      tier.sums.emplace_back(own.count * (taken + 1));
    tiers.push_back(std::move(tier));
  }
  for (std::size_t file = 0; file < set.slides.size(); ++file)
    sum_squares(tiers, pixels, file, set.slides[file].slide.tissue.measured.frame);
  std::vector<SlideIon> ions;
  for (const IonTier& tier : tiers) {
    const std::size_t first = ions.size();
    ions.resize(first + tier.features.size());
    io::for_each_index(tier.features.size(), [&](std::size_t at) { ions[first + at] = ion_of(tier, at); });
  }
  std::ranges::sort(ions, {}, &SlideIon::feature);
  return ions;
}

}  // namespace multipfa::report
