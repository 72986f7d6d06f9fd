#include "covariation.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string_view>

#include "multipfa/labels/groups.h"

namespace multipfa::annotate {

WithinClasses::WithinClasses(const matrix::FeatureMatrix& matrix) : values_(matrix.values) {
  std::map<std::string_view, Eigen::Index> classes;
  const bool has_groups = !labels::classes_are_a_quantity(matrix.rows);
  for (Eigen::Index row = 0; row < std::ssize(matrix.rows); ++row) {
    const auto index =
        classes
            .try_emplace(has_groups ? std::string_view(matrix.rows[row].class_name) : "", std::ssize(classes))
            .first->second;
    if (runs_.empty() || runs_.back().class_index != index)
      runs_.push_back({row, 0, index});
    ++runs_.back().size;
  }
  class_sizes_.setZero(std::ssize(classes));
  for (const RowRun& run : runs_)
    class_sizes_[run.class_index] += static_cast<double>(run.size);
  degrees_of_freedom_ = static_cast<double>(std::ssize(matrix.rows) - std::ssize(classes) - 1);
}

Eigen::VectorXd WithinClasses::residuals(std::size_t feature) const {
  Eigen::VectorXd column = values_.col(static_cast<Eigen::Index>(feature));
  Eigen::VectorXd means = Eigen::VectorXd::Zero(class_sizes_.size());
  for (const RowRun& run : runs_)
    means[run.class_index] += column.segment(run.first, run.size).sum();
  means.array() /= class_sizes_.array();
  for (const RowRun& run : runs_)
    column.segment(run.first, run.size).array() -= means[run.class_index];
  // The rounding errors of two constant features would otherwise correlate perfectly.
  if (column.norm() <= 1e-10 * means.norm())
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
