#include "multipfa/features/plan.h"

#include <algorithm>
#include <cmath>

#include "calibrate/lock_masses.h"
#include "inspect/auto_mode.h"
#include "inspect/mass_errors.h"
#include "inspect/mass_range.h"
#include "inspect/spectrum_traits.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/signal/masses.h"
#include "windows/grids.h"
#include "windows/list_windows.h"
#include "windows/peak_windows.h"

namespace multipfa::features {
namespace {

Plan plan_from_file(const spectra::Cohort& cohort, const FeatureOptions& options) {
  Plan plan = read_plan(options.windows_file);
  if (plan.lock_masses != sorted_lock_masses(options))
    throw io::Error(io::ErrorKind::Incompatible, options.windows_file,
                    "these windows were chosen with other lock masses. Give every job the same "
                    "`lock_masses`.");
  if (options.mode != Mode::Auto && options.mode != plan.mode)
    throw io::Error(io::ErrorKind::Incompatible, options.windows_file,
                    "these are windows of the mode " + mode_name(plan.mode) + ", but `mode` asks for " +
                        mode_name(options.mode) + ". Leave out one of the two.");
  require_coverage(cohort, plan);
  return plan;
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

void plan_peaks(Plan& plan, const CohortSample& sample, const SpectrumTraits& traits,
                const FeatureOptions& options) {
  const Reach reach = window_reach(plan, traits, options);
  if (traits.type == spectra::SpectrumType::Profile && plan.peak_width.at_1000 == 0)
    plan.peak_width = {reach(1000), plan.unit == WidthUnit::Ppm ? 1.0 : 0.0};
  plan.windows = shared_peak_windows(sample, plan.peak_width, options.signal_to_noise, reach,
                                     {plan.mz_min, plan.mz_max});
  if (plan.windows.empty())
    throw io::Error(io::ErrorKind::Incompatible,
                    io::concat("no peak between m/z ", plan.mz_min, " and ", plan.mz_max,
                               " recurs in the spectra. Lower `signal_to_noise`, give a larger `width`, or "
                               "use `mode` bins."));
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
  check_options(options);
  if (!options.windows_file.empty())
    return plan_from_file(cohort, options);
  const signal::Interval range = pruned_range(cohort, options, log);
  const CohortSample sample(cohort, options, log);
  const SpectrumTraits traits = inspect_spectra(sample);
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
  plan.calibrations = sample.calibrations();
  if (plan.mode == Mode::Peptide)
    plan_peptides(plan, traits, options);
  else if (plan.mode == Mode::Bins)
    plan.windows =
        bin_windows(range, settle_width(plan, options, usual_bin_width(plan, traits, options.unit)));
  else if (plan.mode == Mode::Native)
    plan_native(plan, traits);
  else if (plan.mode == Mode::Peaks)
    plan_peaks(plan, sample, traits, options);
  else
    plan.windows = list_windows(options.mass_list, window_reach(plan, traits, options),
                                options.width.has_value(), range, log);
  if (plan.windows.empty())
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat("the mass range is empty: m/z ", range.low, " to ", range.high,
                               " holds no window of the mode ", mode_name(plan.mode),
                               ". Widen it with `mz_min` and `mz_max`."));
  if (plan.mode != Mode::Native)
    round_windows(plan);
  if (plan.mode != Mode::Peptide && plan.mode != Mode::Native) {
    const Width width{plan.width, plan.unit};
    warn_of_drift(
        traits, [&](double mz) { return width.value > 0 ? width.at(mz) / 2 : traits.reach(mz); }, log);
  }
  return plan;
}

}  // namespace multipfa::features
