#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "multipfa/features/views.h"

namespace multipfa::pixels {

/// The most values that KeptPixels holds: 64 MB.
inline constexpr std::size_t kMostKeptValues = std::size_t{1} << 24;

/// Another source's pixels, of which it remembers some as a pass goes by. The rest are read from that source.
class KeptPixels final : public features::PixelSource, public features::PixelSink {
 public:
  /// Keeps as many of `places`, which are in rising order, as fit. `source` must outlive it.
  KeptPixels(const features::PixelSource& source, std::vector<features::PixelPlace> places);

  std::unique_ptr<Part> part() override;

  const features::FeatureModel& model() const override { return source_.model(); }
  const spectra::Cohort& cohort() const override { return source_.cohort(); }
  const features::Calibration& calibration(std::size_t file) const override {
    return source_.calibration(file);
  }
  const std::vector<double>& axis(features::View view) const override { return source_.axis(view); }
  bool has_spectrum(std::size_t file, std::size_t spectrum) const override {
    return source_.has_spectrum(file, spectrum);
  }
  std::unique_ptr<features::PixelReader> reader(features::View view, std::size_t file) const override;

 private:
  class Keeper;
  class Reader;
  struct Kept {
    bool was_seen = false;
    features::PixelResult result;
    std::vector<float> values;
  };

  /// The size of `places_` where it is none of them.
  std::size_t slot_of(features::PixelPlace place) const;

  const features::PixelSource& source_;
  std::vector<features::PixelPlace> places_;
  std::vector<Kept> kept_;
};

}  // namespace multipfa::pixels
