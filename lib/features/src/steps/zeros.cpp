// Gives a profile that was stored without its zeros the feet of its peaks back.

#include "multipfa/signal/axis_steps.h"
#include "steps/step.h"

namespace multipfa::features {
namespace {

class ZeroRestoring final : public Step {
 public:
  void apply(PreparedSpectrum& prepared) override {
    if (prepared.spectrum.type != spectra::SpectrumType::Profile)
      return;
    signal::restore_zeros(prepared.spectrum, mz_, intensity_);
    prepared.spectrum = {mz_, std::span<const double>(intensity_)};
  }

 private:
  std::vector<double> mz_;
  std::vector<double> intensity_;
};

}  // namespace

std::unique_ptr<Step> zeros_step(const StepContext& context) {
  const bool native = (context.plan != nullptr ? context.plan->mode : context.options.mode) == Mode::Native;
  return context.steps().mend_axes && context.file.has_gaps && !native ? std::make_unique<ZeroRestoring>()
                                                                       : nullptr;
}

}  // namespace multipfa::features
