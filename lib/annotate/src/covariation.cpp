#include "covariation.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string_view>

namespace multipfa::annotate {

WithinClasses::WithinClasses(const features::FeatureMatrix& matrix) : values_(matrix.values) {
  std::map<std::string_view, Eigen::Index> classes;
  for (const labels::Group& row : matrix.rows)
    class_of_row_.push_back(classes.try_emplace(row.class_name, std::ssize(classes)).first->second);
  class_sizes_.setZero(std::ssize(classes));
  for (const Eigen::Index index : class_of_row_)
    ++class_sizes_[index];
  degrees_of_freedom_ = static_cast<double>(std::ssize(matrix.rows) - std::ssize(classes) - 1);
}

Eigen::VectorXd WithinClasses::residuals(std::size_t feature) const {
  Eigen::VectorXd column = values_.col(static_cast<Eigen::Index>(feature));
  const double largest = column.cwiseAbs().maxCoeff();
  Eigen::VectorXd means = Eigen::VectorXd::Zero(class_sizes_.size());
  for (Eigen::Index row = 0; row < column.size(); ++row)
    means[class_of_row_[row]] += column[row];
  means.array() /= class_sizes_.array();
  for (Eigen::Index row = 0; row < column.size(); ++row)
    column[row] -= means[class_of_row_[row]];
  // The rounding errors of two constant features would otherwise correlate perfectly.
  if (column.cwiseAbs().maxCoeff() <= 1e-11 * largest)
    column.setZero();
  return column;
}

Covariation WithinClasses::compare(std::size_t first, std::size_t second) const {
  const Eigen::VectorXd x = residuals(first);
  const Eigen::VectorXd y = residuals(second);
  const double xx = x.squaredNorm();
  const double yy = y.squaredNorm();
  const double xy = x.dot(y);
  const double correlation = xy / (std::sqrt(xx) * std::sqrt(yy));
  if (!std::isfinite(correlation) || correlation == 0)
    return {};
  // The weaker is regressed on the stronger, whose noise matters least.
  return {correlation, xx >= yy ? xy / xx : yy / xy};
}

double WithinClasses::chance_correlation(double standard_errors) const {
  return std::tanh(standard_errors / std::sqrt(std::max(degrees_of_freedom_ - 1, 1.0)));
}

}  // namespace multipfa::annotate
