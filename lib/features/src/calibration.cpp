#include "calibration.h"

#include <cmath>

#include "lock_masses.h"
#include "mass_shift.h"
#include "peptide_shift.h"
#include "sample.h"

namespace multipfa::features {

Calibration calibrate(const spectra::SpectrumFile& file, const Plan& plan, const FeatureOptions& options,
                      io::Log& log) {
  constexpr double kDoubtfulShift = 0.35;
  Calibration calibration = lock_calibration(file, options, log);
  if (plan.mode != Mode::Peptide)
    return calibration;
  LockedReader reader(file, calibration);
  calibration.peptide = peptide_shift(reader, calibration_sample(file.index()), {plan.mz_min, plan.mz_max});
  if (calibration.peptide.mz.empty())
    log.tally(
        "no_mass_shift",
        "In some files too few peaks follow the peptide mass rule to measure the drift, so their windows "
        "were not shifted. If these are not peptides with resolved isotopes, use -resample:mode peaks.",
        file.index().path);
  else if (std::abs(shift_at(calibration.peptide, (plan.mz_min + plan.mz_max) / 2)) > kDoubtfulShift)
    log.tally(
        "large_mass_shift",
        "In some files the peaks lie over 0.35 Da from the peptide mass rule, so their features may be "
        "off by one nominal mass. Recalibrate with -cleanup:lock_masses, or use -resample:mode peaks if "
        "these are not peptides.",
        file.index().path);
  return calibration;
}

MassShift total_shift(const Calibration& calibration, const Plan& plan) {
  MassShift total = calibration.peptide;
  if (total.mz.empty() && !calibration.lock.mz.empty()) {
    total.mz = {plan.mz_min};
    for (const double mz : calibration.lock.mz) {
      if (plan.mz_min < mz && mz < plan.mz_max)
        total.mz.push_back(mz);
    }
    total.mz.push_back(plan.mz_max);
    total.shift.resize(total.mz.size());
  }
  for (std::size_t node = 0; node < total.mz.size(); ++node)
    total.shift[node] += shift_at(calibration.lock, total.mz[node]);
  return total;
}

}  // namespace multipfa::features
