// Corrects m/z by the file's curve, then by the median error of the spectrum's own lock peaks.

#include <algorithm>
#include <vector>

#include "apply/step.h"
#include "calibrate/lock_masses.h"
#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

class LockCorrection final : public Step {
 public:
  explicit LockCorrection(const Calibration& calibration) : calibration_(calibration) {}

  void apply(PreparedSpectrum& prepared) override {
    spectra::Spectrum& spectrum = prepared.spectrum;
    const MassShift& curve = calibration_.lock;
    std::vector<double> ratios;
    for (std::size_t node = 1; node + 1 < curve.mz.size(); ++node) {
      if (const auto peak = peak_near(spectrum, curve.mz[node], calibration_.lock_tolerance))
        ratios.push_back(curve.mz[node] / peak->mz);
    }
    prepared.missed_locks = ratios.empty();
    const double ratio = prepared.missed_locks ? 1 : io::median_of(ratios);
    mz_.resize(spectrum.mz.size());
    for (std::size_t i = 0; i < mz_.size(); ++i) {
      const double mz = spectrum.mz[i] * ratio;
      mz_[i] = mz - signal::shift_at(curve, mz);
      // Rounding must not make the axis fall.
      if (i > 0)
        mz_[i] = std::max(mz_[i], mz_[i - 1]);
    }
    spectrum.mz = mz_;
    spectrum.axis_id = 0;
  }

 private:
  const Calibration& calibration_;
  std::vector<double> mz_;
};

std::unique_ptr<Step> make_lock_correction(const StepContext& context) {
  return context.calibration.lock.mz.empty() ? nullptr
                                             : std::make_unique<LockCorrection>(context.calibration);
}

std::string describe_locks(const FeatureModel& model) {
  std::vector<std::string> masses;
  for (const double mass : model.plan().lock_masses)
    masses.push_back(io::concat(mass));
  return masses.empty() ? "" : "Spectra were recalibrated on m/z " + io::listed(masses, masses.size()) + ".";
}

}  // namespace

StepKind lock_step() {
  return {.make = make_lock_correction, .describe = describe_locks};
}

}  // namespace multipfa::features
