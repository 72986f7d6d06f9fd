#include "fit/align/cohort_alignment.h"

#include <algorithm>
#include <cmath>

#include "calibrate/file_calibration.h"
#include "calibrate/lock_masses.h"
#include "fit/align/landmarks.h"
#include "multipfa/io/error.h"
#include "multipfa/io/parallel.h"
#include "multipfa/io/quantile.h"
#include "sampling.h"

namespace multipfa::features {
namespace {

/// The peaks of one spectrum of each tile, or of several where those are few.
struct SampledPeaks {
  /// Enough to show what is usual.
  PeakLists usual;
  /// Of all further tiles, only what they are aligned by, and how many peaks each had.
  PeakLists anchors;
  std::vector<std::size_t> counts;
};

SampledPeaks sampled_peaks(const CohortSample& sample) {
  // More would steady the landmarks a little, and take longer to match.
  constexpr std::size_t kSpectra = 64;
  // These only measure mass errors, which the tallest show best.
  constexpr std::size_t kMostPeaks = 2000;
  const std::size_t usual = sample.usual_slots(kSpectra);
  std::vector<std::optional<std::pair<std::vector<signal::Peak>, std::size_t>>> lists(
      std::max(usual, sample.tiles()));
  sample.visit(lists.size(), [&](std::size_t slot, const PreparedSpectrum& prepared) {
    lists[slot] = {slot < usual
                       ? signal::tallest_peaks({prepared.peaks.begin(), prepared.peaks.end()}, kMostPeaks)
                       : signal::anchor_peaks(prepared.peaks),
                   prepared.peaks.size()};
  });
  SampledPeaks sampled;
  for (std::size_t slot = 0; slot < lists.size(); ++slot) {
    if (auto& list = lists[slot]) {
      (slot < usual ? sampled.usual : sampled.anchors).push_back(std::move(list->first));
      if (slot >= usual)
        sampled.counts.push_back(list->second);
    }
  }
  return sampled;
}

/// Keeps the range to what every spectrum measured, wherever it was moved from, and to all that they hold.
signal::Interval followed_range(const MassRange& range, const std::vector<MassShift>& shifts) {
  const auto moved = [&](double mz) {
    signal::Interval reached{HUGE_VAL, -HUGE_VAL};
    for (const MassShift& shift : shifts) {
      const double place = mz - signal::shift_at(shift, mz);
      reached = {std::min(reached.low, place), std::max(reached.high, place)};
    }
    return reached;
  };
  const signal::Interval low = moved(range.low);
  const signal::Interval high = moved(range.high);
  const signal::Interval followed{
      range.low_is_edge ? low.high : std::max(std::min(low.low, range.low), range.allowed.low),
      range.high_is_edge ? high.low : std::min(std::max(high.high, range.high), range.allowed.high)};
  return !shifts.empty() && followed.low < followed.high ? followed : signal::Interval{range.low, range.high};
}

/// Bins hold all of a spectrum, which trimming its ends for a drift within their width would spoil for
/// nothing.
bool moves_noticeably(const std::vector<MassShift>& shifts, const SpectrumTraits& traits,
                      const signal::Landmarks& landmarks) {
  const double mz = landmarks.mz[landmarks.mz.size() / 2];
  std::vector<double> sizes(shifts.size());
  std::ranges::transform(shifts, sizes.begin(),
                         [&](const MassShift& shift) { return std::abs(signal::shift_at(shift, mz)); });
  return !sizes.empty() &&
         io::quantile_of(sizes, 0.95) > std::max(traits.peak_width.at(mz) / 4, 4 * landmarks.precision * mz);
}

/// The spectra of a sample that could be moved onto the landmarks.
struct MovedSample {
  PeakLists peaks;
  std::vector<MassShift> shifts;
};

/// Only the first `whole` lists hold all their peaks.
MovedSample moved_sample(const PeakLists& lists, std::size_t whole, const signal::Landmarks& landmarks) {
  std::vector<MassShift> shifts(lists.size());
  io::for_each_index(lists.size(), [&](std::size_t i) {
    if (const auto warp = signal::fit_warp(signal::anchor_peaks(lists[i]), landmarks, signal::kFarthestPair))
      shifts[i] = warp->curve();
  });
  MovedSample moved;
  for (std::size_t i = 0; i < lists.size(); ++i) {
    if (!shifts[i].mz.empty()) {
      if (i < whole || moved.peaks.size() < 2)
        moved.peaks.push_back(corrected(lists[i], shifts[i]));
      moved.shifts.push_back(std::move(shifts[i]));
    }
  }
  return moved;
}

/// In ppm.
double farthest_at(const std::vector<double>& masses, const std::vector<MassShift>& shifts) {
  double farthest = 0;
  for (const MassShift& shift : shifts) {
    for (const double mass : masses)
      farthest = std::max(farthest, 1e6 * std::abs(signal::shift_at(shift, mass)) / mass);
  }
  return farthest;
}

std::vector<Calibration> sample_calibrations(const spectra::Cohort& cohort,
                                             const labels::Assignment& assignment, const Recipe& recipe,
                                             const Locks& locks) {
  // Applying the model calibrates each file again, and warns then.
  io::Log unheard;
  std::vector<Calibration> calibrations(cohort.size());
  io::for_each_index(cohort.size(), [&](std::size_t file) {
    if (has_labelled_spectra(assignment, file))
      calibrations[file] = mass_calibration(*cohort[file], assignment.group_of[file], recipe, locks, unheard);
  });
  return calibrations;
}

/// Each file is moved to the lock masses on its own.
CohortAlignment locked_by_file(const CohortSample& sample, Recipe recipe,
                               std::vector<Calibration> calibrations, const MassRange& range,
                               SpectrumTraits traits) {
  std::vector<MassShift> shifts;
  double tolerance = 0;
  for (const Calibration& calibration : calibrations) {
    if (!calibration.lock.mz.empty())
      shifts.push_back(calibration.lock);
    tolerance = std::max(tolerance, calibration.lock_tolerance);
  }
  if (recipe.steps.mend_axes)
    recipe.range = followed_range(range, shifts);
  CohortSample moved = sample.through(std::move(recipe), std::move(calibrations));
  const SpectrumTraits locked = inspect_spectra(moved);
  traits.peaks = locked.peaks;
  traits.files = locked.files;
  traits.scatter = locked.scatter;
  traits.errors = mass_errors(locked.peaks, 1e-6 * tolerance * 4);
  return {std::move(moved), std::move(traits)};
}

}  // namespace

CohortAlignment choose_alignment(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                                 const FeatureOptions& options, const MassRange& range,
                                 const CohortSample& sample, SpectrumTraits traits, io::Log& log) {
  Recipe recipe = sample.recipe();
  Steps& steps = recipe.steps;
  const bool finds_peaks = traits.type == spectra::SpectrumType::Centroid || recipe.peak_width.at_1000 > 0;
  auto [lists, anchors, counts] =
      finds_peaks && !options.all_steps_off() ? sampled_peaks(sample) : SampledPeaks();
  for (const StepKind& kind : step_kinds()) {
    if (kind.fit != nullptr)
      kind.fit(lists, options, steps);
  }
  std::erase_if(lists, [&](const auto& peaks) { return peaks.size() < steps.least_peaks; });
  const std::size_t whole = lists.size();
  for (std::size_t i = 0; i < anchors.size(); ++i) {
    if (counts[i] >= steps.least_peaks)
      lists.push_back(std::move(anchors[i]));
  }
  if (options.align != Switch::Off && recipe.mode != Mode::Native)
    steps.landmarks = find_landmarks(lists, recipe.peak_width);
  MovedSample moved = moved_sample(lists, whole, steps.landmarks);
  if (steps.aligns() && recipe.mode == Mode::Bins && options.align == Switch::Auto &&
      options.lock_masses.empty() && !moves_noticeably(moved.shifts, traits, steps.landmarks))
    steps.landmarks = {};
  if (steps.aligns()) {
    steps.scale_error =
        lock_curve_of_cohort(moved.peaks, recipe.peak_width, farthest_at(options.lock_masses, moved.shifts),
                             options, *sample.files().front(), log);
    for (MassShift& shift : moved.shifts)
      shift = signal::followed_by(std::move(shift), steps.scale_error);
    recipe.range = followed_range(range, moved.shifts);
    traits.scatter = 0;
    traits.errors =
        mass_errors(moved.peaks, std::min(30 * steps.landmarks.precision, signal::kFarthestPair / 2));
  } else if (options.align == Switch::On) {
    throw io::Error(
        io::ErrorKind::Incompatible,
        "`align` is on, but the spectra share too few clear peaks to be aligned. Set it to auto or off.");
  }
  std::vector<Calibration> calibrations =
      sample_calibrations(cohort, assignment, recipe, {sorted_lock_masses(options), options.lock_tolerance});
  if (!steps.aligns() && !options.lock_masses.empty())
    return locked_by_file(sample, std::move(recipe), std::move(calibrations), range, std::move(traits));
  return {sample.through(std::move(recipe), std::move(calibrations)), std::move(traits)};
}

}  // namespace multipfa::features
