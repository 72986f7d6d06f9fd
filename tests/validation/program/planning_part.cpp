// The forecast of power beside what new studies then find.

#include <algorithm>

#include "multipfa/io/wording.h"
#include "planning.h"
#include "report.h"

namespace multipfa::validation {

void report_planning(Report& report, const Studies& studies, std::size_t runs) {
  report.table(io::concat("Forecast less measured power, over the sizes and fold changes of -out_power, ",
                          runs, " pilots"),
               {"Units from", "Pilot", "Mean", "Mean size", "Largest", "At"});
  const auto add = [&](const std::string& name, const Eigen::MatrixXd& rows, bool paired) {
    for (const std::size_t pilot : {6, 20}) {
      const std::vector<PlanningCell> cells = measure_planning(rows, paired, pilot, runs);
      Sample errors;
      Sample sizes;
      for (const PlanningCell& cell : cells) {
        errors.push_back(cell.forecast - cell.measured);
        sizes.push_back(std::abs(errors.back()));
      }
      if (cells.empty())
        continue;
      const auto worst = std::ranges::max_element(sizes) - sizes.begin();
      report.row({name, io::concat(pilot, " + ", pilot), with_decimals(mean_of(errors).value, 3),
                  report.judged(with_decimals(mean_of(sizes).value, 3), mean_of(sizes).value <= 0.1),
                  report.judged(with_decimals(errors[worst], 3), sizes[worst] <= 0.1),
                  io::concat(cells[worst].units, " units, ", cells[worst].fold_change, "-fold")});
    }
  };
  add("simulated", simulated_patients(2000, false), false);
  add("simulated pairs", simulated_patients(1000, true), true);
  for (const Study& study : studies) {
    if (study.takes_planting)
      add(study.name, study.matrix.values, false);
  }
}

}  // namespace multipfa::validation
