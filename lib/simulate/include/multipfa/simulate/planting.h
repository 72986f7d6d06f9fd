#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <vector>

#include "multipfa/simulate/trials.h"

namespace multipfa::simulate {

/// What is added to the cases.
enum class Effect {
  Null,
  /// 2% of the features, and at least 10, by 3.5 standard errors.
  Sparse,
  /// 10 features, by 10 standard deviations.
  Strong,
  /// 30% of the features, by 3.5 standard errors.
  Dense,
  /// 60% of the features, by 5.25 standard errors along the leading factor.
  Factor,
  /// The stronger half of the study's own differences between its first and last class.
  Observed,
};

/// What the cases are multiplied by, before every row is scaled to the same total. But for Tall, a fold
/// change is as many standard errors as in Sparse, and at most exp(2.5).
enum class FoldEffect {
  Null,
  /// 2% of the features, and at least 10, up or down by 3.5 standard errors.
  Sparse,
  /// 30% of the features, up or down.
  Dense,
  /// 20% of the features, all up.
  Up,
  /// The tallest 5% of the features, and at least 5, double.
  Tall,
  /// 30% of the features, along the leading factor.
  Factor,
};

/// Who is in a trial. The cases come first.
struct Layout {
  std::size_t cases = 0;
  std::size_t controls = 0;
  /// For each row, its patient; empty where all are independent. A patient's rows share one further spectrum.
  std::vector<int> units = {};
  /// For each row, batch 0 or 1; empty for none. The batches differ as two spectra of the study do.
  std::vector<double> batches = {};

  /// How many different spectra a trial is built from.
  std::size_t spectra_needed() const;
};

Layout paired_layout(std::size_t units);
/// Half of the units are in both classes. Of the others, a third are cases.
Layout partly_paired_layout(std::size_t units);
/// Half of the units are cases. One batch has three quarters of them, and a quarter of the controls.
Layout confounded_layout(std::size_t units);

/// Makes trials from real spectra. Rows are drawn at random, so that no feature differs between the two
/// groups until an effect is planted.
class PlantedStudy {
 public:
  /// `classes` counts from 0, with no gaps. Features with under 10 values other than 0, or with no spread
  /// within the classes, are left out. Throws std::invalid_argument if under 20 remain.
  PlantedStudy(const Eigen::MatrixXd& values, const std::vector<int>& classes);

  std::size_t rows() const { return values_.rows(); }
  std::size_t features() const { return values_.cols(); }

  Trial draw(Effect effect, const Layout& layout, Random& random) const;
  /// Here a batch multiplies each feature, by about as much as units differ in it.
  Trial draw(FoldEffect effect, const Layout& layout, Random& random) const;
  /// Doubles the tallest features in the cases, then scales every row to the same total.
  Trial draw_doubled(std::size_t tallest, const Layout& layout, Random& random) const;

 private:
  Eigen::VectorXd log_fold_changes(FoldEffect effect, const Eigen::VectorXd& sizes,
                                   const Eigen::VectorXd& means, Random& random) const;
  Eigen::VectorXd shifts(Effect effect, const Eigen::VectorXd& standard_errors, Random& random) const;

  Eigen::MatrixXd values_;
  Eigen::MatrixXd residuals_;
  Eigen::VectorXd spread_;
  Eigen::VectorXd observed_;
  Eigen::VectorXd leading_;
};

}  // namespace multipfa::simulate
