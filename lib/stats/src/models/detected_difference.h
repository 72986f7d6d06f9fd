#pragma once

#include <Eigen/Core>
#include <vector>

#include "models/model.h"

namespace multipfa::stats {

/// Asks the question of only those units that have a feature, as the continuous part of a two-part test
/// does (Lachenbruch 2001). For a pair of classes it takes a unit's two values for independent, since few are
/// whole. One for each thread: it keeps buffers.
class DetectedDifference {
 public:
  /// Both must outlive this.
  DetectedDifference(const Layout& layout, const Shuffle& shuffle) : layout_(layout), shuffle_(shuffle) {}

  /// Compares the log values other than 0, less each unit's log scale. The effect is missing where too few
  /// are left. `influence` is as in Model.
  Difference of(const Eigen::Ref<const Eigen::VectorXd>& log_values, const Eigen::VectorXd& log_scales,
                double* influence = nullptr);
  /// The values of the last call less their mean, with 0 for the other positions.
  Eigen::VectorXd centred() const;

 private:
  std::unique_ptr<Model> model_of_positions();
  Index source_of(Index position) const { return shuffle_.empty() ? position : shuffle_[position]; }
  void spread_over_units(Eigen::Ref<Eigen::VectorXd> influence) const;

  const Layout& layout_;
  const Shuffle& shuffle_;
  Layout part_;
  Rows positions_;
  Eigen::VectorXd values_;
  Eigen::VectorXd overwritten_;
  Eigen::VectorXd residuals_;
};

/// With several asked columns, removes the positions that are alone in their cell: nothing tells their
/// spread.
void drop_lone_positions(const Layout& layout, Rows& positions);

}  // namespace multipfa::stats
