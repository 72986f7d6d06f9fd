#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "multipfa/simulate/cohort.h"

namespace multipfa::simulate {

/// Keeps the random streams of one seed apart.
enum Stream : std::uint8_t {
  kMolecules,
  kProteins,
  kLoadings,
  kPatient,
  kTissue,
  kPixel,
  kNoiseTable,
  kUuid,
  kArray,
  kArtefacts,
  kTypes,
  kSlide,
  kPattern
};

/// The tissue of one patient in one class.
struct Tissue {
  std::size_t patient = 0;
  std::size_t class_index = 0;
};

/// How one molecule behaves across the cohort.
struct Abundance {
  double level = 0;
  /// The class in which it is changed; 0 for none.
  std::size_t marked_class = 0;
  double log2_fold_change = 0;
};

void check_cohort(const CohortOptions& cohort);

/// Ordered so that the classes alternate.
std::vector<Tissue> tissues_of(const CohortOptions& cohort);
std::string patient_name(const CohortOptions& cohort, std::size_t patient);

/// Gives the first molecules their class and fold change. Runs of `run_length` go the same way.
void plant_markers(const CohortOptions& cohort, std::size_t run_length, std::vector<Abundance>& molecules);

/// Log-normal levels with shared latent factors, patient effects and the planted class effects.
class Population {
 public:
  Population(std::uint64_t seed, std::vector<Abundance> molecules);

  std::vector<double> levels(Tissue tissue) const;
  /// How a molecule follows the first factor.
  double leading_loading(std::size_t molecule) const { return loadings_[molecule][0]; }

 private:
  static constexpr std::size_t kFactors = 3;

  std::uint64_t seed_;
  std::vector<Abundance> molecules_;
  std::vector<std::array<double, kFactors>> loadings_;
};

}  // namespace multipfa::simulate
