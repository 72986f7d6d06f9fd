#include <algorithm>
#include <cmath>

#include "multipfa/io/error.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"
#include "multipfa/simulate/cohort.h"
#include "multipfa/simulate/random.h"
#include "population.h"

namespace multipfa::simulate {

Truth write_cohort_matrix(const CohortOptions& cohort, std::size_t features, std::ostream& out) {
  check_cohort(cohort);
  const std::size_t markers = cohort.markers * (cohort.classes.size() - 1);
  if (markers > features)
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat(markers, " markers do not fit into ", io::counted(features, "feature"),
                               ". Lower `markers` or raise `features`."));
  const double step = (cohort.mz_max - cohort.mz_min) / static_cast<double>(features);
  if (step < 2e-4)
    throw io::Error(io::ErrorKind::IllegalParameter,
                    "The features would lie too close together. Lower `features` or widen the mass range.");

  Random random{cohort.seed, kMolecules};
  std::vector<Abundance> molecules(features);
  for (Abundance& molecule : molecules)
    molecule.level = 500 * portable_exp(0.7 * random.normal());
  plant_markers(cohort, 1, molecules);
  const std::vector<std::size_t> molecule_of_column = random.sample(features, features);

  Truth truth;
  io::TsvWriter table(out);
  table.text("unit").text("class");
  for (std::size_t column = 0; column < features; ++column) {
    const double mz = std::round((cohort.mz_min + step * (static_cast<double>(column) + 0.5)) * 1e4) / 1e4;
    table.number(mz);
    const Abundance& molecule = molecules[molecule_of_column[column]];
    if (molecule.marked_class != 0)
      truth.markers.push_back({mz, cohort.classes[molecule.marked_class], molecule.log2_fold_change, 0, mz});
  }
  table.end_row();

  const Population population(cohort.seed, molecules);
  for (const Tissue& tissue : tissues_of(cohort)) {
    table.text(patient_name(cohort, tissue.patient)).text(cohort.classes[tissue.class_index]);
    const std::vector<double> levels = population.levels(tissue);
    for (const std::size_t molecule : molecule_of_column)
      table.number(std::round(levels[molecule] * 1e6) / 1e6);
    table.end_row();
  }
  return truth;
}

}  // namespace multipfa::simulate
