#include "fit/windows/choose_windows.h"

#include <algorithm>
#include <cmath>

#include "calibrate/peptide_shift.h"
#include "fit/inspect/mass_errors.h"
#include "fit/peaks/cohort_peaks.h"
#include "fit/peaks/touching_isotopes.h"
#include "fit/windows/list_windows.h"
#include "fit/windows/peak_windows.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/signal/baseline.h"
#include "multipfa/signal/masses.h"

namespace multipfa::features {
namespace {

/// In Da: the paper's window, which holds nearly every peptide of its nominal mass.
constexpr double kPeptideWidth = 0.4;

/// The width that the user gave, or else `chosen`.
Width given_or(const FeatureOptions& options, Width chosen) {
  return options.width ? Width{*options.width, options.unit} : chosen;
}

std::vector<Window> nominal_windows(signal::Interval range, Width width, const SpectrumTraits& traits,
                                    const FeatureOptions& options) {
  // Where the data end the range, a profile must hold the whole window after any usual drift, while
  // centroids end inside their outermost window.
  const auto margin = [&](double mz, bool asked) {
    if (traits.type == spectra::SpectrumType::Centroid)
      return asked ? 0 : -signal::kPeptideSpacing / 2;
    return asked ? 0 : width.at(mz) / 2 + 0.3;
  };
  const bool low_asked = options.mz_min && *options.mz_min > range.low - 0.1;
  const bool high_asked = options.mz_max && *options.mz_max < range.high + 0.1;
  return peptide_windows(
      {range.low + margin(range.low, low_asked), range.high - margin(range.high, high_asked)}, width);
}

/// About one peak to a bin, to two digits, and not so many bins that most are noise.
Width usual_bin_width(signal::Interval range, const SpectrumTraits& traits, WidthUnit unit) {
  const double middle = (range.low + range.high) / 2;
  const double length = range.high - range.low;
  const double reach = traits.reach(middle);
  const double peak = traits.type == spectra::SpectrumType::Centroid ? 2 * reach : reach;
  const double daltons = std::max({peak > 0 ? peak : length / 2000, length / 100'000, 1e-6 * middle});
  const double value = unit == WidthUnit::Ppm ? 1e6 * daltons / middle : daltons;
  const double scale = std::pow(10.0, 1 - std::floor(std::log10(value)));
  return {std::round(value * scale) / scale, unit};
}

std::vector<Window> shared_axis_windows(signal::Interval range, const SpectrumTraits& traits) {
  if (traits.shared_axis.empty())
    throw io::Error(io::ErrorKind::Incompatible,
                    "the spectra have different m/z values, but `mode` native needs one shared axis. "
                    "Use the mode peaks or bins.");
  return native_windows(traits.shared_axis, traits.type, range);
}

/// Half of the width that the user gave, or else what the peaks need.
Reach window_reach(Width given, Mode mode, const SpectrumTraits& traits) {
  if (given.value > 0)
    return [given](double mz) { return given.at(mz) / 2; };
  return [&traits, mode](double mz) {
    const double reach = traits.reach(mz);
    if (reach <= 0)
      throw io::Error(io::ErrorKind::MissingParameter,
                      std::string("the spectra have no clear peaks to take a window width from. ") +
                          (mode == Mode::List ? "Give `width`." : "Use `mode` bins."));
    return reach;
  };
}

/// The outermost peak of a list needs its whole window.
signal::Interval with_outer_windows(signal::Interval range, const MassRange& pruned, const Reach& reach) {
  return {
      pruned.low_is_edge ? range.low : std::max(range.low - 2 * reach(range.low), pruned.allowed.low),
      pruned.high_is_edge ? range.high : std::min(range.high + 2 * reach(range.high), pruned.allowed.high)};
}

bool wants_baseline(Mode mode, const FeatureOptions& options) {
  return options.remove_baseline == Switch::On ||
         (options.remove_baseline == Switch::Auto && mode != Mode::Bins && mode != Mode::Native);
}

std::vector<signal::Interval> baseline_stretches(const CohortPeaks& cohort, std::span<const Window> listed,
                                                 const PeakWidth& peak_width, const FeatureOptions& options) {
  std::vector<double> taken(cohort.peaks.size());
  std::ranges::transform(cohort.peaks, taken.begin(), &Crowd::mz);
  for (const Window& window : listed)
    taken.push_back(window.mz);
  std::vector<signal::Interval> quiet = signal::quiet_stretches(cohort.mz, cohort.mean, taken, peak_width);
  if (quiet.empty() && options.remove_baseline == Switch::On && peak_width.at_1000 == 0 &&
      cohort.peaks.empty())
    throw io::Error(
        io::ErrorKind::Incompatible,
        "`remove_baseline` is on, but no spectrum has clear peaks to tell it from. Set it to auto or off.");
  return quiet;
}

/// A peptide that the sample missed must not pass for baseline, and it can only lie near its nominal mass.
std::vector<signal::Interval> between_nominal_masses(const std::vector<signal::Interval>& quiet,
                                                     const MassShift& shift) {
  std::vector<signal::Interval> kept;
  for (const signal::Interval& stretch : quiet) {
    const double offset = signal::shift_at(shift, stretch.low);
    const auto first = static_cast<std::int64_t>((stretch.low - offset) / signal::kPeptideSpacing);
    for (std::int64_t mass = first;; ++mass) {
      const double centre = static_cast<double>(mass) * signal::kPeptideSpacing + offset;
      if (centre >= stretch.high)
        break;
      const signal::Interval part{
          std::max(stretch.low, centre + kPeptideWidth / 2),
          std::min(stretch.high, centre + signal::kPeptideSpacing - kPeptideWidth / 2)};
      if (part.low < part.high)
        kept.push_back(part);
    }
  }
  return kept;
}

/// Aligned spectra share one distance from the peptide mass rule.
MassShift shared_peptide_shift(const std::vector<Crowd>& found, signal::Interval range) {
  std::vector<signal::Peak> peaks;
  peaks.reserve(found.size());
  for (const Crowd& peak : found) {
    if (range.low <= peak.mz && peak.mz <= range.high)
      peaks.push_back({peak.mz, peak.height});
  }
  return peptide_shift(peaks, range);
}

void choose_for_mode(WindowChoice& choice, const CohortSample& sample, const SpectrumTraits& traits,
                     const MassRange& range, const FeatureOptions& options, io::Log& log) {
  const Mode mode = sample.recipe().mode;
  const bool aligns = sample.recipe().steps.aligns();
  const bool has_own_widths = mode == Mode::Peaks || mode == Mode::List;
  choice.width = given_or(options, {});
  const Reach reach =
      has_own_widths ? window_reach(choice.width, mode, traits) : [&](double mz) { return traits.reach(mz); };
  const bool is_profile = traits.type == spectra::SpectrumType::Profile;
  if (mode == Mode::Peaks && is_profile && choice.peak_width.at_1000 == 0)
    choice.peak_width = {reach(1000), choice.width.unit == WidthUnit::Ppm ? 1.0 : 0.0};
  const bool has_peaks = is_profile ? choice.peak_width.at_1000 > 0 : !traits.peaks.empty();
  const bool needs_peaks = wants_baseline(mode, options) || (mode == Mode::Peptide && aligns);
  const CohortPeaks cohort = mode == Mode::Peaks || (has_peaks && needs_peaks)
                                 ? find_cohort_peaks(sample, traits, {choice.range, choice.peak_width}, reach,
                                                     options.signal_to_noise)
                                 : CohortPeaks();
  const std::vector<Crowd> tops =
      mode == Mode::Peptide ? with_isotopes_parted(cohort, choice.peak_width) : cohort.peaks;
  if (mode == Mode::Peptide) {
    choice.width = given_or(options, {kPeptideWidth, WidthUnit::Dalton});
    choice.windows = nominal_windows(choice.range, choice.width, traits, options);
    choice.peptide_shift = aligns ? shared_peptide_shift(tops, choice.range) : MassShift();
  } else if (mode == Mode::Bins) {
    choice.width = given_or(options, usual_bin_width(choice.range, traits, options.unit));
    choice.windows = bin_windows(choice.range, choice.width);
  } else if (mode == Mode::Native) {
    choice.windows = shared_axis_windows(choice.range, traits);
  } else if (mode == Mode::Peaks) {
    choice.range = with_outer_windows(choice.range, range, reach);
    choice.windows = peak_windows(cohort.peaks, reach, choice.range, choice.peak_width, !options.width);
    if (choice.windows.empty())
      throw io::Error(
          io::ErrorKind::Incompatible,
          io::concat("no peak between m/z ", choice.range.low, " and ", choice.range.high,
                     " recurs in the spectra. Use `mode` bins, which needs no peaks. If there are faint or "
                     "scattered ones, a lower `signal_to_noise` or a larger `width` may find them."));
  } else {
    choice.windows = list_windows(options.mass_list, reach, options.width.has_value(), range, log);
  }
  if (mode == Mode::Peptide || mode == Mode::List)
    name_measured_peaks(choice.windows, tops, choice.peptide_shift);
  if (wants_baseline(mode, options))
    choice.quiet = baseline_stretches(cohort, mode == Mode::List ? choice.windows : std::span<const Window>(),
                                      choice.peak_width, options);
  if (mode == Mode::Peptide && !choice.quiet.empty())
    choice.quiet = between_nominal_masses(
        choice.quiet, aligns ? choice.peptide_shift : shared_peptide_shift(tops, choice.range));
}

/// Keeps rounding noise, as in 1001.4954949999999, out of the tables. The ends of the range stay exact.
void round_windows(WindowChoice& choice) {
  const auto round = [&](double& mz) {
    if (mz > 1 && mz > choice.range.low + 1e-6 && mz < choice.range.high - 1e-6)
      mz = std::round(mz * 1e7) / 1e7;
  };
  for (Window& window : choice.windows) {
    round(window.mz);
    round(window.low);
    round(window.high);
  }
}

}  // namespace

WindowChoice choose_windows(const CohortSample& sample, const SpectrumTraits& traits, const MassRange& range,
                            const FeatureOptions& options, io::Log& log) {
  const Recipe& recipe = sample.recipe();
  WindowChoice choice{recipe.range.value_or(range), recipe.peak_width};
  choose_for_mode(choice, sample, traits, range, options, log);
  if (choice.windows.empty())
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat("the mass range is empty: m/z ", range.low, " to ", range.high,
                               " holds no window of the mode ", mode_name(recipe.mode),
                               options.mz_min || options.mz_max ? ". Widen it with `mz_min` and `mz_max`."
                                                                : ". Use `mode` bins."));
  if (recipe.mode != Mode::Native)
    round_windows(choice);
  if (recipe.mode != Mode::Peptide && recipe.mode != Mode::Native && !recipe.steps.aligns())
    warn_of_drift(
        traits.peaks, traits.files,
        [&](double mz) { return choice.width.value > 0 ? choice.width.at(mz) / 2 : traits.reach(mz); }, log);
  return choice;
}

}  // namespace multipfa::features
