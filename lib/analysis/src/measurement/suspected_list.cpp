#include "measurement/suspected_list.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"

namespace multipfa::analysis {

SuspectedList::SuspectedList(const matrix::FeatureMatrix& matrix, const Analysis& analysis,
                             const Comparison& comparison, const AnalysisOptions& options)
    : matrix_(matrix), analysis_(analysis), comparison_(comparison), alpha_(options.test.alpha) {
  log_scale_ = std::numbers::ln2 * result().scale.value_or(stats::ClassScale()).log2_factor;
  const Eigen::MatrixXd& values = analysis.tested_values(matrix);
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(values.cols());
  Eigen::ArrayXd counts = sums;
  for (Eigen::Index row = 0; row < values.rows(); ++row) {
    const int index = analysis.design.classes[row];
    if (index != result().pair.tested && index != result().pair.baseline)
      continue;
    rows_.at(index == result().pair.tested ? kTested : kBaseline).push_back(row);
    sums += values.row(row).transpose().array().abs();
    counts += (values.row(row).transpose().array() != 0).cast<double>();
  }
  // As `moderated` has it: a quarter of the mean magnitude.
  offsets_ = (counts > 0).select(sums / (4 * counts.max(1)), 1);
  effects_.setZero(values.cols());
  for (const int side : {kTested, kBaseline}) {
    for (const Eigen::Index row : rows(side))
      effects_ +=
          logs_of_row(row, side) * ((side == kTested ? 1 : -1) / static_cast<double>(rows(side).size()));
  }
}

Eigen::ArrayXd SuspectedList::molecules_of(const Eigen::VectorXd& features) const {
  if (!analysis_.molecules)
    return features;
  return Eigen::VectorXd(analysis_.makeup.weights.transpose() * features);
}

Eigen::ArrayXd SuspectedList::logs(const Eigen::ArrayXd& molecules, int side) const {
  return (molecules / offsets_ * std::exp(side == kTested ? -log_scale_ : 0)).asinh();
}

Eigen::ArrayXd SuspectedList::logs_of_row(Eigen::Index row, int side) const {
  return logs(analysis_.tested_values(matrix_).row(row).transpose(), side);
}

Eigen::ArrayXd SuspectedList::after_scale(const Eigen::ArrayXd& bias) const {
  // The scale rests on what was not listed.
  std::vector<double> of_others;
  for (Eigen::Index j = 0; result().scale && j < bias.size(); ++j) {
    if (!result().tests[j].significant && !std::isnan(result().tests[j].z))
      of_others.push_back(bias[j]);
  }
  return bias - (of_others.empty() ? 0 : io::median_of(of_others));
}

std::vector<std::size_t> SuspectedList::explained_by(const Eigen::ArrayXd& bias) const {
  std::vector<std::size_t> explained = strongest_first(result());
  std::erase_if(explained, [&](std::size_t place) {
    const auto j = static_cast<Eigen::Index>(place);
    const stats::FeatureTest& test = result().tests[place];
    return !test.significant || bias[j] * test.z <= 0 || 2 * std::abs(bias[j]) <= std::abs(effects_[j]);
  });
  return explained;
}

bool SuspectedList::are_too_many(const std::vector<std::size_t>& explained) const {
  return explained.size() == result().discoveries ||
         static_cast<double>(explained.size()) >
             std::max(1.0, alpha_ * static_cast<double>(result().discoveries));
}

std::string SuspectedList::describe(const std::vector<std::size_t>& explained) const {
  std::vector<std::string> masses;
  for (std::size_t i = 0; i < std::min<std::size_t>(explained.size(), 3); ++i)
    masses.push_back(io::concat(matrix_.windows[analysis_.first_feature(explained[i])].measured_mz()));
  return io::concat(explained.size(), " of the ",
                    io::counted(result().discoveries, "discovery", "discoveries"), " for ",
                    comparison_.title(), ", such as m/z ", io::listed(masses));
}

ClassGap gap_between(const std::array<std::vector<double>, 2>& values) {
  if (values[0].size() < 2 || values[1].size() < 2)
    return {};
  ClassGap gap;
  double variance = 0;
  double spread_of_variance = 0;
  for (const int side : {0, 1}) {
    const auto some = Eigen::ArrayXd::Map(values.at(side).data(), std::ssize(values.at(side)));
    const auto count = static_cast<double>(some.size());
    const double of_mean = (some - some.mean()).square().sum() / (count - 1) / count;
    gap.difference += side == 0 ? some.mean() : -some.mean();
    variance += of_mean;
    spread_of_variance += of_mean * of_mean / (count - 1);
  }
  // The t with the tail of Z = 2.576 (Gaver and Kafadar 1984).
  const double df = variance > 0 ? std::max(variance * variance / spread_of_variance, 2.0) : 2;
  const double critical = std::sqrt(df * std::expm1(2.576 * 2.576 * (df - 1.5) / ((df - 1) * (df - 1))));
  gap.is_clear = std::abs(gap.difference) > critical * std::sqrt(variance);
  return gap;
}

}  // namespace multipfa::analysis
