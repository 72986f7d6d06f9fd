#include "isotopes.h"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "multipfa/signal/masses.h"

namespace multipfa::annotate {
namespace {

constexpr std::size_t kUndecided = std::numeric_limits<std::size_t>::max();

// Lower limits group more faint isotopes, and more neighbours by chance. Adducts need more, since no height
// is expected of them.
constexpr double kLeastIsotopeCorrelation = 0.5;
constexpr double kLeastAdductCorrelation = 0.7;
// The normal quantile of 0.99.
constexpr double kStandardErrors = 2.33;
// How far an isotope's height may be from that of an average organic molecule, either way.
constexpr double kEnvelopeFactor = 2;
// How far a monoisotopic peak must rise above a window before it that varies along with it.
constexpr double kLeastRise = 1.5;

// A metal in place of one hydrogen.
constexpr auto kMetalShifts =
    std::to_array<std::pair<const char*, double>>({{"Na", 21.981944}, {"K", 37.955882}});

bool correlated(const Covariation& pair, double least, const WithinClasses& variation) {
  return pair.correlation >= std::max(least, variation.chance_correlation(kStandardErrors));
}

}  // namespace

IsotopeGroups::IsotopeGroups(const Resolution& resolution, const WithinClasses& variation,
                             std::size_t features, std::vector<Envelope> known)
    : resolution_(resolution),
      variation_(variation),
      envelopes_(std::move(known)),
      envelope_index_(features, kUndecided) {
  if (envelopes_.empty())
    return;
  for (std::size_t i = 0; i < envelopes_.size(); ++i) {
    for (const std::size_t member : envelopes_[i])
      envelope_index_[member] = i;
  }
  for (std::size_t feature = 0; feature < features; ++feature) {
    if (envelope_index_[feature] == kUndecided) {
      envelope_index_[feature] = envelopes_.size();
      envelopes_.push_back({feature});
    }
  }
}

/// The feature one isotope up or down, where each is the other's nearest.
std::optional<std::size_t> IsotopeGroups::neighbour(std::size_t feature, int direction) const {
  if (!variation_.enough_units() || !resolution_.separates_isotopes(feature))
    return std::nullopt;
  const auto other = resolution_.at_distance(feature, direction * signal::kIsotopeStep);
  if (!other || !resolution_.separates_isotopes(*other) ||
      resolution_.at_distance(*other, -direction * signal::kIsotopeStep) != feature)
    return std::nullopt;
  return other;
}

/// False where the signal does not dip between the two: then they are slices of one broad peak.
bool IsotopeGroups::resolved(std::size_t lighter, std::size_t heavier) const {
  const auto between = resolution_.at_distance(lighter, signal::kIsotopeStep / 2);
  if (!between || *between == heavier)
    return true;
  return variation_.mean(*between) < std::min(variation_.mean(lighter), variation_.mean(heavier)) ||
         !correlated(variation_.compare(lighter, *between), kLeastIsotopeCorrelation, variation_);
}

/// False in a stretch of background, where each window follows the one before at the same height.
bool IsotopeGroups::starts_envelope(std::size_t feature) const {
  const auto before = neighbour(feature, -1);
  if (!before)
    return true;
  const Covariation step = variation_.compare(*before, feature);
  return !correlated(step, kLeastIsotopeCorrelation, variation_) || step.ratio >= kLeastRise;
}

Envelope IsotopeGroups::grow_from(std::size_t monoisotopic) const {
  Envelope envelope{monoisotopic};
  const auto heights = signal::isotope_heights(resolution_.mz(monoisotopic));
  std::size_t tallest = 0;
  for (auto next = neighbour(monoisotopic, 1); next && envelope.size() < heights.size();
       next = neighbour(*next, 1)) {
    const std::size_t isotope = envelope.size();
    const Covariation pair = variation_.compare(envelope[tallest], *next);
    const double excess = pair.ratio * heights[tallest] / heights[isotope];
    if (!correlated(pair, kLeastIsotopeCorrelation, variation_) || excess > kEnvelopeFactor ||
        excess < 1 / kEnvelopeFactor)
      break;
    if (isotope == 1 && !(starts_envelope(monoisotopic) && resolved(monoisotopic, *next)))
      break;
    envelope.push_back(*next);
    if (heights[isotope] > heights[tallest])
      tallest = isotope;
  }
  return envelope;
}

/// Cuts the whole series of features at isotope spacing into envelopes, from its light end.
void IsotopeGroups::divide_series(std::size_t feature) {
  while (const auto lighter = neighbour(feature, -1))
    feature = *lighter;
  for (std::optional<std::size_t> start = feature; start; start = neighbour(envelopes_.back().back(), 1)) {
    envelopes_.push_back(grow_from(*start));
    for (const std::size_t member : envelopes_.back())
      envelope_index_[member] = envelopes_.size() - 1;
  }
}

Envelope IsotopeGroups::envelope_of(std::size_t feature) {
  if (envelope_index_[feature] == kUndecided)
    divide_series(feature);
  return envelopes_[envelope_index_[feature]];
}

std::optional<Adduct> IsotopeGroups::adduct_of(const Envelope& envelope) {
  const std::size_t feature = envelope.front();
  if (!variation_.enough_units() || !resolution_.separates_isotopes(feature))
    return std::nullopt;
  // Among wide windows every feature has a partner at the right distance, so both must look like ions.
  const bool needs_envelopes = resolution_.reach(feature) > 0.05;
  if (needs_envelopes && envelope.size() == 1)
    return std::nullopt;
  std::optional<Adduct> best;
  double to_beat = kLeastAdductCorrelation;
  for (const auto& [metal, shift] : kMetalShifts) {
    const auto parent = resolution_.at_distance(feature, -shift);
    if (!parent)
      continue;
    const Covariation pair = variation_.compare(*parent, feature);
    if (!correlated(pair, to_beat, variation_))
      continue;
    const Envelope parents = envelope_of(*parent);
    if (parents.front() != *parent || (needs_envelopes && parents.size() == 1))
      continue;
    best = Adduct{metal, *parent};
    to_beat = pair.correlation;
  }
  return best;
}

}  // namespace multipfa::annotate
