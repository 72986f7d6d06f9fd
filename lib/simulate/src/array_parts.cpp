#include "array_parts.h"

#include "multipfa/io/tsv_writer.h"
#include "multipfa/simulate/random.h"

namespace multipfa::simulate {

void write_map(std::ostream& out, const ArrayLayout& layout, const CohortOptions& cohort,
               const std::vector<Tissue>& tissues) {
  const labels::Frame& frame = layout.map.frame;
  io::TsvWriter table(out);
  table.text("row");
  for (std::int64_t column = 0; column < frame.width; ++column)
    table.integer(column + 1);
  table.end_row();
  for (std::int64_t row = 0; row < frame.height; ++row) {
    frame.height <= 26 ? table.text(std::string(1, static_cast<char>('A' + row))) : table.integer(row + 1);
    for (std::int64_t column = 0; column < frame.width; ++column) {
      const std::int32_t core = layout.map.at(column, row);
      table.text(core > 0 ? patient_name(cohort, tissues[core - 1].patient) : "");
    }
    table.end_row();
  }
}

void write_patients(std::ostream& out, const CohortOptions& cohort) {
  io::TsvWriter table(out);
  table.text("patient").text("class").end_row();
  for (const Tissue& tissue : tissues_of(cohort))
    table.text(patient_name(cohort, tissue.patient)).text(cohort.classes[tissue.class_index]).end_row();
}

std::vector<double> add_matrix_peaks(Chemistry& chemistry, const CohortOptions& cohort) {
  constexpr int kClusters = 12;
  // Spraying spreads a little of the tissue around, and nothing suppresses the matrix beside it.
  constexpr double kSpread = 0.05;
  constexpr double kBareMatrix = 10;
  std::vector<double> bare;
  double total = 0;
  for (const Abundance& molecule : chemistry.molecules) {
    total += molecule.level;
    bare.push_back(molecule.level * kSpread);
  }
  Random random{cohort.seed, kArray, 1};
  for (int cluster = 0; cluster < kClusters; ++cluster) {
    chemistry.peaks.push_back(
        {std::lerp(cohort.mz_min, cohort.mz_max, random.uniform(0.01, 0.5)), 1, chemistry.molecules.size()});
    chemistry.molecules.push_back({0.2 * total / kClusters * random.uniform(0.3, 1.7)});
    bare.push_back(chemistry.molecules.back().level * kBareMatrix);
  }
  std::ranges::sort(chemistry.peaks, {}, &IsotopePeak::mz);
  return bare;
}

}  // namespace multipfa::simulate
