#include "measurement/suspected_list.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"
#include "questions/posing.h"

namespace multipfa::analysis {

namespace {

Sides sides_of_pair(const stats::Design& design, const Comparison& comparison) {
  const stats::ClassPair pair = comparison.result.pair;
  return sides_by(design.classes.size(), {comparison.class_name, comparison.baseline}, [&](std::size_t row) {
    return design.classes[row] == pair.tested ? 0 : design.classes[row] == pair.baseline ? 1 : -1;
  });
}

double log_scale_between(const Sides& sides, const std::vector<double>& row_scales) {
  if (row_scales.empty())
    return 0;
  const auto logs = Eigen::ArrayXd::Map(row_scales.data(), std::ssize(row_scales)).log();
  return logs(sides.rows[0]).mean() - logs(sides.rows[1]).mean();
}

}  // namespace

SuspectedList::SuspectedList(const matrix::FeatureMatrix& matrix, const Analysis& analysis,
                             const Comparison& comparison, const AnalysisOptions& options, std::size_t sides)
    : matrix_(matrix),
      analysis_(analysis),
      comparison_(comparison),
      alpha_(options.test.alpha),
      sides_(analysis.asked ? analysis.asked->sides[sides] : sides_of_pair(analysis.design, comparison)),
      directions_(result().tests.size()) {
  log_scale_ = analysis.asked ? log_scale_between(sides_, result().row_scales)
                              : std::numbers::ln2 * result().scale.value_or(stats::ClassScale()).log2_factor;
  for (std::size_t j = 0; j < directions_.size(); ++j) {
    if (const stats::FeatureTest& test = result().tests[j]; test.significant)
      directions_[j] = analysis.asked ? analysis.asked->direction_between(sides, result(), j)
                       : test.z > 0   ? 1
                                      : -1;
  }
  const Eigen::MatrixXd& values = analysis.tested_values(matrix);
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(values.cols());
  Eigen::ArrayXd counts = sums;
  std::vector<Eigen::Index> both;
  std::ranges::merge(rows(kTested), rows(kBaseline), std::back_inserter(both));
  for (const Eigen::Index row : both) {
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
    return bias[j] * direction(place) <= 0 || 2 * std::abs(bias[j]) <= std::abs(effects_[j]);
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
  return io::concat(
      explained.size(), " of the ", io::counted(result().discoveries, "discovery", "discoveries"),
      analysis_.asked ? "" : " for " + comparison_.title(), ", such as m/z ", io::listed(masses));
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
