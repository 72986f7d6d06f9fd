#include "planning.h"

#include <fstream>

#include "methods.h"
#include "multipfa/io/parallel.h"
#include "multipfa/matrix/matrix_file.h"
#include "multipfa/simulate/cohort.h"
#include "multipfa/stats/power.h"
#include "tool_run.h"

namespace multipfa::validation {
namespace {

/// `drawn` are rows, or pairs of them.
simulate::Trial changed_study(const Eigen::MatrixXd& rows, std::span<const std::size_t> drawn, bool paired,
                              double fold_change, simulate::Random& random) {
  const auto units = static_cast<int>(paired ? drawn.size() : drawn.size() / 2);
  simulate::Trial trial{Eigen::MatrixXd(2 * units, rows.cols()),
                        {{"case", "control"}, {}, {}, {}},
                        std::vector<bool>(rows.cols())};
  for (int row = 0; row < 2 * units; ++row) {
    trial.values.row(row) = rows.row(
        static_cast<Eigen::Index>(paired ? drawn[row % units] + row / units * rows.rows() / 2 : drawn[row]));
    trial.design.classes.push_back(row / units);
    trial.design.units.push_back(paired ? row % units : row);
  }
  for (const std::size_t feature : random.sample(rows.cols() / 20, rows.cols())) {
    trial.values.col(static_cast<Eigen::Index>(feature)).head(units) *= fold_change;
    trial.differs[feature] = true;
    fold_change = 1 / fold_change;
  }
  trial.values.array().colwise() /= Eigen::ArrayXd(trial.values.cwiseAbs().rowwise().sum());
  return trial;
}

}  // namespace

Eigen::MatrixXd simulated_patients(std::size_t patients, bool paired) {
  const Scratch scratch;
  {
    std::ofstream out(scratch / "matrix.tsv");
    simulate::write_cohort_matrix(
        {.classes = {"a", "b"}, .units = paired ? patients : patients / 2, .markers = 0, .paired = paired},
        400, out);
  }
  io::Log log;
  return matrix::read_matrices({scratch / "matrix.tsv"}, {}, log).values;
}

std::vector<PlanningCell> measure_planning(const Eigen::MatrixXd& rows, bool paired, std::size_t pilot_units,
                                           std::size_t runs) {
  const std::size_t each = paired ? 1 : 2;
  const std::size_t available = rows.rows() / (paired ? 2 : 1);
  stats::PowerOptions options;
  std::erase_if(options.units_per_class, [&](int units) { return each * (units + pilot_units) > available; });
  std::vector<std::vector<PlanningCell>> results(runs);
  io::for_each_index(runs, [&](std::size_t run) {
    simulate::Random random{seed_of_run(run), 14};
    const std::vector<std::size_t> order = random.sample(available, available);
    const simulate::Trial pilot =
        changed_study(rows, std::span(order).first(each * pilot_units), paired, 2, random);
    for (const stats::PowerPoint& point :
         stats::forecast_power(pilot.values, pilot.design, {0, 1}, default_options(), options).points) {
      const auto units = static_cast<std::size_t>(point.units_per_class);
      const simulate::Trial study =
          changed_study(rows, std::span(order).last(each * units), paired, point.fold_change, random);
      results[run].push_back({units, point.fold_change, point.power,
                              outcome_of(discoveries_of(compare(study, default_options())), study).power});
    }
  });
  std::vector<PlanningCell> means = results.front();
  for (std::size_t cell = 0; cell < means.size(); ++cell) {
    means[cell].forecast = means[cell].measured = 0;
    for (const std::vector<PlanningCell>& result : results) {
      means[cell].forecast += result[cell].forecast / static_cast<double>(runs);
      means[cell].measured += result[cell].measured / static_cast<double>(runs);
    }
  }
  return means;
}

}  // namespace multipfa::validation
