#include "multipfa/simulate/microarray.h"

#include "array_parts.h"
#include "multipfa/io/error.h"
#include "multipfa/io/tsv_writer.h"
#include "slide_files.h"
#include "slides.h"

namespace multipfa::simulate {
namespace {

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

}  // namespace

Truth write_microarray(const CohortOptions& cohort, const SpectraOptions& instrument,
                       const MicroarrayOptions& options, const CohortFile& file, io::OutputFiles& outputs,
                       const MicroarrayTables& tables, io::Log& log) {
  constexpr double kScatter = 0.3;
  check_cohort(cohort);
  if (cohort.paired || cohort.file_per_class || !is_imaging(file))
    throw io::Error(io::ErrorKind::IllegalParameter,
                    "A microarray is one imzML, with one class for each patient.");
  Chemistry chemistry = draw_chemistry(cohort, instrument);
  std::vector<std::vector<double>> levels = {add_matrix_peaks(chemistry, cohort)};
  const Population population(cohort.seed, chemistry.molecules);
  const ArrayLayout layout =
      lay_out_array(cohort.units * cohort.classes.size(), cohort.pixels, options, cohort.seed);
  const std::vector<std::int32_t>& cores = layout.slide.cells;
  const std::size_t spectra = cores.size() - (options.only_tissue ? std::ranges::count(cores, 0) : 0);
  const Slide slide = std::move(
      open_slides(cohort, instrument, {file}, deal_tissues(cohort, 1), {spectra}, outputs, log).front());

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
    write_map(*tables.map, layout, cohort, slide.tissues);
  if (tables.clinical != nullptr)
    write_patients(*tables.clinical, cohort);
  if (tables.labels != nullptr)
    write_true_pixels(*tables.labels, layout, cohort, slide);
  return chemistry.truth;
}

}  // namespace multipfa::simulate
