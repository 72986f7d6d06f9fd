#include "calibrate/cohort_alignment.h"

#include <algorithm>
#include <cmath>

#include "calibrate/file_calibration.h"
#include "calibrate/landmarks.h"
#include "calibrate/lock_masses.h"
#include "multipfa/io/error.h"
#include "multipfa/io/parallel.h"
#include "multipfa/io/quantile.h"

namespace multipfa::features {
namespace {

PeakLists sampled_peaks(const CohortSample& sample) {
  constexpr std::size_t kSpectra = 64;
  constexpr std::size_t kMostPeaks = 2000;
  PeakLists lists(sample.slots(kSpectra));
  std::vector<std::uint8_t> filled(lists.size());
  sample.visit(kSpectra, [&](std::size_t slot, const PreparedSpectrum& prepared) {
    lists[slot] = signal::tallest_peaks({prepared.peaks.begin(), prepared.peaks.end()}, kMostPeaks);
    filled[slot] = 1;
  });
  PeakLists kept;
  for (std::size_t slot = 0; slot < lists.size(); ++slot) {
    if (filled[slot] != 0)
      kept.push_back(std::move(lists[slot]));
  }
  return kept;
}

/// Under a thirtieth of what a good spectrum has; 0 where even those have too few to tell.
std::size_t least_peaks(const PeakLists& lists, Switch choice) {
  constexpr double kEnoughToTell = 8;
  std::vector<double> counts(lists.size());
  std::ranges::transform(lists, counts.begin(),
                         [](const auto& peaks) { return static_cast<double>(peaks.size()); });
  const double usual = counts.empty() ? 0 : io::quantile_of(counts, 0.75);
  if (choice == Switch::Off || usual < kEnoughToTell)
    return choice == Switch::On ? 1 : 0;
  return static_cast<std::size_t>(std::clamp(usual / 30, 2.0, 10.0));
}

/// Keeps the range to what every spectrum measured, wherever it was moved from, and to all that they hold.
void follow_shifts(const MassRange& range, const std::vector<MassShift>& shifts, Plan& plan) {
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
  if (!shifts.empty() && followed.low < followed.high) {
    plan.mz_min = followed.low;
    plan.mz_max = followed.high;
  }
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

void align_to_landmarks(const PeakLists& lists, const FeatureOptions& options, const MassRange& range,
                        const spectra::FileIndex& first_file, SpectrumTraits& traits, Plan& plan,
                        io::Log& log) {
  Steps& steps = plan.steps;
  std::vector<MassShift> shifts(lists.size());
  io::for_each_index(lists.size(), [&](std::size_t i) {
    if (const auto warp =
            signal::fit_warp(signal::anchor_peaks(lists[i]), steps.landmarks, signal::kFarthestPair))
      shifts[i] = warp->curve();
  });
  PeakLists aligned;
  double farthest = 0;
  for (std::size_t i = 0; i < lists.size(); ++i) {
    if (shifts[i].mz.empty())
      continue;
    aligned.push_back(corrected(lists[i], shifts[i]));
    for (const double mass : options.lock_masses)
      farthest = std::max(farthest, 1e6 * std::abs(signal::shift_at(shifts[i], mass)) / mass);
  }
  std::erase_if(shifts, [](const MassShift& shift) { return shift.mz.empty(); });
  if (plan.mode == Mode::Bins && options.align == Switch::Auto && options.lock_masses.empty() &&
      !moves_noticeably(shifts, traits, steps.landmarks)) {
    steps.landmarks = {};
    return;
  }
  steps.scale_error = lock_curve_of_cohort(aligned, plan.peak_width, farthest, options, first_file, log);
  for (MassShift& shift : shifts)
    shift = signal::followed_by(std::move(shift), steps.scale_error);
  follow_shifts(range, shifts, plan);
  traits.scatter = 0;
  traits.errors = mass_errors(aligned, std::min(30 * steps.landmarks.precision, signal::kFarthestPair / 2));
}

}  // namespace

void choose_alignment(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                      const FeatureOptions& options, const MassRange& range, CohortSample& sample,
                      SpectrumTraits& traits, Plan& plan, io::Log& log) {
  Steps& steps = plan.steps;
  const bool finds_peaks = traits.type == spectra::SpectrumType::Centroid || plan.peak_width.at_1000 > 0;
  const bool aligns = options.align != Switch::Off && plan.mode != Mode::Native;
  if (finds_peaks && (aligns || options.failed_spectra != Switch::Off)) {
    PeakLists lists = sampled_peaks(sample);
    const std::size_t least = least_peaks(lists, options.failed_spectra);
    std::erase_if(lists, [&](const auto& peaks) { return peaks.size() < least; });
    if (aligns)
      steps.landmarks = find_landmarks(lists, plan.peak_width);
    if (steps.aligns())
      align_to_landmarks(lists, options, range, *sample.files().front(), traits, plan, log);
    steps.least_peaks = least;
  }
  if (options.align == Switch::On && !steps.aligns())
    throw io::Error(
        io::ErrorKind::Incompatible,
        "`align` is on, but the spectra share too few clear peaks to be aligned. Set it to auto or off.");
  if (options.failed_spectra == Switch::On && steps.least_peaks == 0)
    throw io::Error(io::ErrorKind::Incompatible,
                    "`failed_spectra` is on, but no spectrum has clear peaks. Set it to auto or off.");
  sample.calibrate([&](std::size_t file) {
    return mass_calibration(*cohort[file], assignment.group_of[file], plan, options, log);
  });
  if (steps.aligns() || options.lock_masses.empty())
    return;
  // Each file was moved to the lock masses on its own.
  std::vector<MassShift> shifts;
  for (const auto& [path, calibration] : sample.calibrations())
    shifts.push_back(calibration.lock);
  if (!options.all_steps_off())
    follow_shifts(range, shifts, plan);
  const SpectrumTraits locked = inspect_spectra(sample);
  traits.peaks = locked.peaks;
  traits.files = locked.files;
  traits.scatter = locked.scatter;
  traits.errors = mass_errors(locked.peaks, 1e-6 * sample.calibrations().begin()->second.lock_tolerance * 4);
}

}  // namespace multipfa::features
