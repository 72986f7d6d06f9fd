#include "envelopes.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "tails.h"

namespace multipfa::analysis {
namespace {

using Eigen::Index;
using Eigen::VectorXd;
using Weights = Eigen::SparseVector<double>;

// As shares of a window's mean: a rest that is another molecule, and a scatter that the tails do not explain.
constexpr double kOwnRest = 0.35;
constexpr double kScatteredRest = 0.25;
constexpr double kOwnScatter = 0.12;

class Grouping {
 public:
  /// The peaks in `hidden` start an envelope if their rest varies by more than noise.
  Grouping(const JoinedPeaks& joined, std::set<std::size_t> hidden)
      : joined_(joined), hidden_(std::move(hidden)), found_hidden_(hidden_) {
    for (std::size_t peak = 0; peak < joined.windows.size(); ++peak) {
      if (joined.peaks.has_peak[peak])
        place(peak);
    }
  }

  Envelopes& envelopes() { return result_; }
  /// Those, and the peaks whose rest turned out to have isotopes of its own.
  const std::set<std::size_t>& hidden() const { return found_hidden_; }

 private:
  /// A pattern has no holes.
  void close_before(double mz) {
    // In Da: three isotopes on. Beyond that, a molecule that a tail can hide has next to nothing left.
    constexpr double kFarthestRest = 3.5;
    std::erase_if(open_, [&](const OpenMolecule& molecule) {
      return mz > molecule.mz + (static_cast<double>(molecule.last_isotope) + 1.6) * signal::kIsotopeStep;
    });
    std::erase_if(rests_, [&](const OpenMolecule& rest) { return mz > rest.mz + kFarthestRest; });
  }

  /// A molecule that is lost in a tall tail shows at its next isotope, where that tail has fallen.
  bool seek_lighter_start(std::size_t peak, const VectorXd& rest) {
    for (OpenMolecule& lighter : rests_) {
      if (const auto tail = tail_in(joined_.windows[peak], lighter); tail && is_explained_by(*tail, rest)) {
        found_hidden_.insert(lighter.index);
        return true;
      }
    }
    return false;
  }

  void start(std::size_t peak, VectorXd values, const Weights& weights) {
    result_.amounts.emplace_back(peak, result_.list.size(), values.mean());
    open_.push_back({result_.list.size(), joined_.windows[peak].mz, std::move(values)});
    result_.list.push_back({{peak}, weights});
  }

  void place(std::size_t peak) {
    close_before(joined_.windows[peak].mz);
    const VectorXd values = joined_.peaks.values.col(static_cast<Index>(peak));
    std::vector<Tail> possible;
    std::vector<Tail> tails;
    for (OpenMolecule& molecule : open_) {
      if (const auto tail = tail_in(joined_.windows[peak], molecule)) {
        possible.push_back(*tail);
        if (!is_absent(*tail, values))
          tails.push_back(*tail);
      }
    }
    Eigen::MatrixXd sums(values.size(), std::ssize(tails));
    for (Index k = 0; k < sums.cols(); ++k) {
      sums.col(k) = tails[k].molecule->sum;
      tails[k].molecule->last_isotope = tails[k].isotope;
    }
    const VectorXd shares = tails.empty() ? VectorXd() : fitted_shares(sums, tails, values);
    const VectorXd rest = tails.empty() ? values : values - sums * shares;
    Weights weights(std::ssize(joined_.windows));
    weights.insert(static_cast<Index>(peak)) = 1;
    for (Index k = 0; k < shares.size(); ++k) {
      weights -= shares[k] * result_.list[tails[k].molecule->index].weights;
      result_.amounts.emplace_back(peak, tails[k].molecule->index, shares[k] * sums.col(k).mean());
    }
    for (const Tail& tail : possible) {
      const auto taken = std::ranges::find(tails, tail.molecule, &Tail::molecule);
      const double share = taken == tails.end() ? 0 : shares[taken - tails.begin()];
      const double size = std::abs(tail.molecule->sum.mean());
      result_.doubts.emplace_back(peak, tail.molecule->index,
                                  fitted_doubt(tail, rest, joined_.likeness) * size);
      result_.leftovers.emplace_back(peak, tail.molecule->index, left_of_tail(tail, share, values) * size);
    }

    const double least = joined_.peaks.least_peak[static_cast<Index>(peak)];
    const double scatter = centred(rest).norm() / std::sqrt(static_cast<double>(rest.size()));
    const bool scattered = scatter > std::max(kOwnScatter * values.mean(), least / 2);
    const bool has_rest = rest.mean() > (scattered ? kScatteredRest : kOwnRest) * values.mean() &&
                          rest.mean() + (scattered ? scatter : 0) > least;
    const bool is_pure = !scattered && rest.mean() < kOwnScatter * values.mean();
    const bool is_explained = !is_pure && seek_lighter_start(peak, rest);
    if (tails.empty() || has_rest || (hidden_.contains(peak) && scatter > least / 2))
      return start(peak, rest, weights);

    Index main = 0;
    sums.colwise().mean().transpose().cwiseProduct(shares).maxCoeff(&main);
    OpenMolecule& owner = *tails[main].molecule;
    Envelope& envelope = result_.list[owner.index];
    envelope.peaks.push_back(peak);
    if (!is_explained && rest.mean() > 0 && scatter > least / 3)
      rests_.push_back({peak, joined_.windows[peak].mz, rest});
    // Whatever else hides in the window stays out of the sum.
    if (is_pure) {
      owner.sum += rest + shares[main] * sums.col(main);
      envelope.weights = (1 + shares[main]) * envelope.weights + weights;
      owner.height *= 1 + shares[main];
    }
  }

  const JoinedPeaks& joined_;
  std::set<std::size_t> hidden_;
  std::set<std::size_t> found_hidden_;
  std::vector<OpenMolecule> open_;
  /// What was left of the last peaks that went to a tail. Their index is that of the peak.
  std::vector<OpenMolecule> rests_;
  Envelopes result_;
};

}  // namespace

Envelopes find_envelopes(const JoinedPeaks& joined) {
  constexpr int kMostRounds = 3;
  std::set<std::size_t> hidden;
  for (int round = 1;; ++round) {
    Grouping grouping(joined, hidden);
    if (round == kMostRounds || grouping.hidden() == hidden)
      return std::move(grouping.envelopes());
    hidden = grouping.hidden();
  }
}

}  // namespace multipfa::analysis
