#include "models/detected_difference.h"

#include "models/columns_model.h"
#include "models/mean_difference.h"

namespace multipfa::stats {

void drop_lone_positions(const Layout& layout, Rows& positions) {
  if (layout.asked.cols() == 1)
    return;
  std::vector<int> counts(layout.cells.size());
  for (const Index i : positions)
    ++counts[layout.cells[i]];
  std::erase_if(positions, [&](Index i) { return counts[layout.cells[i]] == 1; });
}

std::unique_ptr<Model> DetectedDifference::model_of_positions() {
  // The fewest that have a spread.
  constexpr Index kFewestInClass = 2;
  if (!layout_.is_pair()) {
    drop_lone_positions(layout_, positions_);
    if (std::ssize(positions_) < 2 * kFewestInClass)
      return nullptr;
    part_ = part_of(layout_, positions_);
    return std::make_unique<ColumnsModel>(part_);
  }
  part_.tested = std::ranges::lower_bound(positions_, layout_.tested) - positions_.begin();
  part_.baseline = std::ssize(positions_) - part_.tested;
  if (std::min(part_.tested, part_.baseline) < kFewestInClass)
    return nullptr;
  part_.covariates.clear();
  for (const Eigen::MatrixXd& covariate : layout_.covariates)
    part_.covariates.emplace_back(covariate(positions_, Eigen::all));
  return std::make_unique<MeanDifference>(part_, WelchDf::FromDesign);
}

Difference DetectedDifference::of(const Eigen::Ref<const Eigen::VectorXd>& log_values,
                                  const Eigen::VectorXd& log_scales, double* influence) {
  positions_.clear();
  for (Index i = 0; i < layout_.size(); ++i) {
    if (log_values[source_of(i)] != 0)
      positions_.push_back(i);
  }
  const std::unique_ptr<Model> model = model_of_positions();
  if (!model || !model->has_freedom())
    return {};
  values_.resize(part_.size());
  for (Index k = 0; k < values_.size(); ++k)
    values_[k] = log_values[source_of(positions_[k])] - log_scales[source_of(positions_[k])];
  residuals_.resize(part_.size());
  overwritten_ = values_;
  Difference difference = model->of(overwritten_, {}, influence != nullptr ? residuals_.data() : nullptr);
  difference.error_per_spread = model->error_per_spread();
  if (influence != nullptr)
    spread_over_units(Eigen::VectorXd::Map(influence, layout_.size() - layout_.pairs));
  return difference;
}

Eigen::VectorXd DetectedDifference::centred() const {
  Eigen::VectorXd all = Eigen::VectorXd::Zero(layout_.size());
  all(positions_) = values_.array() - values_.mean();
  return all;
}

void DetectedDifference::spread_over_units(Eigen::Ref<Eigen::VectorXd> influence) const {
  influence.setZero();
  for (Index k = 0; k < residuals_.size(); ++k) {
    const Index i = positions_[k];
    const bool baseline = layout_.is_pair() && i >= layout_.tested;
    const Index unit =
        !baseline ? i : i - (i < layout_.tested + layout_.pairs ? layout_.tested : layout_.pairs);
    influence[unit] += baseline && layout_.pairs > 0 ? -residuals_[k] : residuals_[k];
  }
  influence.normalize();
}

}  // namespace multipfa::stats
