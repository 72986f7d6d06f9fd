#include <algorithm>
#include <cmath>

#include "multipfa/io/wording.h"
#include "multipfa/report/html.h"

namespace multipfa::report {
namespace {

/// Half of the last decimal that was written.
double rounding_of(double mz) {
  double step = 1;
  while (step > 1e-6 && std::abs(std::remainder(mz, step)) > 1e-9)
    step /= 10;
  return step / 2;
}

}  // namespace

std::vector<std::size_t> features_at(const std::vector<double>& masses, const matrix::FeatureMatrix& matrix,
                                     const analysis::Analysis& analysis, io::Log& log) {
  // For a matrix that does not tell its windows: what a TOF is good to.
  constexpr double kUsualError = 100e-6;
  std::vector<std::size_t> tested;
  for (std::size_t j = 0; j < matrix.windows.size(); ++j) {
    if (analysis.tested_as(j))
      tested.push_back(j);
  }
  std::vector<std::size_t> features;
  for (const double mz : masses) {
    const auto distance = [&](std::size_t j) { return std::abs(matrix.windows[j].measured_mz() - mz); };
    const std::size_t nearest = std::ranges::min(tested, {}, distance);
    const matrix::Window& window = matrix.windows[nearest];
    if (distance(nearest) <=
        rounding_of(mz) + (std::isnan(window.low) ? kUsualError * mz : window.high - window.low))
      features.push_back(analysis.first_feature(analysis.tested_as(nearest).value_or(0)));
    else
      log.warn(
          "unmatched_masses",
          io::concat("Nothing was tested at m/z ", mz, ", which `report_mz` names. The nearest peak is at ",
                     window.measured_mz(), ". Give that mass, or test your own masses with `mass_list`."));
  }
  return features;
}

}  // namespace multipfa::report
