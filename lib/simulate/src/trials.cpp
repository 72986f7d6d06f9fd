#include "multipfa/simulate/trials.h"

#include <algorithm>
#include <cmath>

namespace multipfa::simulate {

Trial draw_paper_trial(const PaperScenario& scenario, Random& random) {
  const auto units = static_cast<Eigen::Index>(scenario.units);
  Trial trial{Eigen::MatrixXd(units, scenario.features), {{"1", "2", "3"}, {}, {}, {}}, {}};
  std::vector<double> common(units);
  for (double& value : common)
    value = random.normal();

  std::vector<double> log_odds(units);
  for (std::size_t j = 0; j < scenario.features; ++j) {
    const bool active = j < scenario.active;
    const double common_weight = active ? 0 : std::sqrt(scenario.correlation);
    const double own_weight = active ? 1 : std::sqrt(1 - scenario.correlation);
    for (Eigen::Index i = 0; i < units; ++i) {
      const double value = common_weight * common[i] + own_weight * random.normal();
      trial.values(i, static_cast<Eigen::Index>(j)) = value;
      log_odds[i] += active ? value : 0;
    }
    trial.differs.push_back(active);
  }
  for (const double value : log_odds) {
    const double odds = portable_exp(value);
    trial.design.classes.push_back(static_cast<int>(std::min(2.0, random.uniform() * (2 + 1 / odds))));
  }
  return trial;
}

Trial draw_paired_trial(const PairedScenario& scenario, Random& random) {
  constexpr double kPatientSpreadInNoise = 5;
  const auto pairs = static_cast<Eigen::Index>(scenario.pairs);
  Trial trial{Eigen::MatrixXd(2 * pairs, scenario.features), {{"case", "control"}, {}, {}, {}}, {}};
  for (int row = 0; row < 2 * pairs; ++row) {
    trial.design.classes.push_back(row % 2);
    trial.design.units.push_back(row / 2);
  }
  for (Eigen::Index j = 0; j < trial.values.cols(); ++j) {
    trial.differs.push_back(j < static_cast<Eigen::Index>(scenario.shifted));
    const double shift = trial.differs.back() ? scenario.shift * random.sign() : 0;
    for (Eigen::Index i = 0; i < pairs; ++i) {
      const double patient = kPatientSpreadInNoise * random.normal();
      trial.values(2 * i, j) = patient + shift + random.normal();
      trial.values(2 * i + 1, j) = patient + random.normal();
    }
  }
  return trial;
}

}  // namespace multipfa::simulate
