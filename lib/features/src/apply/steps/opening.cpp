// The baseline removal of release 1.0.0. No fit chooses it any more: new windows get that of baseline.cpp. It
// stays because a stored windows file of format 1 must give the matrix that it gave.

#include "multipfa/signal/baseline.h"

#include <vector>

#include "apply/step.h"
#include "apply/step_items.h"

namespace multipfa::features {
namespace {

class Opening final : public Step {
 public:
  explicit Opening(PeakWidth width) : width_(std::move(width)) {}

  void apply(PreparedSpectrum& prepared) override {
    spectra::Spectrum& spectrum = prepared.spectrum;
    if (spectrum.type != spectra::SpectrumType::Profile)
      return;
    std::visit([&](auto raw) { intensity_.assign(raw.begin(), raw.end()); }, spectrum.intensity);
    signal::remove_baseline(spectrum.mz, intensity_, width_);
    spectrum.intensity = std::span<const double>(intensity_);
    prepared.totals = signal::span_totals(spectrum.intensity, prepared.range);
    if (prepared.totals.positive <= 0)
      prepared.left_out = &kEmpty;
  }

 private:
  PeakWidth width_;
  std::vector<double> intensity_;
};

std::unique_ptr<Step> make_opening(const StepContext& context) {
  const Recipe& recipe = context.recipe;
  const bool is_taken = recipe.steps.opening && recipe.mode == Mode::Peaks && recipe.peak_width.at_1000 > 0;
  return is_taken ? std::make_unique<Opening>(recipe.peak_width) : nullptr;
}

}  // namespace

StepKind opening_step() {
  return {.make = make_opening,
          .items = [](StepItems& file, Steps& steps) { file.flag("opening", steps.opening); }};
}

}  // namespace multipfa::features
