#include "fit/peaks/tile_search.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/parallel.h"
#include "multipfa/signal/peak_filter.h"

namespace multipfa::features {
namespace {

void add_variances(std::vector<double>& sums, const std::vector<double>& more) {
  sums.resize(std::max(sums.size(), more.size()));
  std::ranges::transform(more, sums, sums.begin(), std::plus());
}

/// For each block of the filter, whose noise is too low where that is stray counts.
std::vector<double> variances_of(const TileMean& mean, std::vector<double> noise) {
  const auto start = [&](Eigen::Index block) { return mean.values.size() * block / std::ssize(noise); };
  for (Eigen::Index block = 0; block < std::ssize(noise); ++block) {
    const double level = std::max<double>(noise[block], mean.stray_height(start(block), start(block + 1)));
    noise[block] = level * level;
  }
  return noise;
}

/// One thread's search.
class TileSearcher {
 public:
  TileSearcher(const CohortSample& sample, const TileSearch& search)
      : sample_(sample),
        search_(search),
        clear_ratio_(2 * search.signal_to_noise),
        filter_(search.peak_width, clear_ratio_, !search.edges.empty()),
        mean_(search.edges),
        of_spectra_(search.grid) {}

  void search(std::size_t tile, TileFindings& findings) {
    const std::size_t spectra = search_.edges.empty() ? pick_each(tile) : pick_mean(tile, findings);
    std::vector<Picks> picks = of_spectra_.take();
    search_.grid.mark_frequent(picks, spectra);
    findings.of_spectra.add(std::move(picks));
    findings.tiles += spectra > 0 ? 1 : 0;
    findings.spectra += spectra;
  }

 private:
  std::size_t pick_each(std::size_t tile) {
    std::size_t spectra = 0;
    sample_.visit_tile(tile, open_, [&](std::size_t, const PreparedSpectrum& prepared) {
      const spectra::Spectrum& spectrum = prepared.spectrum;
      const bool is_picked = spectrum.type == spectra::SpectrumType::Centroid;
      of_spectra_.add(search_.grid.picks_of(
          is_picked ? signal::clear_peaks(spectrum) : filter_.find(spectrum.mz, spectrum.intensity),
          1 / prepared.tic, tile));
      ++spectra;
    });
    return spectra;
  }

  std::size_t pick_mean(std::size_t tile, TileFindings& findings) {
    std::size_t spectra = 0;
    sample_.visit_tile(tile, open_, [&](std::size_t, const PreparedSpectrum& prepared) {
      if (prepared.spectrum.type != spectra::SpectrumType::Profile ||
          !std::isnormal(prepared.totals.positive))
        return;
      mean_.add(prepared.spectrum, 1 / prepared.totals.positive);
      own_peaks_.resize(std::max(own_peaks_.size(), spectra + 1));
      keep_own_peaks(prepared, own_peaks_[spectra++]);
    });
    if (spectra == 0)
      return 0;
    const TileMean mean = mean_.take();
    const std::vector<signal::Peak>& peaks =
        filter_.find(search_.mz, std::span(mean.values.data(), search_.mz.size()));
    findings.of_means.add(search_.grid.picks_of(peaks, 1, tile));
    findings.sum += mean.values.cast<double>();
    add_variances(findings.variances, variances_of(mean, filter_.noise()));
    findings.faint.add(mean);
    for (std::size_t i = 0; spectra > 1 && i < spectra; ++i) {
      drop_shown_peaks(own_peaks_[i], peaks);
      of_spectra_.add(search_.grid.picks_of(own_peaks_[i], 1 / static_cast<double>(spectra), tile));
    }
    return spectra;
  }

  /// At their aligned m/z, and on the scale of the mean.
  void keep_own_peaks(const PreparedSpectrum& prepared, std::vector<signal::Peak>& kept) {
    kept.clear();
    measured_.clear();
    for (const signal::Peak& peak : prepared.peaks) {
      if (peak.height >= clear_ratio_ * peak.noise) {
        kept.push_back({peak.mz, peak.height / prepared.totals.positive, peak.width});
        measured_.push_back(peak.mz);
      }
    }
    if (prepared.shift == nullptr)
      return;
    signal::subtract_shift(*prepared.shift, measured_, aligned_);
    for (std::size_t i = 0; i < kept.size(); ++i)
      kept[i].mz = aligned_[i];
  }

  static void drop_shown_peaks(std::vector<signal::Peak>& own, const std::vector<signal::Peak>& of_mean) {
    auto shown = of_mean.begin();
    std::size_t kept = 0;
    for (const signal::Peak& peak : own) {
      while (shown != of_mean.end() && shown->mz + shown->width < peak.mz)
        ++shown;
      if (shown == of_mean.end() || peak.mz < shown->mz - shown->width)
        own[kept++] = peak;
    }
    own.resize(kept);
  }

  const CohortSample& sample_;
  const TileSearch& search_;
  double clear_ratio_;
  CohortSample::OpenFile open_;
  signal::PeakFilter filter_;
  TileAverager mean_;
  PickTally of_spectra_;
  std::vector<std::vector<signal::Peak>> own_peaks_;
  std::vector<double> measured_;
  std::vector<double> aligned_;
};

}  // namespace

TileFindings::TileFindings(const TileSearch& search)
    : of_means(search.grid),
      of_spectra(search.grid),
      sum(Eigen::ArrayXd::Zero(std::ssize(search.mz))),
      faint(std::ssize(search.mz), search.signal_to_noise) {}

void TileFindings::add(TileFindings&& more) {
  tiles += more.tiles;
  spectra += more.spectra;
  of_means.add(more.of_means.take());
  of_spectra.add(more.of_spectra.take());
  sum += more.sum;
  add_variances(variances, more.variances);
  faint.add(more.faint);
}

TileFindings search_tiles(const CohortSample& sample, const TileSearch& search) {
  // The jobs do not depend on the number of threads, and so neither does the order of any sum.
  // Each holds some 20 MB of picks at most, or those of one tile.
  constexpr std::size_t kPeaksOfTiles = 25'000;
  const std::size_t in_job =
      std::clamp<std::size_t>(std::min(sample.tiles() / 32, kPeaksOfTiles / (search.most_peaks + 1)), 1, 64);
  struct Worker {
    std::optional<TileSearcher> searcher;
    std::optional<TileFindings> findings;
  };
  TileFindings all(search);
  io::for_each_in_order<Worker>(
      (sample.tiles() + in_job - 1) / in_job,
      [&](std::size_t job, Worker& worker) {
        if (!worker.searcher)
          worker.searcher.emplace(sample, search);
        TileFindings& findings = worker.findings.emplace(search);
        for (std::size_t tile = job * in_job; tile < std::min((job + 1) * in_job, sample.tiles()); ++tile)
          worker.searcher->search(tile, findings);
        // Merged here, and not while the other threads wait their turn.
        findings.of_spectra.add(findings.of_spectra.take());
      },
      [&](std::size_t, Worker& worker) { all.add(std::move(worker.findings.value())); });
  return all;
}

}  // namespace multipfa::features
