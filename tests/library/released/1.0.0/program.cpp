// A program of release 1.0.0: from simulated spectra to a list, with every output of that release.

#include <multipfa/annotate/annotate.h>
#include <multipfa/features/matrix_file.h>
#include <multipfa/report/closing_lines.h>
#include <multipfa/report/exports.h>
#include <multipfa/report/html.h>
#include <multipfa/report/summary.h>
#include <multipfa/report/tables.h>
#include <multipfa/simulate/cohort.h>
#include <multipfa/stats/compare.h>

#include <algorithm>
#include <functional>
#include <iostream>
#include <sstream>
#include <stdexcept>

namespace {

using namespace multipfa;

void require(bool holds, const char* what) {
  if (!holds)
    throw std::runtime_error(what);
}

simulate::Truth simulate_study(io::Log& log) {
  io::OutputFiles outputs;
  const simulate::CohortOptions cohort{.seed = 1, .classes = {"control", "tumour"}, .units = 15, .pixels = 2};
  simulate::Truth truth =
      simulate::write_cohort(cohort, {}, {{"study.imzML"}}, outputs, &outputs.open("labels.tsv"), log);
  outputs.commit();
  return truth;
}

void require_stored_exactly(const features::FeatureMatrix& matrix, io::Log& log) {
  io::OutputFiles outputs;
  write_matrix(outputs.open("matrix.tsv"), matrix);
  outputs.commit();
  const auto read = &features::read_matrices;
  require(read({"matrix.tsv"}, {}, log).values == matrix.values, "The matrix did not read back.");
}

void require_outputs(const report::Run& run) {
  for (const auto write :
       {report::write_significant, report::write_all_results, report::write_curve, report::write_feature_xml,
        report::write_mztab, report::write_scils_list, report::write_html_report}) {
    std::ostringstream out;
    write(out, run);
    require(std::ranges::count(out.str(), '\n') > 5, "An output is nearly empty.");
  }
  report::write_summary(std::cout, run);
  require(!report::closing_lines(run).empty(), "There are no closing lines.");
}

void analyse_study() {
  io::Log log;
  const simulate::Truth truth = simulate_study(log);
  const spectra::Cohort cohort = spectra::open_cohort({"study.imzML"}, {}, log);
  const labels::Assignment assignment =
      labels::assign_labels(*labels::read_labels({"labels.tsv"}, {}, log), {&cohort[0]->index()}, log);

  const features::FeatureOptions options;
  const std::function<features::Plan(const spectra::Cohort&, const features::FeatureOptions&, io::Log&)>
      choose = features::plan_windows;
  const features::Plan plan = choose(cohort, options, log);
  require(plan_windows(cohort, options, log).windows.size() == plan.windows.size(), "The windows differ.");
  const auto [matrix, files, used, dropped] = extract_matrix(cohort, assignment, plan, options, log);
  require(used == 60 && dropped == 0, "Spectra were lost.");
  require_stored_exactly(matrix, log);

  analysis::AnalysisOptions asked;
  asked.test.shuffles = 0;
  const analysis::Analysis found = analysis::analyse(matrix, asked, log);
  const std::vector<std::size_t> significant = analysis::significant_features(found);
  std::size_t markers = 0;
  for (const std::size_t feature : significant) {
    const features::Window& window = matrix.windows[feature];
    markers += std::ranges::any_of(truth.markers, [&](const simulate::Marker& marker) {
      return marker.mz > window.low && marker.mz < window.high;
    });
  }
  require(markers >= 10 && 2 * markers > significant.size(), "The markers were not found.");
  const auto plain = stats::compare_classes(matrix.values, found.design, {{1, 0}}, asked.test);
  require(plain.at(0).discoveries >= 10, "The statistics alone found too little.");

  const annotate::Annotations annotations =
      annotate::annotate_features(matrix, significant, *annotate::load_references({}, log), {}, log);
  const auto& [annotated, searched_candidates] = annotations;
  require(annotated.size() >= significant.size() && !searched_candidates, "The annotations are wrong.");
  const report::Provenance provenance{"program", "1", "none", {{"test:alpha", 0.1}}, {"study.imzML"}};
  const features::SpectraSource source{cohort, assignment, plan, options, files};
  require_outputs({{provenance, matrix, &source, log}, asked, found, annotations});

  // A program may put the results together itself.
  const analysis::Analysis own{
      found.design, found.units_per_class, "control", {{"tumour", "control", plain[0], {}}}};
  const annotate::Annotations none;
  require_outputs({{provenance, matrix, nullptr, log}, asked, own, none});
}

}  // namespace

int main() try { analyse_study(); } catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
