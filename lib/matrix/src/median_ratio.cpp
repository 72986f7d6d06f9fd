#include "multipfa/matrix/median_ratio.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "multipfa/io/parallel.h"
#include "multipfa/io/quantile.h"

namespace multipfa::matrix {

std::optional<Eigen::VectorXd> median_ratio_factors(const Eigen::MatrixXd& values) {
  // With fewer, the ratio of one marker would be the factor.
  constexpr std::size_t kLeastShared = 3;
  if (values.size() == 0)
    return std::nullopt;
  Eigen::VectorXd reference(values.cols());
  io::for_each_index(values.cols(), [&](Eigen::Index feature) {
    std::vector<double> column(values.col(feature).begin(), values.col(feature).end());
    reference(feature) = io::median_of(column);
  });
  Eigen::VectorXd factors(values.rows());
  io::for_each_index(values.rows(), [&](Eigen::Index row) {
    std::vector<double> ratios;
    for (Eigen::Index feature = 0; feature < values.cols(); ++feature) {
      if (values(row, feature) > 0 && reference(feature) > 0)
        ratios.push_back(values(row, feature) / reference(feature));
    }
    factors(row) = ratios.size() < kLeastShared ? 0 : io::median_of(ratios);
  });
  if (!factors.allFinite() || factors.minCoeff() <= 0)
    return std::nullopt;
  return factors;
}

}  // namespace multipfa::matrix
