#include "calibrate/file_calibration.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "apply/step_chain.h"
#include "apply/steps/standard.h"
#include "calibrate/lock_masses.h"
#include "calibrate/mean_spectrum.h"
#include "calibrate/peptide_shift.h"
#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"
#include "multipfa/signal/mass_shift.h"
#include "sampling.h"

namespace multipfa::features {

namespace {

/// The median of the warps of some spectra; empty where none could be aligned.
MassShift usual_warp(const spectra::SpectrumFile& file, std::span<const std::int32_t> groups,
                     const Recipe& recipe) {
  // Their median has about a third of the error of one. More would slow a study of many files.
  constexpr std::size_t kSpectra = 16;
  const Calibration none;
  PreparedReader reader(file, none, recipe);
  std::vector<signal::Warp> warps;
  for (const std::size_t spectrum : sample_spectra(file.index(), groups, 4 * kSpectra)) {
    if (const PreparedSpectrum prepared = reader.prepare(spectrum); prepared.warp)
      warps.push_back(*prepared.warp);
    if (warps.size() == kSpectra)
      break;
  }
  if (warps.empty())
    return {};
  signal::Warp usual = warps.front();
  std::vector<double> values(warps.size());
  for (const auto term : {&signal::Warp::constant, &signal::Warp::offset, &signal::Warp::bend}) {
    std::ranges::transform(warps, values.begin(), term);
    usual.*term = io::median_of(values);
  }
  return usual.curve();
}

/// The paper's analysis calibrates on all of a file.
std::span<const std::int32_t> deciding_groups(std::span<const std::int32_t> groups, const Steps& steps) {
  return steps.mend_axes ? groups : groups.first(0);
}

}  // namespace

Calibration mass_calibration(const spectra::SpectrumFile& file, std::span<const std::int32_t> groups,
                             const Recipe& recipe, const Locks& locks, io::Log& log) {
  if (!recipe.steps.aligns())
    return lock_calibration(file, deciding_groups(groups, recipe.steps), locks, log);
  Calibration calibration;
  calibration.alignment = usual_warp(file, groups, recipe);
  return calibration;
}

Calibration calibrate(const FeatureModel& model, const spectra::SpectrumFile& file,
                      std::span<const std::int32_t> groups, io::Log& log) {
  // In Da. At 0.5 a peak is as near to the next nominal mass.
  constexpr double kDoubtfulShift = 0.35;
  const Plan& plan = model.plan();
  require_standard_in_range(file.index(), model.options());
  Calibration calibration = mass_calibration(file, groups, recipe_of(model),
                                             {plan.lock_masses, model.options().lock_tolerance}, log);
  if (plan.mode != Mode::Peptide)
    return calibration;
  if (plan.steps.aligns()) {
    calibration.peptide = plan.steps.peptide_shift;
  } else {
    const Recipe whole{.steps = {.mend_axes = plan.steps.mend_axes}, .min_tic = model.options().min_tic};
    PreparedReader reader(file, calibration, whole);
    const signal::Interval range{plan.mz_min, plan.mz_max};
    const auto sample = calibration_sample(file.index(), deciding_groups(groups, plan.steps));
    calibration.peptide = peptide_shift(mean_spectrum_peaks(reader, sample, range), range);
  }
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
  const MassShift moved = plan.steps.aligns()
                              ? signal::followed_by(calibration.alignment, plan.steps.scale_error)
                              : calibration.lock;
  MassShift total = calibration.peptide;
  if (total.mz.empty() && !moved.mz.empty()) {
    total.mz = {plan.mz_min};
    for (const double mz : moved.mz) {
      if (plan.mz_min < mz && mz < plan.mz_max)
        total.mz.push_back(mz);
    }
    total.mz.push_back(plan.mz_max);
    total.shift.resize(total.mz.size());
  }
  for (std::size_t node = 0; node < total.mz.size(); ++node)
    total.shift[node] += signal::shift_at(moved, total.mz[node]);
  return total;
}

void warn_of_drift_by_class(const std::vector<FileQuality>& files, const labels::Assignment& assignment,
                            const Plan& plan, io::Log& log) {
  // In Da: an eighth of the usual window.
  constexpr double kNoticeable = 0.05;
  struct Sum {
    double shift = 0;
    double spectra = 0;
  };
  if (plan.mode != Mode::Peptide || plan.steps.aligns())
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
