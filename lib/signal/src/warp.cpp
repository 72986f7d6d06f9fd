#include "multipfa/signal/warp.h"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>

#include "multipfa/signal/masses.h"

namespace multipfa::signal {
namespace {

/// The chance that a spectrum has a landmark at all. It is low, since classes may share few peaks.
constexpr double kPresent = 0.3;
/// The logarithm of a likelihood ratio of 400 against chance matches.
constexpr double kLeastEvidence = 6;
constexpr int kRefinements = 4;

Eigen::Vector3d warp_terms(double mz, double centre) {
  return {1, centre / mz - 1, mz / centre - 1};
}

/// A warp in the making, with the covariance of its terms.
struct Guess {
  Eigen::Vector3d terms = Eigen::Vector3d::Zero();
  Eigen::Matrix3d doubt = Eigen::Matrix3d::Zero();
  double evidence = -HUGE_VAL;
  std::size_t matches = 0;
};

/// Each landmark with the errors that its nearby peaks would mean.
class Matching {
 public:
  Matching(std::span<const Peak> peaks, const Landmarks& landmarks, double farthest)
      : precision_(landmarks.precision), farthest_(farthest) {
    const double centre = std::sqrt(landmarks.mz.front() * landmarks.mz.back());
    const double length = std::max(std::log(peaks.back().mz / peaks.front().mz), 2 * farthest);
    const double usual_density = static_cast<double>(peaks.size()) / length;
    auto first = peaks.begin();
    for (const double mz : landmarks.mz) {
      while (first != peaks.end() && first->mz < mz * (1 - farthest))
        ++first;
      Site site{warp_terms(mz, centre), errors_.size()};
      for (auto peak = first; peak != peaks.end() && peak->mz < mz * (1 + farthest); ++peak) {
        site.tallest_height = std::max(site.tallest_height, peak->height);
        errors_.push_back(peak->mz / mz - 1);
      }
      site.end = errors_.size();
      site.density = usual_density + static_cast<double>(site.end - site.begin - 1) / (2 * farthest);
      if (site.end > site.begin)
        sites_.push_back(site);
    }
    landmarks_ = landmarks.mz.size();
  }

  bool empty() const { return sites_.empty(); }
  bool has_most(const Guess& guess) const { return 3 * guess.matches >= 2 * sites_.size(); }

  /// The constant error that most peaks agree on, and of equally good ones the least.
  Guess vote() const {
    std::vector<double> sorted = errors_;
    std::ranges::sort(sorted);
    Guess guess;
    double most = -HUGE_VAL;
    for (std::size_t low = 0, high = 0; low < sorted.size(); ++low) {
      while (high < sorted.size() && sorted[high] - sorted[low] <= 4 * precision_)
        ++high;
      const double middle = sorted[(low + high) / 2];
      if (const double votes = static_cast<double>(high - low) - std::abs(middle) / farthest_; votes > most) {
        most = votes;
        guess.terms[0] = middle;
      }
    }
    return guess;
  }

  /// The best line in Da through one of the light and one of the heavy tall peaks.
  Guess best_line() const {
    const std::vector<const Site*> light = tallest_sites(0, sites_.size() / 2);
    const std::vector<const Site*> heavy = tallest_sites(sites_.size() / 2, sites_.size());
    Guess best;
    std::size_t most = 0;
    for (const Site* a : light) {
      for (const Site* b : heavy) {
        for (std::size_t i = a->begin; i < a->end; ++i) {
          for (std::size_t j = b->begin; j < b->end; ++j) {
            const double offset = (errors_[i] - errors_[j]) / (a->terms[1] - b->terms[1]);
            if (!(std::abs(offset) < farthest_ / 2))
              continue;
            const Eigen::Vector3d terms(errors_[i] - offset * a->terms[1], offset, 0);
            const auto near = static_cast<std::size_t>(std::ranges::count_if(
                sites_, [&](const Site& site) { return std::abs(residual(site, terms)) < 3 * precision_; }));
            if (near > most || (near == most && terms.norm() < best.terms.norm())) {
              most = near;
              best.terms = terms;
            }
          }
        }
      }
    }
    return best;
  }

  /// Fits the terms to the matches and matches again, further out where the fit is less sure.
  Guess refined(Guess guess) const {
    // What instruments do: much as a constant, less as an offset, and little as a bend.
    const Eigen::Vector3d usual_sizes(3e-3, 3e-4, 1e-4);
    const double variance = precision_ * precision_;
    for (int round = 0; round < kRefinements; ++round) {
      Eigen::Matrix3d normal = usual_sizes.cwiseAbs2().cwiseInverse().asDiagonal();
      Eigen::Vector3d right = Eigen::Vector3d::Zero();
      for (const Site& site : sites_) {
        const double left = residual(site, guess.terms);
        const double room = 16 * (variance + site.terms.dot(guess.doubt * site.terms));
        const double nearness = std::max(1 - left * left / room, 0.0);
        const Eigen::Vector3d weighed = site.terms * (nearness * nearness / variance);
        normal += weighed * site.terms.transpose();
        right += weighed * (left + site.terms.dot(guess.terms));
      }
      guess.doubt = normal.inverse();
      guess.terms = guess.doubt * right;
    }
    guess.matches = 0;
    guess.evidence = static_cast<double>(landmarks_ - sites_.size()) * std::log(1 - kPresent) / 2;
    for (const Site& site : sites_) {
      const double distance = residual(site, guess.terms) / precision_;
      const double density = std::exp(-distance * distance / 2) / (2.5066 * precision_);
      guess.evidence += std::log(1 - kPresent + kPresent * density / site.density);
      guess.matches += std::abs(distance) < 3;
    }
    // Each term that the matches settled could have fitted one of them by chance.
    guess.evidence += std::log(guess.doubt.determinant()) / 2 - std::log(usual_sizes.prod());
    return guess;
  }

 private:
  struct Site {
    Eigen::Vector3d terms;
    std::size_t begin = 0;
    std::size_t end = 0;
    /// Of peaks, per share of m/z.
    double density = 0;
    double tallest_height = 0;
  };

  double residual(const Site& site, const Eigen::Vector3d& terms) const {
    const double expected = site.terms.dot(terms);
    double least = HUGE_VAL;
    for (std::size_t i = site.begin; i < site.end; ++i)
      least = std::abs(errors_[i] - expected) < std::abs(least) ? errors_[i] - expected : least;
    return least;
  }

  /// The tallest of each of a few even parts.
  std::vector<const Site*> tallest_sites(std::size_t begin, std::size_t end) const {
    constexpr std::size_t kParts = 4;
    std::vector<const Site*> chosen;
    for (std::size_t part = 0; part < kParts; ++part) {
      const std::size_t first = begin + (end - begin) * part / kParts;
      const auto some = std::span(sites_).subspan(first, begin + (end - begin) * (part + 1) / kParts - first);
      if (!some.empty())
        chosen.push_back(&*std::ranges::max_element(some, {}, &Site::tallest_height));
    }
    return chosen;
  }

  double precision_;
  double farthest_;
  std::size_t landmarks_ = 0;
  std::vector<Site> sites_;
  std::vector<double> errors_;
};

std::vector<Peak> without_isotopes(std::span<const Peak> peaks) {
  // In Da. A wider reach would drop more true peaks as isotopes, and a narrower one keep isotopes that a warp
  // could slip onto.
  constexpr double kNear = 0.08;
  constexpr double kSteepestRise = 3;
  std::vector<Peak> kept;
  auto lighter = peaks.begin();
  for (const Peak& peak : peaks) {
    while (&*lighter != &peak && lighter->mz < peak.mz - kIsotopeStep - kNear)
      ++lighter;
    bool follows = false;
    for (auto other = lighter; &*other != &peak && other->mz < peak.mz - kIsotopeStep + kNear && !follows;
         ++other)
      follows = kSteepestRise * other->height > peak.height;
    if (!follows && peak.mz > 1)
      kept.push_back(peak);
  }
  return kept;
}

}  // namespace

double Warp::error_at(double mz) const {
  return warp_terms(std::clamp(mz, low, high), std::sqrt(low * high))
      .dot(Eigen::Vector3d(constant, offset, bend));
}

MassShift Warp::curve() const {
  constexpr int kPieces = 16;
  MassShift result{{0}, {0}};
  const auto add = [&](double mz) {
    result.shift.push_back(mz * error_at(mz));
    result.mz.push_back(mz + result.shift.back());
  };
  for (int node = 0; node <= (high > low ? kPieces : 0); ++node)
    add(low + (high - low) * node / kPieces);
  add(1000 * high);
  return result;
}

std::optional<Warp> fit_warp(std::span<const Peak> peaks, const Landmarks& landmarks, double farthest) {
  if (peaks.empty() || landmarks.mz.empty())
    return std::nullopt;
  const Matching matching(peaks, landmarks, farthest);
  if (matching.empty())
    return std::nullopt;
  Guess best = matching.refined(matching.vote());
  if (!matching.has_most(best)) {
    if (const Guess other = matching.refined(matching.best_line()); other.evidence > best.evidence)
      best = other;
  }
  if (!(best.evidence >= kLeastEvidence))
    return std::nullopt;
  return Warp{landmarks.mz.front(), landmarks.mz.back(), best.terms[0],
              best.terms[1],        best.terms[2],       best.evidence};
}

std::vector<Peak> anchor_peaks(std::span<const Peak> all) {
  // The tallest of each part, so that they span the range. More would slow every spectrum.
  constexpr std::size_t kParts = 8;
  constexpr std::size_t kInPart = 12;
  std::vector<Peak> peaks = without_isotopes(all);
  if (peaks.size() <= kParts * kInPart)
    return peaks;
  std::vector<Peak> kept;
  std::vector<double> heights;
  for (std::size_t part = 0; part < kParts; ++part) {
    const std::size_t first = peaks.size() * part / kParts;
    const auto some = std::span(peaks).subspan(first, peaks.size() * (part + 1) / kParts - first);
    heights.resize(some.size());
    std::ranges::transform(some, heights.begin(), &Peak::height);
    const auto least = heights.begin() + static_cast<std::ptrdiff_t>(kInPart - 1);
    std::ranges::nth_element(heights, least, std::greater());
    std::ranges::copy_if(some, std::back_inserter(kept),
                         [&](const Peak& peak) { return peak.height >= *least; });
  }
  return kept;
}

}  // namespace multipfa::signal
