#include "checks/fdp_bound.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "multipfa/stats/results.h"

namespace multipfa::stats {
namespace {

/// Keeps a rank at which nearly all shuffles tie from deciding the envelope.
constexpr double kLeastRankVariance = 1e-4;

/// No shuffle shows a bias of the real classes, or a trace of a marker that was taken for a molecule. With
/// this share of the list added for them, the bound held in at least 95% of each of ten kinds of simulated
/// cohort, and without it in as few as 91%.
constexpr double kUnseenShare = 0.05;

/// A level for each rank, such that a new shuffle stays below all of them at once with a chance of 95%.
Eigen::ArrayXd envelope(const Eigen::MatrixXd& shuffled) {
  const auto count = static_cast<double>(shuffled.cols());
  const Eigen::VectorXd mean = shuffled.rowwise().mean();
  const Eigen::ArrayXXd deviations = shuffled.colwise() - mean;
  const Eigen::ArrayXd squares = deviations.square().rowwise().sum();
  // Each shuffle is measured against the others, as the real labels are against all of them.
  std::vector<double> excess(shuffled.cols());
  for (Index b = 0; b < shuffled.cols(); ++b) {
    const Eigen::ArrayXd apart = deviations.col(b) * count / (count - 1);
    const Eigen::ArrayXd variance = (squares - apart * deviations.col(b)) / (count - 2);
    excess[b] = (apart * variance.max(kLeastRankVariance).rsqrt()).maxCoeff();
  }
  std::sort(excess.begin(), excess.end(), std::greater());
  const double multiple = excess[(shuffled.cols() + 1) / 20 - 1];
  return mean.array() + multiple * (squares / (count - 1)).max(kLeastRankVariance).sqrt();
}

class EnvelopeBound : public FdpBound {
 public:
  EnvelopeBound(const Decision& real, Index features, Index shuffles) {
    for (Index j = 0; j < real.strength.size(); ++j) {
      if (real.significant[j])
        listed_.push_back(real.strength[j]);
    }
    for (Index rank = 1; rank <= std::max<Index>(1, features / 2); rank += 1 + rank / 20)
      ranks_.push_back(rank);
    shuffled_.resize(std::ssize(ranks_), shuffles);
  }

  void add(Index shuffle, const Decision& shuffled) override {
    Eigen::VectorXd strength = shuffled.strength;
    std::sort(strength.begin(), strength.end(), std::greater());
    for (Index i = 0; i < shuffled_.rows(); ++i)
      shuffled_(i, shuffle) = ranks_[i] <= strength.size() ? strength[ranks_[i] - 1] : 0;
  }

  double value() const override {
    const Eigen::ArrayXd levels = envelope(shuffled_);
    Index most_false = std::ssize(listed_);
    for (Index i = 0; i < levels.size(); ++i) {
      // Under ranks_[i] false ones lie above this level, and all below it may be false. A tie counts as
      // below.
      const Index below = std::ranges::count_if(listed_, [&](double z) { return z <= levels[i] + 1e-9; });
      most_false = std::min(most_false, ranks_[i] - 1 + below);
    }
    return static_cast<double>(most_false) / static_cast<double>(std::max<Index>(1, std::ssize(listed_)));
  }

 private:
  std::vector<double> listed_;
  /// The ranks, from 1, at which the |Z| of the shuffles are kept: every one at first, then ever fewer.
  std::vector<Index> ranks_;
  /// A row for each rank and a column for each shuffle.
  Eigen::MatrixXd shuffled_;
};

/// If v of the R listed features are false, the other R - v are there whatever chance does. So each shuffle
/// is asked for the largest v such that, beside R - v sure discoveries, it would get v of its own into a list
/// as strict as the real one.
class FactorBound : public FdpBound {
 public:
  FactorBound(const Decision& real, const TestOptions& options, Index shuffles)
      : tested_(static_cast<double>(real.significant.size())),
        listed_(real.significant.count()),
        unseen_share_(options.bias > 0 && listed_ > 1 ? kUnseenShare : 0),
        reached_(shuffles) {
    if (listed_ == 0)
      return;
    // A short list's estimate may lie far below alpha by luck, so the level goes half of the way back.
    const double estimate = real.expected_false[listed_ - 1] / static_cast<double>(listed_);
    level_ = std::sqrt(estimate * std::max(estimate, options.alpha));
  }

  void add(Index shuffle, const Decision& shuffled) override {
    double least_excess = HUGE_VAL;
    for (Index v = std::ssize(shuffled.expected_false); v > 0; --v) {
      least_excess = std::min(least_excess, shuffled.expected_false[v - 1] - level_ * static_cast<double>(v));
      if (v <= listed_ && least_excess <= level_ * static_cast<double>(listed_ - v)) {
        reached_[shuffle] = static_cast<double>(v);
        return;
      }
    }
  }

  double value() const override {
    if (listed_ == 0)
      return 0;
    std::vector<double> falling = reached_;
    std::ranges::sort(falling, std::greater());
    // The mean of the ranks around the 95% point moves less with the seed than that one rank.
    const Index middle = (std::ssize(falling) + 1) / 20 - 1;
    const Index reach = middle / 2;
    const double count = Eigen::VectorXd::Map(&falling[middle - reach], 2 * reach + 1).mean();
    // In a shuffle every feature can be false, but in the real list the sure ones cannot.
    const auto listed = static_cast<double>(listed_);
    const double can_be_false = (tested_ - listed + count) / tested_;
    return rounded_bound(std::min(std::ceil(count * can_be_false + unseen_share_ * listed) / listed, 1.0));
  }

 private:
  double tested_;
  Index listed_;
  double unseen_share_;
  double level_ = 0;
  std::vector<double> reached_;
};

}  // namespace

std::unique_ptr<FdpBound> bound_by_envelope(const Decision& real, Index features, Index shuffles) {
  return std::make_unique<EnvelopeBound>(real, features, shuffles);
}

std::unique_ptr<FdpBound> bound_given_factors(const Decision& real, const TestOptions& options,
                                              Index shuffles) {
  return std::make_unique<FactorBound>(real, options, shuffles);
}

}  // namespace multipfa::stats
