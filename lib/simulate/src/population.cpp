#include "population.h"

#include <numbers>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/simulate/random.h"

namespace multipfa::simulate {
namespace {

// Standard deviations of the natural logarithm of a level.
constexpr double kLoadingSpread = 0.1;
constexpr double kPatientSpread = 0.22;
constexpr double kTissueSpread = 0.12;

}  // namespace

void check_cohort(const CohortOptions& cohort) {
  const std::set<std::string> names(cohort.classes.begin(), cohort.classes.end());
  if (names.empty() || names.size() != cohort.classes.size() || names.contains(""))
    throw io::Error(io::ErrorKind::IllegalParameter, "`classes` needs a different name for each class.");
  if (cohort.units == 0 || cohort.pixels == 0)
    throw io::Error(io::ErrorKind::IllegalParameter, "`units` and `pixels` must be at least 1.");
  if (!(cohort.mz_min > 0 && cohort.mz_min < cohort.mz_max))
    throw io::Error(io::ErrorKind::IllegalParameter,
                    "The mass range is empty. `mz_min` must be above 0 and below `mz_max`.");
}

std::vector<Tissue> tissues_of(const CohortOptions& cohort) {
  std::vector<Tissue> tissues;
  for (std::size_t unit = 0; unit < cohort.units; ++unit) {
    for (std::size_t c = 0; c < cohort.classes.size(); ++c)
      tissues.push_back({cohort.paired ? unit : tissues.size(), c});
  }
  return tissues;
}

std::string patient_name(const CohortOptions& cohort, std::size_t patient) {
  const std::size_t digits = std::to_string(cohort.units * cohort.classes.size()).size();
  const std::string number = std::to_string(patient + 1);
  return "patient_" + std::string(digits - number.size(), '0') + number;
}

void plant_markers(const CohortOptions& cohort, std::size_t run_length, std::vector<Abundance>& molecules) {
  if (cohort.effect == 0)
    return;
  for (std::size_t c = 1; c < cohort.classes.size(); ++c) {
    for (std::size_t i = 0; i < cohort.markers; ++i) {
      Abundance& molecule = molecules.at((c - 1) * cohort.markers + i);
      molecule.marked_class = c;
      molecule.log2_fold_change =
          cohort.tall_markers || i / run_length % 2 == 0 ? cohort.effect : -cohort.effect;
    }
  }
}

Population::Population(std::uint64_t seed, std::vector<Abundance> molecules)
    : seed_(seed), molecules_(std::move(molecules)), loadings_(molecules_.size()) {
  Random random{seed_, kLoadings};
  for (auto& row : loadings_) {
    for (double& loading : row)
      loading = kLoadingSpread * random.normal();
  }
}

std::vector<double> Population::levels(Tissue tissue) const {
  Random of_patient{seed_, kPatient, tissue.patient};
  Random of_tissue{seed_, kTissue, tissue.patient, tissue.class_index};
  std::array<double, kFactors> scores{};
  for (double& score : scores)
    score = 0.8 * of_patient.normal() + 0.6 * of_tissue.normal();

  std::vector<double> result(molecules_.size());
  for (std::size_t j = 0; j < result.size(); ++j) {
    double change = kPatientSpread * of_patient.normal() + kTissueSpread * of_tissue.normal();
    for (std::size_t h = 0; h < kFactors; ++h)
      change += loadings_[j][h] * scores[h];
    if (molecules_[j].marked_class == tissue.class_index)
      change += molecules_[j].log2_fold_change * std::numbers::ln2;
    result[j] = molecules_[j].level * portable_exp(change);
  }
  return result;
}

}  // namespace multipfa::simulate
