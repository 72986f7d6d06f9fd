#include "fit/links/links.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "fit/links/evidence.h"
#include "fit/peaks/touching_isotopes.h"
#include "multipfa/matrix/surroundings.h"
#include "multipfa/signal/masses.h"
#include "sampling.h"

namespace multipfa::features {
namespace {

using matrix::LinkKind;

/// The most of its variance that a linked window may have of its own. The second charges of the species study
/// have up to 0.25.
constexpr double kMostOwnShare = 0.3;

/// Two windows that lie as two signals of one molecule would.
struct Candidate {
  /// The lighter comes first, except that the lower charge does, and a peak before its flank.
  FeaturePair pair;
  /// Empty for neighbours, whose kind depends on their heights and on how many reaches they are apart.
  std::optional<LinkKind> kind = {};
  double reaches = 0;
};

std::vector<Candidate> link_candidates(const Plan& plan, bool is_negative) {
  const matrix::Surroundings surroundings(plan.windows);
  std::vector<Candidate> candidates;
  for (std::size_t peak = 0; peak < plan.windows.size(); ++peak) {
    for (const auto& [other, kind] :
         surroundings.higher_charges(peak, is_negative, matrix::Surroundings::kMatching))
      candidates.push_back({{peak, other}, kind});
    // A nominal mass holds its peak's shoulders, and too much else to tell a labelled isotope. Only a wide
    // peak's flank reaches the mass below.
    if (plan.mode == Mode::Peptide) {
      if (peak > 0 && plan.peak_width.at(plan.windows[peak].mz) >= kTouchingIsotopes)
        candidates.push_back({{peak, peak - 1}, LinkKind::Shoulder});
      continue;
    }
    if (const auto next = surroundings.next_isotope(peak))
      candidates.push_back({{peak, *next}, LinkKind::Isotope});
    for (const auto& [other, reaches] : surroundings.heavier_neighbours(peak))
      candidates.push_back({{peak, other}, std::nullopt, reaches});
  }
  return candidates;
}

/// Pairs that have nothing to do with each other, except by chance.
void add_unrelated_pairs(std::size_t features, std::vector<FeaturePair>& pairs) {
  // Enough to place the 95th percentile within 1%.
  constexpr std::size_t kPairs = 600;
  for (std::size_t i = 0; i < kPairs; ++i) {
    const std::size_t first = stirred(1, i) % features;
    pairs.push_back({first, (first + 1 + stirred(2, i) % (features - 1)) % features});
  }
}

struct FoundLink {
  std::size_t parent = 0;
  LinkKind kind = LinkKind::Split;
  double own_share = 0;
};

/// `pair` has the taller first.
std::optional<LinkKind> kind_beside(const Covariation& pair, double reaches, double ppm,
                                    const Evidence& evidence) {
  using matrix::kSatelliteHeight, matrix::kShoulderHeight, matrix::kShoulderReaches;
  // Two tall peaks that are farther apart are two molecules.
  constexpr double kTouching = 2.2;
  // The width of a peak at a resolving power of 30,000, within which its centroid can be split.
  constexpr double kSplitPpm = 33;
  const double height = pair.second_mean / pair.first_mean;
  const bool touches = reaches <= kTouching;
  const bool is_shoulder = touches || (reaches <= kShoulderReaches && height <= kShoulderHeight);
  // Two molecules of different tissues take turns too, but do not follow each other between tiles.
  if (Evidence::take_turns(pair) && (touches || (ppm <= kSplitPpm && evidence.follows(pair, kMostOwnShare))))
    return LinkKind::Split;
  // An instrument stores a satellite only above a threshold, so its ratio is not steady.
  const bool is_steady = evidence.keep_ratio(pair) || (height <= kSatelliteHeight && evidence.has_pixels());
  if ((is_shoulder || height <= kSatelliteHeight) && evidence.follows(pair, kMostOwnShare) && is_steady &&
      (evidence.move_together(pair) || evidence.keep_ratio_closely(pair) || !evidence.has_pixels()))
    return is_shoulder ? LinkKind::Shoulder : LinkKind::Satellite;
  if ((touches || ppm <= kSplitPpm) && evidence.share_one_signal(pair))
    return LinkKind::Split;
  return std::nullopt;
}

/// A step from one isotope to the next, where the pixels agree.
struct IsotopeStep {
  std::size_t next = 0;
  double ratio = 0;
  double own_share = 0;
};

/// Only a series whose first step is too tall to be natural. The others are left to the grouping of isotopes,
/// which can part overlapping patterns.
void add_labelled_isotopes(const std::vector<Window>& windows,
                           const std::vector<std::optional<IsotopeStep>>& steps,
                           std::vector<std::optional<FoundLink>>& links) {
  // Natural lipids have up to 1.2 times the first isotope of a peptide.
  constexpr double kLeastExcess = 1.3;
  constexpr double kMostOwnShareOfFirst = 0.1;
  // The steps of one pattern fall, and a rise beyond noise is another molecule.
  constexpr double kMostRise = 1.1;
  std::vector<bool> has_lighter(steps.size());
  for (const auto& step : steps) {
    if (step && step->ratio < 3)
      has_lighter[step->next] = true;
  }
  for (std::size_t first = 0; first < steps.size(); ++first) {
    const auto& start = steps[first];
    if (!start || has_lighter[first] || start->own_share > kMostOwnShareOfFirst ||
        start->ratio < kLeastExcess * signal::isotope_heights(windows[first].mz)[1])
      continue;
    double ratio = start->ratio;
    for (auto step = start; step && step->ratio <= kMostRise * ratio && !links[step->next];
         step = steps[step->next]) {
      links[step->next] = {first, LinkKind::Isotope};
      ratio = step->ratio;
    }
  }
}

bool is_negative(const spectra::Cohort& cohort) {
  return std::ranges::any_of(
      cohort, [](const auto& file) { return file->index().polarity == spectra::Polarity::Negative; });
}

}  // namespace

std::vector<matrix::Link> find_links(const PixelSource& pixels, const Tiling& tiling) {
  // The smallest study that can be tested has 3 + 3 units. With fewer windows, most pairs may be related.
  constexpr double kFewestTiles = 6;
  constexpr std::size_t kFewestWindows = 20;
  // Each tile gives a few pixels, and more where that is needed for correlations to within 0.05.
  const std::size_t in_tile =
      std::clamp<std::size_t>(400 / std::max<std::size_t>(tiling.tiles.size(), 1), 3, 32);
  const Plan& plan = pixels.model().plan();
  if (plan.windows.size() < kFewestWindows)
    return {};
  const std::vector<Candidate> candidates = link_candidates(plan, is_negative(pixels.cohort()));
  if (candidates.empty())
    return {};
  std::vector<FeaturePair> pairs(candidates.size());
  std::ranges::transform(candidates, pairs.begin(), &Candidate::pair);
  add_unrelated_pairs(plan.windows.size(), pairs);
  const Covariations measured = measure_covariation(pixels, tiling, in_tile, pairs);
  if (measured.tiles < kFewestTiles)
    return {};
  const Evidence evidence(measured, std::span(measured.pairs).subspan(candidates.size()));

  std::vector<std::optional<FoundLink>> links(plan.windows.size());
  std::vector<std::optional<IsotopeStep>> steps(plan.windows.size());
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    const std::optional<LinkKind> place = candidates[i].kind;
    auto [parent, part] = candidates[i].pair;
    Covariation pair = measured.pairs[i];
    if (!(pair.first_mean > 0 && pair.second_mean > 0))
      continue;
    if (!place && pair.second_mean > pair.first_mean) {
      std::swap(parent, part);
      pair = pair.swapped();
    }
    const double own_share = evidence.own_share(pair);
    std::optional<LinkKind> kind;
    if (!place)
      kind = kind_beside(pair, candidates[i].reaches,
                         1e6 * std::abs(plan.windows[part].mz / plan.windows[parent].mz - 1), evidence);
    else if (!evidence.follows(pair, kMostOwnShare) ||
             (place == LinkKind::Shoulder && pair.second_mean > matrix::kShoulderHeight * pair.first_mean))
      continue;
    else if (place == LinkKind::Isotope && evidence.move_together(pair))
      steps[parent] = {part, pair.second_mean / pair.first_mean, own_share};
    else if (place != LinkKind::Isotope && (evidence.move_together(pair) || evidence.keep_ratio(pair)))
      kind = place;
    if (std::optional<FoundLink>& link = links[part]; kind && (!link || own_share < link->own_share))
      link = {parent, *kind, own_share};
  }
  add_labelled_isotopes(plan.windows, steps, links);

  std::vector<matrix::Link> result;
  for (std::size_t part = 0; part < links.size(); ++part) {
    if (const std::optional<FoundLink>& link = links[part])
      result.push_back({plan.windows[part].mz, plan.windows[link->parent].mz, link->kind});
  }
  return result;
}

}  // namespace multipfa::features
