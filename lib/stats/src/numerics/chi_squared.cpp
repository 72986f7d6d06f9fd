#include "numerics/chi_squared.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

#include "numerics/distributions.h"
#include "numerics/kernels.h"

namespace multipfa::stats {
namespace {

constexpr double kLargestZ = 37;
constexpr std::size_t kLengthSteps = 200;

}  // namespace

const ChiLengths& ChiLengths::of(Eigen::Index parts) {
  static std::mutex filling;
  static std::map<Eigen::Index, ChiLengths> tables;
  const std::scoped_lock lock(filling);
  std::vector<double>& lengths = tables[parts].lengths_;
  // The steps are finest near 0, where the curve bends most.
  for (std::size_t step = lengths.size(); step <= kLengthSteps; ++step) {
    const double z = kLargestZ * std::pow(static_cast<double>(step) / kLengthSteps, 2);
    lengths.push_back(std::sqrt(chi_squared_cut(two_sided_p(z), static_cast<double>(parts))));
  }
  return tables[parts];
}

double ChiLengths::at(double z) const {
  const double place = kLengthSteps * std::sqrt(std::abs(z) / kLargestZ);
  const std::size_t step = std::min(static_cast<std::size_t>(place), kLengthSteps - 1);
  return std::lerp(lengths_[step], lengths_[step + 1], place - static_cast<double>(step));
}

// The saddlepoint approximation of Barndorff-Nielsen (1986), which has a closed form here.
double noncentral_tail_sum(const Eigen::VectorXd& common, const Eigen::VectorXd& scale, double df,
                           double cut) {
  // Its two terms cancel where the cut is at the mean.
  constexpr double kLeastDistance = 1e-3;
  // The kernel sums both tails, and this far out one of them is 0.
  constexpr double kFarOut = 1000;
  const Eigen::ArrayXd shift = (common.array() * scale.array()).square();
  const Eigen::ArrayXd x = scale.array().square() * std::max(cut, 1e-12);
  Eigen::ArrayXd u = 2 * x / (df + (df * df + 4 * shift * x).sqrt());
  const Eigen::ArrayXd least = kLeastDistance * (df + shift).rsqrt();
  u = ((u - 1).abs() < least).select(1 + least, u);
  const Eigen::ArrayXd root = (u - 1).sign() * (df * (u - 1 - u.log()) + shift * (u - 1).square()).sqrt();
  const Eigen::ArrayXd wald = (u - 1) * (df / 2 + shift * u).sqrt();
  const Eigen::ArrayXd centres = kFarOut - (root + (wald / root).log() / root).max(-40).min(40);
  const Eigen::ArrayXd ones = Eigen::ArrayXd::Ones(centres.size());
  return kernels::normal_tail_sum(centres.data(), ones.data(), centres.size(), kFarOut).value;
}

}  // namespace multipfa::stats
