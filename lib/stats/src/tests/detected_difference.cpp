#include "tests/detected_difference.h"

namespace multipfa::stats {

Difference DetectedDifference::of(const Eigen::Ref<const Eigen::VectorXd>& log_values,
                                  const Eigen::VectorXd& log_scales, double* influence) {
  constexpr Index kFewestInClass = 2;
  positions_.clear();
  for (Index i = 0; i < layout_.size(); ++i) {
    if (log_values[source_of(i)] != 0)
      positions_.push_back(i);
  }
  part_.tested = std::ranges::lower_bound(positions_, layout_.tested) - positions_.begin();
  part_.baseline = std::ssize(positions_) - part_.tested;
  if (std::min(part_.tested, part_.baseline) < kFewestInClass)
    return {};
  part_.covariates.clear();
  for (const Eigen::MatrixXd& covariate : layout_.covariates)
    part_.covariates.emplace_back(covariate(positions_, Eigen::all));
  const MeanDifference model(part_, WelchDf::FromDesign);
  if (!model.has_freedom())
    return {};
  values_.resize(part_.size());
  for (Index k = 0; k < values_.size(); ++k)
    values_[k] = log_values[source_of(positions_[k])] - log_scales[source_of(positions_[k])];
  residuals_.resize(part_.size());
  Difference difference = model.of(values_, {}, influence != nullptr ? residuals_.data() : nullptr);
  difference.error_per_spread = model.error_per_spread();
  if (influence != nullptr)
    spread_over_units(Eigen::VectorXd::Map(influence, layout_.size() - layout_.pairs));
  return difference;
}

void DetectedDifference::spread_over_units(Eigen::Ref<Eigen::VectorXd> influence) const {
  influence.setZero();
  for (Index k = 0; k < residuals_.size(); ++k) {
    const Index i = positions_[k];
    const bool baseline = i >= layout_.tested;
    const Index unit =
        !baseline ? i : i - (i < layout_.tested + layout_.pairs ? layout_.tested : layout_.pairs);
    influence[unit] += baseline && layout_.pairs > 0 ? -residuals_[k] : residuals_[k];
  }
  influence.normalize();
}

}  // namespace multipfa::stats
