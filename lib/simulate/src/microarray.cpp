#include "multipfa/simulate/microarray.h"

#include "array_layout.h"
#include "multipfa/io/error.h"
#include "multipfa/io/tsv_writer.h"
#include "slide_files.h"

namespace multipfa::simulate {
namespace {

void write_map(std::ostream& out, const ArrayLayout& layout, const CohortOptions& cohort) {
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
      table.text(core > 0 ? patient_name(cohort, core - 1) : "");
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

void write_true_pixels(std::ostream& out, const ArrayLayout& layout, const CohortOptions& cohort,
                       const Slide& slide) {
  io::TsvWriter table(out);
  table.text("file").text("x").text("y").text("class").text("unit").end_row();
  for (std::size_t cell = 0; cell < layout.slide.cells.size(); ++cell) {
    if (layout.slide.cells[cell] == 0)
      continue;
    const Tissue& tissue = slide.tissues[layout.slide.cells[cell] - 1];
    const spectra::Pixel pixel = layout.slide.frame.pixel(cell);
    table.text(slide.name).integer(pixel.x).integer(pixel.y);
    table.text(cohort.classes[tissue.class_index]).text(patient_name(cohort, tissue.patient)).end_row();
  }
}

/// Makes the molecules after those of the tissue the matrix's own clusters.
void add_matrix_peaks(Chemistry& chemistry, const CohortOptions& cohort) {
  constexpr int kClusters = 12;
  double total = 0;
  for (const Abundance& molecule : chemistry.molecules)
    total += molecule.level;
  Random random{cohort.seed, kArray, 1};
  for (int cluster = 0; cluster < kClusters; ++cluster) {
    chemistry.peaks.push_back(
        {std::lerp(cohort.mz_min, cohort.mz_max, random.uniform(0.01, 0.5)), 1, chemistry.molecules.size()});
    chemistry.molecules.push_back({0.2 * total / kClusters * random.uniform(0.3, 1.7)});
  }
  std::ranges::sort(chemistry.peaks, {}, &IsotopePeak::mz);
}

}  // namespace

Truth write_microarray(const CohortOptions& cohort, const SpectraOptions& instrument,
                       const MicroarrayOptions& options, const CohortFile& file, io::OutputFiles& outputs,
                       const MicroarrayTables& tables, io::Log& log) {
  // Spraying spreads a little of the tissue around, and nothing suppresses the matrix beside it.
  constexpr double kSpread = 0.05;
  constexpr double kBareMatrix = 10;
  constexpr double kScatter = 0.3;
  check_cohort(cohort);
  if (cohort.paired || cohort.file_per_class || !is_imaging(file))
    throw io::Error(io::ErrorKind::IllegalParameter,
                    "A microarray is one imzML, with one class for each patient.");
  Chemistry chemistry = draw_chemistry(cohort, instrument);
  const std::size_t of_tissue = chemistry.molecules.size();
  add_matrix_peaks(chemistry, cohort);
  const Population population(cohort.seed, chemistry.molecules);
  const ArrayLayout layout =
      lay_out_array(cohort.units * cohort.classes.size(), cohort.pixels, options, cohort.seed);
  const std::vector<std::int32_t>& cores = layout.slide.cells;
  const std::size_t spectra = cores.size() - (options.only_tissue ? std::ranges::count(cores, 0) : 0);
  const Slide slide = std::move(open_slides(cohort, instrument, {file}, outputs, log, spectra).front());

  std::vector<std::vector<double>> levels(1);
  for (std::size_t j = 0; j < chemistry.molecules.size(); ++j)
    levels[0].push_back(chemistry.molecules[j].level * (j < of_tissue ? kSpread : kBareMatrix));
  for (const Tissue& tissue : slide.tissues)
    levels.push_back(population.levels(tissue));
  Spectrometer spectrometer(cohort, instrument, chemistry, slide.drift, slide.baseline, slide.continuous);
  std::vector<double> in_pixel;
  for (std::size_t cell = 0; cell < cores.size(); ++cell) {
    if (options.only_tissue && cores[cell] == 0)
      continue;
    Random random{cohort.seed, kPixel, cell};
    in_pixel = levels[cores[cell]];
    for (double& level : in_pixel)
      level *= random.uniform(1 - kScatter, 1 + kScatter);
    spectrometer.measure(random.uniform() < slide.failed ? std::span<const double>() : in_pixel, random);
    slide.writer->write(layout.slide.frame.pixel(cell), spectrometer.mz(), spectrometer.intensity());
    log.progress("Simulating spectra", cell + 1, cores.size());
  }
  slide.writer->finish();
  if (tables.map != nullptr)
    write_map(*tables.map, layout, cohort);
  if (tables.clinical != nullptr)
    write_patients(*tables.clinical, cohort);
  if (tables.labels != nullptr)
    write_true_pixels(*tables.labels, layout, cohort, slide);
  return chemistry.truth;
}

}  // namespace multipfa::simulate
