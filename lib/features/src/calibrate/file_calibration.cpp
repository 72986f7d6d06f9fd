#include "calibrate/file_calibration.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "calibrate/lock_masses.h"
#include "calibrate/peptide_shift.h"
#include "inspect/sampling.h"
#include "multipfa/io/wording.h"
#include "multipfa/signal/mass_shift.h"
#include "steps/step_chain.h"

namespace multipfa::features {

Calibration calibrate(const spectra::SpectrumFile& file, const Plan& plan, const FeatureOptions& options,
                      io::Log& log) {
  constexpr double kDoubtfulShift = 0.35;
  const auto known = plan.calibrations.find(file.index().path);
  Calibration calibration =
      known != plan.calibrations.end() ? known->second : lock_calibration(file, options, log);
  if (plan.mode != Mode::Peptide)
    return calibration;
  StepChain reader(file, {file.index(), calibration, options});
  calibration.peptide = peptide_shift(reader, calibration_sample(file.index()), {plan.mz_min, plan.mz_max});
  if (calibration.peptide.mz.empty())
    log.tally(
        "no_mass_shift",
        "In some files too few peaks follow the peptide mass rule to measure the drift, so their windows "
        "were not shifted. If these are not peptides with resolved isotopes, use `mode` peaks.",
        file.index().path);
  else if (std::abs(signal::shift_at(calibration.peptide, (plan.mz_min + plan.mz_max) / 2)) > kDoubtfulShift)
    log.tally("large_mass_shift",
              "In some files the peaks lie over 0.35 Da from the peptide mass rule, so their features may be "
              "off by one nominal mass. Recalibrate with `lock_masses`, or use `mode` peaks if "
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
    total.shift[node] += signal::shift_at(calibration.lock, total.mz[node]);
  return total;
}

void warn_of_drift_by_class(const std::vector<FileQuality>& files, const labels::Assignment& assignment,
                            const Plan& plan, io::Log& log) {
  constexpr double kNoticeable = 0.05;
  struct Sum {
    double shift = 0;
    double spectra = 0;
  };
  if (plan.mode != Mode::Peptide)
    return;
  std::map<std::string, Sum> classes;
  for (std::size_t file = 0; file < files.size(); ++file) {
    const double shift = signal::shift_at(files[file].mass_shift, (plan.mz_min + plan.mz_max) / 2);
    for (const std::int32_t group : assignment.group_of[file]) {
      if (group == labels::Assignment::kNoGroup)
        continue;
      Sum& sum = classes[assignment.groups[group].class_name];
      sum = {sum.shift + shift, sum.spectra + 1};
    }
  }
  std::vector<double> means;
  means.reserve(classes.size());
  for (const auto& [name, sum] : classes)
    means.push_back(sum.shift / sum.spectra);
  const double spread = means.empty() ? 0 : std::ranges::max(means) - std::ranges::min(means);
  if (spread > kNoticeable)
    log.warn("drift_follows_class",
             io::concat("The mass drift differs between the classes by ", std::round(100 * spread) / 100,
                        " Da. It was corrected, but differences of a few percent can remain, so doubt "
                        "discoveries with so small a fold change."));
}

}  // namespace multipfa::features
