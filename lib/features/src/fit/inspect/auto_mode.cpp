#include "fit/inspect/auto_mode.h"

#include <algorithm>
#include <cmath>

#include "calibrate/peptide_shift.h"
#include "fit/windows/grids.h"
#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"
#include "multipfa/signal/masses.h"

namespace multipfa::features {
namespace {

/// Lipids follow a mass rule too, and look like peptides with a drift of 0.2 Da. What tells them apart is
/// that they crowd below m/z 1000, with a few islands above, while a digest goes on without a break.
bool spreads_like_digest(const SpectrumTraits& traits) {
  std::vector<double> heavy;
  std::size_t all = 0;
  for (const auto& peaks : traits.peaks) {
    all += peaks.size();
    for (const signal::Peak& peak : peaks) {
      if (peak.mz >= 1000)
        heavy.push_back(peak.mz);
    }
  }
  if (heavy.empty() || 4 * heavy.size() < all)
    return false;
  // A stretch of 100 Da counts with 1 in 100 of these peaks, so that stray noise cannot fill it.
  const double end = std::min(io::quantile_of(heavy, 0.99), 2000.0);
  const int stretches = static_cast<int>(std::ceil((end - 1000) / 100));
  int filled = 0;
  for (int stretch = 0; stretch < stretches; ++stretch) {
    const auto inside =
        std::ranges::count_if(heavy, [&](double mz) { return std::floor(mz / 100) == 10 + stretch; });
    filled += 100 * inside >= std::ssize(heavy);
  }
  return filled >= 2 && 4 * filled >= 3 * stretches;
}

/// The mass defect of lipids grows about 250 ppm faster than the rule, which no constant drift can hide.
bool follows_peptide_rule(const SpectrumTraits& traits) {
  // In Da: half of the usual window. Two in five of scattered peaks lie this near by chance.
  constexpr double kNear = 0.2;
  // In Da. A wider limit would take lipids for peptides, and a narrower one would miss drifting digests.
  constexpr double kLargestDrift = 0.25;
  // Between the 0 of peptides and that of lipids.
  constexpr double kSteepestRise = 150e-6;
  std::vector<double> shares;
  std::vector<double> drifts;
  std::vector<double> rises;
  for (const std::span<const signal::Peak> peaks : traits.peaks) {
    if (peaks.size() < 10)
      continue;
    const double drift = common_peptide_distance(peaks);
    const auto near = std::ranges::count_if(
        peaks, [&](const signal::Peak& peak) { return std::abs(peptide_distance(peak.mz - drift)) < kNear; });
    shares.push_back(static_cast<double>(near) / static_cast<double>(peaks.size()));
    drifts.push_back(drift);
    const std::size_t half = peaks.size() / 2;
    const double rise =
        common_peptide_distance(peaks.last(half)) - common_peptide_distance(peaks.first(half));
    rises.push_back(peptide_distance(rise) / std::max(peaks[half + half / 2].mz - peaks[half / 2].mz, 1.0));
  }
  return !shares.empty() && io::median_of(shares) >= 0.7 &&
         std::abs(io::median_of(drifts)) <= kLargestDrift && io::median_of(rises) < kSteepestRise;
}

}  // namespace

bool looks_like_peptides(const SpectrumTraits& traits) {
  // In Da. Wider peaks run into the next isotope.
  constexpr double kWidestPeak = 0.6;
  return traits.peak_width.at(1200) < kWidestPeak && spreads_like_digest(traits) &&
         follows_peptide_rule(traits);
}

ModeChoice choose_mode(const SpectrumTraits& traits, const FeatureOptions& options) {
  // A peak at m/z 1200 is then a tenth as wide as the usual window.
  constexpr double kHighResolution = 30'000;
  if (!options.mass_list.empty())
    return {Mode::List, "A list of masses was given."};
  if (traits.type == spectra::SpectrumType::Centroid) {
    if (!traits.shared_axis.empty() && !options.width && options.lock_masses.empty())
      return {Mode::Native, "The spectra are peak lists already, and all have the same peaks."};
    return {Mode::Peaks, "The spectra are peak lists already, so their peaks only had to be matched."};
  }
  std::vector<double> masses;
  for (const auto& peaks : traits.peaks) {
    for (const signal::Peak& peak : peaks)
      masses.push_back(peak.mz);
  }
  if (masses.empty() || masses.size() < 3 * traits.peaks.size() || traits.peak_width.at_1000 == 0)
    return {Mode::Bins, "The spectra have too few clear peaks to pick."};
  const double typical = io::median_of(masses);
  const double resolution = typical / traits.peak_width.at(typical);
  const std::string width = io::concat("a resolving power of about ", std::round(resolution / 10) * 10,
                                       " at m/z ", std::round(typical));
  if (resolution > kHighResolution)
    return {Mode::Peaks,
            "The spectra have " + width + ", which is too fine for one window at each nominal mass."};
  if (!looks_like_peptides(traits))
    return {Mode::Peaks,
            "The spectra have " + width + ", and do not look like a digest with resolved isotopes."};
  if (options.width &&
      Width{*options.width, options.unit}.at(std::ranges::max(masses)) > signal::kPeptideSpacing)
    return {Mode::Bins,
            "The peaks look like peptides, but the given width spans more than one nominal mass."};
  return {Mode::Peptide,
          "The peaks lie where those of peptides do (the peptide mass rule), and have " + width + "."};
}

}  // namespace multipfa::features
