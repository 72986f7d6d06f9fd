#include "multipfa/features/plan.h"

#include <algorithm>
#include <cmath>

#include "calibrate/cohort_alignment.h"
#include "calibrate/lock_masses.h"
#include "calibrate/peptide_shift.h"
#include "inspect/auto_mode.h"
#include "inspect/mass_errors.h"
#include "inspect/mass_range.h"
#include "inspect/spectrum_traits.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/signal/baseline.h"
#include "multipfa/signal/masses.h"
#include "windows/cohort_peaks.h"
#include "windows/grids.h"
#include "windows/list_windows.h"
#include "windows/peak_windows.h"
#include "windows/stored_plan.h"

namespace multipfa::features {
namespace {

/// The same spectra with each file as a unit.
labels::Assignment by_file(const labels::Assignment& assignment) {
  labels::Assignment files;
  files.groups.resize(assignment.group_of.size());
  files.group_of = assignment.group_of;
  for (std::int32_t file = 0; file < std::ssize(files.groups); ++file) {
    for (std::int32_t& group : files.group_of[file])
      group = group == labels::Assignment::kNoGroup ? group : file;
  }
  return files;
}

/// The width that the user gave, or else `chosen`; the plan records it.
Width settle_width(Plan& plan, const FeatureOptions& options, Width chosen) {
  const Width width = options.width ? Width{*options.width, options.unit} : chosen;
  plan.width = width.value;
  plan.unit = width.unit;
  return width;
}

void plan_peptides(Plan& plan, const SpectrumTraits& traits, const FeatureOptions& options) {
  const Width width = settle_width(plan, options, {0.4, WidthUnit::Dalton});
  // Where the data end the range, a profile must hold the whole window after any usual drift, while
  // centroids end inside their outermost window.
  const auto margin = [&](double mz, bool asked) {
    if (traits.type == spectra::SpectrumType::Centroid)
      return asked ? 0 : -signal::kPeptideSpacing / 2;
    return asked ? 0 : width.at(mz) / 2 + 0.3;
  };
  const bool low_asked = options.mz_min && *options.mz_min > plan.mz_min - 0.1;
  const bool high_asked = options.mz_max && *options.mz_max < plan.mz_max + 0.1;
  plan.windows = peptide_windows(
      {plan.mz_min + margin(plan.mz_min, low_asked), plan.mz_max - margin(plan.mz_max, high_asked)}, width);
}

/// About one peak to a bin, to two digits, and not so many bins that most are noise.
Width usual_bin_width(const Plan& plan, const SpectrumTraits& traits, WidthUnit unit) {
  const double middle = (plan.mz_min + plan.mz_max) / 2;
  const double length = plan.mz_max - plan.mz_min;
  const double reach = traits.reach(middle);
  const double peak = traits.type == spectra::SpectrumType::Centroid ? 2 * reach : reach;
  const double daltons = std::max({peak > 0 ? peak : length / 2000, length / 100'000, 1e-6 * middle});
  const double value = unit == WidthUnit::Ppm ? 1e6 * daltons / middle : daltons;
  const double scale = std::pow(10.0, 1 - std::floor(std::log10(value)));
  return {std::round(value * scale) / scale, unit};
}

void plan_native(Plan& plan, const SpectrumTraits& traits) {
  if (traits.shared_axis.empty())
    throw io::Error(io::ErrorKind::Incompatible,
                    "the spectra have different m/z values, but `mode` native needs one shared axis. "
                    "Use the mode peaks or bins.");
  plan.windows = native_windows(traits.shared_axis, traits.type, {plan.mz_min, plan.mz_max});
}

Reach window_reach(Plan& plan, const SpectrumTraits& traits, const FeatureOptions& options) {
  if (options.width)
    return [width = settle_width(plan, options, {})](double mz) { return width.at(mz) / 2; };
  return [&traits](double mz) {
    const double reach = traits.reach(mz);
    if (reach <= 0)
      throw io::Error(io::ErrorKind::MissingParameter,
                      "the spectra have no clear peaks to take a window width from. Give `width`.");
    return reach;
  };
}

void plan_peaks(Plan& plan, const CohortPeaks& cohort, const MassRange& range, const Reach& reach) {
  // The outermost peak of a list needs its whole window.
  if (!range.low_is_edge)
    plan.mz_min = std::max(plan.mz_min - 2 * reach(plan.mz_min), range.allowed.low);
  if (!range.high_is_edge)
    plan.mz_max = std::min(plan.mz_max + 2 * reach(plan.mz_max), range.allowed.high);
  plan.windows = peak_windows(cohort.peaks, reach, plan);
  if (plan.windows.empty())
    throw io::Error(io::ErrorKind::Incompatible,
                    io::concat("no peak between m/z ", plan.mz_min, " and ", plan.mz_max,
                               " recurs in the spectra. Lower `signal_to_noise`, give a larger `width`, or "
                               "use `mode` bins."));
}

bool wants_baseline(const Plan& plan, const FeatureOptions& options) {
  return options.remove_baseline == Switch::On ||
         (options.remove_baseline == Switch::Auto && plan.mode != Mode::Bins && plan.mode != Mode::Native);
}

void plan_baseline(Plan& plan, const CohortPeaks& cohort, const FeatureOptions& options) {
  std::vector<double> taken(cohort.peaks.size());
  std::ranges::transform(cohort.peaks, taken.begin(), &Crowd::mz);
  for (const Window& window : plan.mode == Mode::List ? plan.windows : std::vector<Window>())
    taken.push_back(window.mz);
  plan.steps.quiet = signal::quiet_stretches(cohort.mz, cohort.mean, taken, plan.peak_width);
  if (plan.steps.quiet.empty() && options.remove_baseline == Switch::On && plan.peak_width.at_1000 == 0 &&
      cohort.peaks.empty())
    throw io::Error(
        io::ErrorKind::Incompatible,
        "`remove_baseline` is on, but no spectrum has clear peaks to tell it from. Set it to auto or off.");
}

/// Aligned spectra share one distance from the peptide mass rule.
void plan_peptide_shift(Plan& plan, const CohortPeaks& cohort) {
  std::vector<signal::Peak> peaks;
  peaks.reserve(cohort.peaks.size());
  for (const Crowd& peak : cohort.peaks) {
    if (plan.mz_min <= peak.mz && peak.mz <= plan.mz_max)
      peaks.push_back({peak.mz, peak.height});
  }
  if (plan.steps.aligns())
    plan.steps.peptide_shift = peptide_shift(peaks, {plan.mz_min, plan.mz_max});
}

void plan_mode(Plan& plan, const CohortSample& sample, const SpectrumTraits& traits, const MassRange& range,
               const FeatureOptions& options, io::Log& log) {
  const bool has_own_widths = plan.mode == Mode::Peaks || plan.mode == Mode::List;
  const Reach reach =
      has_own_widths ? window_reach(plan, traits, options) : [&](double mz) { return traits.reach(mz); };
  const bool is_profile = traits.type == spectra::SpectrumType::Profile;
  if (plan.mode == Mode::Peaks && is_profile && plan.peak_width.at_1000 == 0)
    plan.peak_width = {reach(1000), plan.unit == WidthUnit::Ppm ? 1.0 : 0.0};
  const bool has_peaks = is_profile ? plan.peak_width.at_1000 > 0 : !traits.peaks.empty();
  const bool needs_peaks =
      wants_baseline(plan, options) || (plan.mode == Mode::Peptide && plan.steps.aligns());
  const CohortPeaks cohort = plan.mode == Mode::Peaks || (has_peaks && needs_peaks)
                                 ? find_cohort_peaks(sample, traits, plan, reach, options.signal_to_noise)
                                 : CohortPeaks();
  if (plan.mode == Mode::Peptide) {
    plan_peptides(plan, traits, options);
    plan_peptide_shift(plan, cohort);
  } else if (plan.mode == Mode::Bins) {
    plan.windows = bin_windows({plan.mz_min, plan.mz_max},
                               settle_width(plan, options, usual_bin_width(plan, traits, options.unit)));
  } else if (plan.mode == Mode::Native) {
    plan_native(plan, traits);
  } else if (plan.mode == Mode::Peaks) {
    plan_peaks(plan, cohort, range, reach);
  } else {
    plan.windows = list_windows(options.mass_list, reach, options.width.has_value(), range, log);
  }
  if (plan.mode == Mode::Peptide || plan.mode == Mode::List)
    name_measured_peaks(plan.windows, cohort.peaks, plan.steps.peptide_shift);
  if (wants_baseline(plan, options))
    plan_baseline(plan, cohort, options);
}

/// Keeps rounding noise, as in 1001.4954949999999, out of the tables. The ends of the range stay exact.
void round_windows(Plan& plan) {
  const auto round = [&](double& mz) {
    if (mz > 1 && mz > plan.mz_min + 1e-6 && mz < plan.mz_max - 1e-6)
      mz = std::round(mz * 1e7) / 1e7;
  };
  for (Window& window : plan.windows) {
    round(window.mz);
    round(window.low);
    round(window.high);
  }
}

}  // namespace

Plan plan_windows(const spectra::Cohort& cohort, const FeatureOptions& options, io::Log& log) {
  labels::Assignment all;
  for (const auto& file : cohort)
    all.group_of.emplace_back(file->index().size, 0);
  return plan_windows(cohort, by_file(all), options, log);
}

Plan plan_windows(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                  const FeatureOptions& options, io::Log& log) {
  check_options(options);
  if (!options.windows_file.empty())
    return stored_plan(cohort, assignment, options, log);
  const MassRange range = pruned_range(cohort, assignment, options, log);
  // Only the choice of peaks goes by the units, so that windows from a run without labels serve as well.
  CohortSample sample(cohort, by_file(assignment), options);
  SpectrumTraits traits = inspect_spectra(sample);
  if (traits.mixed_types)
    log.warn("mixed_spectrum_types",
             "Some spectra are profiles and others centroids. Their values are not comparable, and will look "
             "like markers if the type goes with the class. Export all files in the same way.");
  const ModeChoice choice = options.mode == Mode::Auto ? choose_mode(traits, options)
                                                       : ModeChoice{options.mode, "It was asked for."};
  Plan plan;
  plan.mode = choice.mode;
  plan.reason = choice.reason;
  plan.mz_min = range.low;
  plan.mz_max = range.high;
  plan.peak_width = traits.peak_width;
  plan.lock_masses = sorted_lock_masses(options);
  plan.steps.opening = false;
  plan.steps.mend_axes = !options.all_steps_off();
  if (plan.steps.mend_axes && plan.mode != Mode::Native)
    plan.steps.axis_steps = traits.axis_steps;
  sample.follow(plan);
  choose_alignment(cohort, assignment, options, range, sample, traits, plan, log);
  plan.calibrations = sample.calibrations();
  if (plan.mode == Mode::Peaks)
    sample.pool_by(assignment);
  plan_mode(plan, sample, traits, range, options, log);
  if (plan.windows.empty())
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat("the mass range is empty: m/z ", range.low, " to ", range.high,
                               " holds no window of the mode ", mode_name(plan.mode),
                               ". Widen it with `mz_min` and `mz_max`."));
  if (plan.mode != Mode::Native)
    round_windows(plan);
  if (plan.mode != Mode::Peptide && plan.mode != Mode::Native && !plan.steps.aligns()) {
    const Width width{plan.width, plan.unit};
    warn_of_drift(
        traits.peaks, traits.files,
        [&](double mz) { return width.value > 0 ? width.at(mz) / 2 : traits.reach(mz); }, log);
  }
  return plan;
}

}  // namespace multipfa::features
