#include "multipfa/analysis/molecules.h"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>

#include "background.h"
#include "multipfa/signal/masses.h"

namespace multipfa::analysis {
namespace {

using Eigen::Index;
using Eigen::VectorXd;
using Weights = Eigen::SparseVector<double>;

/// A window of a whole dalton cannot show that its peaks are resolved.
constexpr double kWidestReach = 0.375;
/// For a matrix that gives no windows.
constexpr double kUsualReach = 0.05;

/// A molecule whose heavier isotopes may still come.
struct OpenMolecule {
  std::size_t index = 0;
  double mz = 0;
  signal::IsotopeHeights heights{};
  std::size_t last_isotope = 0;
  /// The sum of the isotopes that are its own, and their height relative to the first.
  VectorXd sum;
  double height = 1;
};

/// What one open molecule is expected to put into a window, as a multiple of its sum.
struct Tail {
  OpenMolecule* molecule = nullptr;
  std::size_t isotope = 0;
  double share = 0;
  double doubt = 0;
};

double reach_of(const matrix::Window& window) {
  return std::isnan(window.low) ? kUsualReach : std::max(window.mz - window.low, window.high - window.mz);
}

std::optional<Tail> tail_in(const matrix::Window& window, OpenMolecule& molecule) {
  // Nitrogen and sulphur move each isotope by up to this much.
  constexpr double kSpacingSlack = 0.002;
  const double steps = std::round((window.mz - molecule.mz) / signal::kIsotopeStep);
  if (steps < 1 || steps >= static_cast<double>(molecule.heights.size()) || reach_of(window) > kWidestReach)
    return std::nullopt;
  const double miss =
      std::abs(window.mz - molecule.mz - steps * signal::kIsotopeStep) - steps * kSpacingSlack;
  if (miss > 1.5 * reach_of(window))
    return std::nullopt;
  const auto isotope = static_cast<std::size_t>(steps);
  const double share = molecule.heights[isotope] / molecule.height;
  // Off the middle of a window, any part of the isotope may lie inside.
  if (miss > reach_of(window) / 2)
    return Tail{&molecule, isotope, share / 2, share / 2};
  return Tail{&molecule, isotope, share, share * 0.12 * steps};
}

VectorXd centred(const VectorXd& values) {
  return values.array() - values.mean();
}

/// A window that lacks the variation of a molecule does not hold its isotope, as in a deisotoped list.
bool is_absent(const Tail& tail, const VectorXd& values) {
  const VectorXd x = centred(tail.molecule->sum);
  const VectorXd y = centred(values);
  const double slope = x.dot(y) / x.squaredNorm();
  const double error =
      (y - slope * x).norm() / x.norm() / std::sqrt(std::max(static_cast<double>(x.size()) - 2, 1.0));
  const bool too_low = values.mean() < 0.2 * tail.share * tail.molecule->sum.mean();
  return slope + (too_low ? 0 : 3 * error) < 0.4 * tail.share && slope < 3 * error;
}

/// The shares that best explain how a window varies, drawn towards the expected ones.
VectorXd fitted_shares(const Eigen::MatrixXd& sums, const std::vector<Tail>& tails, const VectorXd& values) {
  const Eigen::MatrixXd x = sums.rowwise() - sums.colwise().mean();
  const VectorXd y = centred(values);
  VectorXd expected(x.cols());
  VectorXd doubt(x.cols());
  for (Index k = 0; k < x.cols(); ++k) {
    expected[k] = tails[k].share;
    doubt[k] = tails[k].doubt;
  }
  const Eigen::MatrixXd scaled = x * doubt.asDiagonal();
  const VectorXd surprise = y - x * expected;
  VectorXd shift = VectorXd::Zero(x.cols());
  for (int round = 0; round < 3; ++round) {
    const double variance = (surprise - scaled * shift).squaredNorm() / static_cast<double>(y.size());
    Eigen::MatrixXd normal = scaled.transpose() * scaled;
    normal.diagonal().array() += variance;
    // Another molecule that rises with these must not pass for a taller tail.
    shift = normal.ldlt().solve(scaled.transpose() * surprise).cwiseMax(-3).cwiseMin(3);
  }
  return (expected + doubt.cwiseProduct(shift)).cwiseMax(0);
}

class Grouping {
 public:
  explicit Grouping(const matrix::FeatureMatrix& matrix)
      : windows_(matrix.windows), peaks_(above_background(matrix)) {
    result_.of_feature.resize(windows_.size());
    scales_ = steady_scales(peaks_);
    peaks_.values.array().colwise() /= scales_.array();
  }

  Molecules run() {
    for (std::size_t feature = 0; feature < windows_.size(); ++feature) {
      close_before(windows_[feature].mz);
      if (peaks_.has_peak[feature])
        place(feature);
    }
    close_before(HUGE_VAL);
    result_.values.resize(peaks_.values.rows(), std::ssize(result_.list));
    for (Index m = 0; m < result_.values.cols(); ++m)
      result_.values.col(m) =
          scales_.cwiseProduct(peaks_.values.col(static_cast<Index>(result_.list[m].features.front())));
    return std::move(result_);
  }

  /// After `run`.
  Eigen::SparseMatrix<double> weights() const {
    const Index features = std::ssize(windows_);
    Eigen::SparseMatrix<double> of_peaks(features, std::ssize(weights_));
    for (Index m = 0; m < of_peaks.cols(); ++m) {
      of_peaks.startVec(m);
      for (Weights::InnerIterator weight(weights_[m]); weight; ++weight)
        of_peaks.insertBack(weight.index(), m) = weight.value();
    }
    of_peaks.finalize();
    Eigen::SparseMatrix<double> background(features, features);
    background.setFromTriplets(peaks_.background.begin(), peaks_.background.end());
    return of_peaks - background * of_peaks;
  }

 private:
  /// A pattern has no holes. A finished sum takes the place of its first feature.
  void close_before(double mz) {
    std::erase_if(open_, [&](const OpenMolecule& molecule) {
      const bool is_over =
          mz > molecule.mz + (static_cast<double>(molecule.last_isotope) + 1.6) * signal::kIsotopeStep;
      if (is_over)
        peaks_.values.col(static_cast<Index>(result_.list[molecule.index].features.front())) = molecule.sum;
      return is_over;
    });
  }

  void start(std::size_t feature, VectorXd values, const Weights& weights) {
    weights_.push_back(weights);
    const matrix::Window& window = windows_[feature];
    result_.of_feature[feature] = result_.list.size();
    open_.push_back(
        {result_.list.size(), window.mz, signal::isotope_heights(window.mz), 0, std::move(values)});
    result_.list.push_back({window.measured_mz(), {feature}});
  }

  void place(std::size_t feature) {
    // As shares of a window's mean: a rest that is another molecule, and a scatter that the tails do not
    // explain.
    constexpr double kOwnRest = 0.35;
    constexpr double kScatteredRest = 0.25;
    constexpr double kOwnScatter = 0.12;
    const VectorXd values = peaks_.values.col(static_cast<Index>(feature));
    Weights weights(std::ssize(windows_));
    weights.insert(static_cast<Index>(feature)) = 1;
    std::vector<Tail> tails;
    for (OpenMolecule& molecule : open_) {
      if (const auto tail = tail_in(windows_[feature], molecule); tail && !is_absent(*tail, values))
        tails.push_back(*tail);
    }
    if (tails.empty())
      return start(feature, values, weights);
    Eigen::MatrixXd sums(values.size(), std::ssize(tails));
    for (Index k = 0; k < sums.cols(); ++k) {
      sums.col(k) = tails[k].molecule->sum;
      tails[k].molecule->last_isotope = tails[k].isotope;
    }
    const VectorXd shares = fitted_shares(sums, tails, values);
    const VectorXd rest = values - sums * shares;
    for (Index k = 0; k < shares.size(); ++k)
      weights -= shares[k] * weights_[tails[k].molecule->index];
    const double least = peaks_.least_peak[static_cast<Index>(feature)];
    const double scatter = centred(rest).norm() / std::sqrt(static_cast<double>(rest.size()));
    const bool scattered = scatter > std::max(kOwnScatter * values.mean(), least / 2);
    const bool has_rest = rest.mean() > (scattered ? kScatteredRest : kOwnRest) * values.mean();
    if (has_rest && rest.mean() + (scattered ? scatter : 0) > least)
      return start(feature, rest, weights);

    Index main = 0;
    sums.colwise().mean().transpose().cwiseProduct(shares).maxCoeff(&main);
    OpenMolecule& owner = *tails[main].molecule;
    result_.of_feature[feature] = owner.index;
    result_.list[owner.index].features.push_back(feature);
    // Whatever else hides in the window stays out of the sum.
    if (!scattered && rest.mean() < kOwnScatter * values.mean()) {
      owner.sum += rest + shares[main] * sums.col(main);
      weights_[owner.index] = (1 + shares[main]) * weights_[owner.index] + weights;
      owner.height *= 1 + shares[main];
    }
  }

  const std::vector<matrix::Window>& windows_;
  PeakValues peaks_;
  VectorXd scales_;
  std::vector<OpenMolecule> open_;
  Molecules result_;
  /// For each molecule, what its sum takes of each feature above the background.
  std::vector<Weights> weights_;
};

}  // namespace

bool has_whole_peaks(const std::vector<matrix::Window>& windows) {
  std::size_t touching = 0;
  for (std::size_t j = 1; j < windows.size(); ++j)
    touching += std::abs(windows[j].low - windows[j - 1].high) < 1e-7 * windows[j].mz;
  return std::ranges::none_of(windows, [](const matrix::Window& window) { return std::isnan(window.low); }) &&
         10 * touching < 9 * std::max<std::size_t>(windows.size() - 1, 1);
}

Molecules find_molecules(const matrix::FeatureMatrix& matrix) {
  return Grouping(matrix).run();
}

Eigen::SparseMatrix<double> molecule_weights(const matrix::FeatureMatrix& matrix) {
  Grouping grouping(matrix);
  grouping.run();
  return grouping.weights();
}

}  // namespace multipfa::analysis
