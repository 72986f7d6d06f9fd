#include "survey.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <tuple>

#include "lock_masses.h"
#include "mass_errors.h"
#include "multipfa/io/parallel.h"
#include "quantile.h"
#include "sample.h"
#include "span_sums.h"

namespace multipfa::features {
namespace {

/// Fits the power through the median widths of the lightest and the heaviest third of the tall peaks.
PeakWidth fit_peak_width(const std::vector<std::vector<Peak>>& peak_lists) {
  std::vector<Peak> peaks;
  for (const auto& list : peak_lists) {
    for (const Peak& peak : tallest_peaks(list, 40)) {
      if (peak.width > 0)
        peaks.push_back(peak);
    }
  }
  if (peaks.empty())
    return {};
  std::ranges::stable_sort(peaks, {}, &Peak::mz);
  const auto middle = [](std::span<const Peak> part, const auto& value_of) {
    std::vector<double> values(part.size());
    std::ranges::transform(part, values.begin(), value_of);
    return median_of(values);
  };
  const std::size_t third = (peaks.size() + 2) / 3;
  const auto light = std::span(peaks).first(third);
  const auto heavy = std::span(peaks).last(third);
  const double mass_ratio = middle(heavy, &Peak::mz) / middle(light, &Peak::mz);
  PeakWidth shape{1, 1};
  if (mass_ratio > 1.3) {
    const double width_ratio = middle(heavy, &Peak::width) / middle(light, &Peak::width);
    shape.exponent = std::clamp(std::log(width_ratio) / std::log(mass_ratio), 0.0, 2.0);
  }
  return {middle(peaks, [&](const Peak& peak) { return peak.width / shape.at(peak.mz); }), shape.exponent};
}

}  // namespace

CohortSample::CohortSample(const spectra::Cohort& cohort, const FeatureOptions& options)
    : min_tic_(options.min_tic) {
  for (const auto& file : cohort) {
    if (file->index().size > 0)
      files_.push_back(file.get());
  }
  std::ranges::sort(files_, {},
                    [](const auto* file) { return std::tie(file->index().name, file->index().path); });
  calibrations_.resize(files_.size());
  // The extraction meets the same faults, and reports them.
  io::Log log;
  io::for_each_index(files_.size(), [&](std::size_t file) {
    calibrations_[file] = lock_calibration(*files_[file], options, log);
  });
}

void CohortSample::visit(std::size_t about, const Visitor& visitor) const {
  // Enough tries to find tissue where most of a slide is empty.
  constexpr std::size_t kTriesPerSlot = 16;
  constexpr std::size_t kSlotsPerTask = 8;
  const std::size_t share = share_of(about);
  std::vector<std::vector<std::size_t>> candidates(files_.size());
  io::for_each_index(files_.size(), [&](std::size_t file) {
    candidates[file] = sample_spectra(files_[file]->index(), share * kTriesPerSlot);
  });
  const std::size_t tasks = (share + kSlotsPerTask - 1) / kSlotsPerTask;
  io::for_each_index(tasks * files_.size(), [&](std::size_t task) {
    const std::size_t file = task % files_.size();
    const std::size_t first = task / files_.size() * kSlotsPerTask;
    LockedReader reader(*files_[file], calibrations_[file]);
    for (std::size_t rank = first; rank < std::min(first + kSlotsPerTask, share); ++rank) {
      for (std::size_t next = rank; next < candidates[file].size(); next += share) {
        const spectra::Spectrum spectrum = reader.read(candidates[file][next]);
        const Span whole{0, static_cast<std::uint32_t>(spectrum.mz.size())};
        if (const double tic = span_totals(spectrum.intensity, whole).positive; tic > 0 && tic >= min_tic_) {
          visitor(rank * files_.size() + file, spectrum);
          break;
        }
      }
    }
  });
}

double Survey::reach(double mz) const {
  constexpr double kLeastScatter = 1e-6;
  if (std::ranges::all_of(peaks, &std::vector<Peak>::empty))
    return 0;
  return std::max(peak_width.at(mz), 4 * std::max(scatter, kLeastScatter) * mz);
}

Survey survey_spectra(const CohortSample& sample) {
  constexpr std::size_t kSpectra = 32;
  constexpr std::size_t kPeaksPerSpectrum = 400;
  Survey survey;
  survey.peaks.resize(sample.slots(kSpectra));
  std::mutex mutex;
  std::size_t seen = 0;
  std::size_t centroids = 0;
  sample.visit(kSpectra, [&](std::size_t slot, const spectra::Spectrum& spectrum) {
    survey.peaks[slot] = tallest_peaks(clear_peaks(spectrum), kPeaksPerSpectrum);
    const std::scoped_lock lock(mutex);
    centroids += spectrum.type == spectra::SpectrumType::Centroid;
    if (seen++ == 0)
      survey.shared_axis.assign(spectrum.mz.begin(), spectrum.mz.end());
    else if (!std::ranges::equal(spectrum.mz, survey.shared_axis))
      survey.shared_axis.clear();
  });
  for (std::size_t slot = 0; slot < survey.peaks.size(); ++slot) {
    if (!survey.peaks[slot].empty())
      survey.files.push_back(&sample.file_of(slot));
  }
  std::erase_if(survey.peaks, [](const auto& peaks) { return peaks.empty(); });
  survey.type = 2 * centroids > seen ? spectra::SpectrumType::Centroid : spectra::SpectrumType::Profile;
  survey.mixed_types = centroids > 0 && centroids < seen;
  survey.peak_width = fit_peak_width(survey.peaks);
  survey.scatter = mass_scatter(survey.peaks);
  return survey;
}

}  // namespace multipfa::features
