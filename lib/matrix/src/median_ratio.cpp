#include "multipfa/matrix/median_ratio.h"

#include <cmath>

#include "multipfa/io/median_ratios.h"

namespace multipfa::matrix {

std::optional<Eigen::VectorXd> median_ratio_factors(const Eigen::MatrixXd& values) {
  // With fewer, the ratio of one marker would be the factor.
  constexpr std::size_t kLeastShared = 3;
  if (values.size() == 0)
    return std::nullopt;
  using Eigen::Index;
  const auto reference = io::median_ratios(values.cols(), values.rows(), 1, 0,
                                           [&](Index feature, Index row) { return values(row, feature); });
  const auto medians =
      io::median_ratios(values.rows(), values.cols(), kLeastShared, 0, [&](Index row, Index feature) {
        return values(row, feature) > 0 && reference[feature] > 0 ? values(row, feature) / reference[feature]
                                                                  : NAN;
      });
  Eigen::VectorXd factors = Eigen::VectorXd::Map(medians.data(), values.rows());
  if (!factors.allFinite() || factors.minCoeff() <= 0)
    return std::nullopt;
  return factors;
}

}  // namespace multipfa::matrix
