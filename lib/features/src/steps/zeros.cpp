// Gives a profile that was stored without its zeros the feet of its peaks back.

#include "multipfa/signal/axis_steps.h"
#include "steps/step.h"

namespace multipfa::features {
namespace {

class ZeroRestoring final : public Step {
 public:
  explicit ZeroRestoring(bool beyond_ends) : beyond_ends_(beyond_ends) {}

  void apply(PreparedSpectrum& prepared) override {
    if (prepared.spectrum.type != spectra::SpectrumType::Profile)
      return;
    signal::restore_zeros(prepared.spectrum, beyond_ends_, mz_, intensity_);
    prepared.spectrum = {mz_, std::span<const double>(intensity_)};
  }

 private:
  bool beyond_ends_;
  std::vector<double> mz_;
  std::vector<double> intensity_;
};

}  // namespace

std::unique_ptr<Step> zeros_step(const StepContext& context) {
  const Mode mode = context.plan != nullptr ? context.plan->mode : context.options.mode;
  if (!context.steps().mend_axes || !context.file.has_gaps || mode == Mode::Native)
    return nullptr;
  // Bins end at the outermost points, which must not be spread beyond them.
  return std::make_unique<ZeroRestoring>(mode != Mode::Bins);
}

}  // namespace multipfa::features
