// A program of release 1.1.0: from a simulated microarray and its map to molecules and a forecast.

#include <multipfa/matrix/matrix_file.h>
#include <multipfa/report/closing_lines.h>
#include <multipfa/report/html.h>
#include <multipfa/report/slide_page.h>
#include <multipfa/report/summary.h>
#include <multipfa/report/tables.h>
#include <multipfa/signal/masses.h>
#include <multipfa/signal/prominence.h>
#include <multipfa/simulate/microarray.h>

#include <algorithm>
#include <iostream>
#include <sstream>
#include <stdexcept>

namespace {

using namespace multipfa;

void require(bool holds, const char* what) {
  if (!holds)
    throw std::runtime_error(what);
}

simulate::Truth simulate_slide(io::Log& log) {
  io::OutputFiles outputs;
  simulate::Truth truth =
      simulate::write_microarray({.classes = {"control", "tumour"}, .units = 12}, {}, {}, {"slide.imzML"},
                                 outputs, {&outputs.open("map.tsv"), &outputs.open("patients.tsv")}, log);
  outputs.commit();
  return truth;
}

void label_cores(const spectra::SpectrumFile& file, io::Log& log) {
  slide::SlideOptions options;
  options.map = "map.tsv";
  const auto [all_pixels] = options.tissue;
  const slide::Slide slide = slide::label_slide(file, options, log);
  require(!all_pixels && !slide.is_undecided() && slide.cores.list.size() >= 20, "The cores were not found.");
  io::OutputFiles outputs;
  slide::write_slide_labels(outputs.open("cores.tsv"), slide);
  report::write_slide_page(outputs.open("slide.html"), slide, log);
  outputs.commit();
}

matrix::FeatureMatrix stored_and_read(const matrix::FeatureMatrix& matrix, io::Log& log) {
  io::OutputFiles outputs;
  write_matrix(outputs.open("matrix.tsv"), matrix);
  outputs.commit();
  const matrix::ForeignOptions foreign{matrix::Scale::Linear};
  return read_matrices({"matrix.tsv"}, {}, foreign, log);
}

void require_outputs(const report::Run& run) {
  for (const auto write : {report::write_molecules, report::write_power, report::write_html_report}) {
    std::ostringstream out;
    write(out, run);
    require(std::ranges::count(out.str(), '\n') > 5, "An output is nearly empty.");
  }
  report::write_summary(std::cout, run);
  require(run.error_rate_holds() && !report::closing_lines(run).empty(), "The verdict is wrong.");
}

void analyse_slide() {
  io::Log log;
  const simulate::Truth truth = simulate_slide(log);
  const spectra::Cohort cohort = spectra::open_cohort({"slide.imzML"}, {}, log);
  require(!signal::clear_peaks(cohort[0]->reader()->read(0)).empty(), "A spectrum has no peaks.");
  label_cores(*cohort[0], log);
  const labels::Assignment assignment = labels::assign_labels(
      *labels::read_labels({"cores.tsv", "patients.tsv"}, {}, log), {&cohort[0]->index()}, log);

  const features::FeatureOptions options;
  const features::Plan plan = features::plan_windows(cohort, assignment, options, log);
  const features::Extraction extraction = features::extract_matrix(cohort, assignment, plan, options, log);
  const matrix::FeatureMatrix matrix = stored_and_read(extraction.matrix, log);

  analysis::AnalysisOptions asked;
  asked.level = analysis::Level::Molecule;
  analysis::Analysis found = analysis::analyse(matrix, asked, log);
  analysis::add_forecasts(matrix, asked, {}, 1, found, log);
  const stats::PairResult& result = found.comparisons.at(0).as_tested();
  std::size_t markers = 0;
  for (std::size_t molecule = 0; molecule < found.tested_count(); ++molecule) {
    const auto& [mz, low, high, peak, name] = matrix.windows[found.first_feature(molecule)];
    for (const simulate::Marker& marker : truth.markers)
      markers += result.tests[molecule].significant && std::abs(marker.mz - mz) < signal::kIsotopeStep / 2;
  }
  require(markers >= 5 && 2 * markers > result.discoveries, "The markers were not found.");

  const report::Provenance provenance{"program", "1", "none", {{"stats:alpha", 0.1, "test:alpha"}}, {}};
  const features::SpectraSource source{cohort, assignment, plan, options, extraction.files};
  const annotate::Annotations none;
  require_outputs({{provenance, matrix, &source, log}, asked, found, none});

  // A program may put the results together itself.
  const auto& [design, units_per_class, baseline, comparisons, molecules, dependent_units] = found;
  const analysis::Analysis own{design, units_per_class, baseline, comparisons, molecules, dependent_units};
  require_outputs({{provenance, matrix, &source, log}, asked, own, none});
}

}  // namespace

int main() try { analyse_slide(); } catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
