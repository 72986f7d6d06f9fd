#include "fit/windows/cohort_peaks.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "fit/windows/summits.h"
#include "multipfa/io/parallel.h"
#include "multipfa/signal/peak_filter.h"
#include "multipfa/signal/resampling.h"

namespace multipfa::features {
namespace {

/// In peak widths: how far to each side the picks of one peak lie.
constexpr double kPickReach = 0.8;

/// The edges of cells that are a third of a peak wide, or as wide as the points; empty where those are too
/// many.
std::vector<double> common_edges(const SpectrumTraits& traits, const PeakSearch& search) {
  constexpr std::size_t kMostCells = 400'000;
  // A peak near an end of the pruned range needs its feet.
  constexpr double kMargin = 12;
  const double last = search.range.high + kMargin * search.peak_width.at(search.range.high);
  std::vector<double> edges{
      std::max(search.range.low - kMargin * search.peak_width.at(search.range.low), 0.0)};
  while (edges.back() < last) {
    if (edges.size() > kMostCells)
      return {};
    edges.push_back(edges.back() +
                    std::max(search.peak_width.at(edges.back()) / 3, traits.axis_steps.at(edges.back())));
  }
  return edges;
}

/// Where there is no common axis, each spectrum's own peaks have to do.
std::vector<Crowd> recurring_peaks(const CohortSample& sample, const PeakSearch& search, const Reach& reach,
                                   double least_ratio) {
  constexpr std::size_t kMostInSpectrum = 5000;
  std::vector<std::vector<Pick>> of_pool(sample.pools());
  std::vector<std::size_t> spectra(sample.pools());
  io::for_each_index(sample.pools(), [&](std::size_t pool) {
    signal::PeakFilter filter(search.peak_width, least_ratio, false);
    sample.visit_pool(pool, [&](std::size_t, const PreparedSpectrum& prepared) {
      const spectra::Spectrum& spectrum = prepared.spectrum;
      ++spectra[pool];
      const bool picked = spectrum.type == spectra::SpectrumType::Centroid;
      for (const signal::Peak& peak : signal::tallest_peaks(
               picked ? signal::clear_peaks(spectrum) : filter.find(spectrum.mz, spectrum.intensity),
               kMostInSpectrum))
        of_pool[pool].push_back({peak.mz, peak.height / prepared.tic, pool, spectra[pool]});
    });
  });
  std::vector<Pick> picks;
  for (const auto& some : of_pool)
    picks.insert(picks.end(), some.begin(), some.end());
  const std::size_t pools = spectra.size() - std::ranges::count(spectra, 0);
  return find_crowds(std::move(picks), reach, pools, std::reduce(spectra.begin(), spectra.end()) / 100 + 1,
                     false);
}

struct PoolMean {
  Eigen::ArrayXd sum;
  std::vector<double> cells;
  std::size_t spectra = 0;
  std::vector<signal::Peak> peaks;
  std::vector<double> noise;
};

/// Joins the peaks that several pools have with those of the mean of all, so that each of those gives one.
std::vector<Crowd> joined_peaks(const std::vector<Crowd>& crowds, const std::vector<Pick>& picks,
                                const std::vector<signal::Peak>& of_all, const std::vector<bool>& stands,
                                const PeakWidth& width, double least_ratio) {
  std::vector<Crowd> peaks;
  auto crowd = crowds.begin();
  for (std::size_t i = 0; i < of_all.size(); ++i) {
    const signal::Peak& peak = of_all[i];
    const double reach = std::max(kPickReach * width.at(peak.mz), peak.width / 2);
    for (; crowd != crowds.end() && crowd->mz < peak.mz - reach; ++crowd)
      peaks.push_back(*crowd);
    bool recurs = false;
    for (; crowd != crowds.end() && crowd->mz <= peak.mz + reach; ++crowd)
      recurs = true;
    // It must not owe its height to one unit.
    double tallest = 0;
    for (auto pick = std::ranges::lower_bound(picks, peak.mz - reach, {}, &Pick::mz);
         pick != picks.end() && pick->mz <= peak.mz + reach; ++pick)
      tallest = std::max(tallest, pick->height);
    if (recurs || (stands[i] && peak.height - tallest > std::max(least_ratio * peak.noise, peak.height / 5)))
      peaks.push_back({peak.mz, peak.height});
  }
  peaks.insert(peaks.end(), crowd, crowds.end());
  std::ranges::sort(peaks, {}, &Crowd::mz);
  return peaks;
}

}  // namespace

CohortPeaks find_cohort_peaks(const CohortSample& sample, const SpectrumTraits& traits,
                              const PeakSearch& search, const Reach& reach, double signal_to_noise) {
  const double in_unit = 2 * signal_to_noise;
  const std::vector<double> edges =
      traits.type == spectra::SpectrumType::Profile ? common_edges(traits, search) : std::vector<double>();
  if (edges.size() < 2)
    return {recurring_peaks(sample, search, reach, in_unit), {}, {}};

  CohortPeaks result{{}, std::vector<double>(edges.size() - 1), std::vector<double>(edges.size() - 1)};
  for (std::size_t cell = 0; cell < result.mz.size(); ++cell)
    result.mz[cell] = (edges[cell] + edges[cell + 1]) / 2;
  const auto cells = std::ssize(result.mz);
  std::vector<Pick> picks;
  std::vector<double> noise;
  std::size_t pools = 0;
  io::for_each_in_order<PoolMean>(
      sample.pools(),
      [&](std::size_t pool, PoolMean& mean) {
        mean.sum.setZero(cells);
        mean.spectra = 0;
        sample.visit_pool(pool, [&](std::size_t, const PreparedSpectrum& prepared) {
          if (prepared.spectrum.type != spectra::SpectrumType::Profile ||
              !std::isnormal(prepared.totals.positive))
            return;
          signal::resample(prepared.spectrum, edges, mean.cells);
          mean.sum += Eigen::ArrayXd::Map(mean.cells.data(), cells) / prepared.totals.positive;
          ++mean.spectra;
        });
        mean.sum /= static_cast<double>(std::max<std::size_t>(mean.spectra, 1));
        signal::PeakFilter filter(search.peak_width, in_unit, true);
        mean.peaks = filter.find(result.mz, std::span<const double>(mean.sum.data(), cells));
        mean.noise = filter.noise();
      },
      [&](std::size_t pool, const PoolMean& mean) {
        pools += mean.spectra > 0;
        noise.resize(mean.noise.size());
        for (std::size_t i = 0; i < noise.size(); ++i)
          noise[i] = std::hypot(noise[i], mean.noise[i]);
        Eigen::ArrayXd::Map(result.mean.data(), cells) += mean.sum;
        for (const signal::Peak& peak : mean.peaks)
          picks.push_back({peak.mz, peak.height, pool});
      });
  std::ranges::stable_sort(picks, {}, &Pick::mz);
  const Reach pick_reach = [&](double mz) {
    return std::max(kPickReach * search.peak_width.at(mz), 4 * traits.scatter * mz);
  };
  const std::vector<signal::Peak> of_all = signal::PeakFilter(search.peak_width, signal_to_noise, true)
                                               .find(result.mz, std::span<const double>(result.mean), noise);
  result.peaks =
      joined_peaks(find_crowds(picks, pick_reach, pools, 1, true), picks, of_all,
                   stand_alone(of_all, result.mz, result.mean, pools), search.peak_width, signal_to_noise);
  return result;
}

}  // namespace multipfa::features
