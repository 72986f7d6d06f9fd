#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "multipfa/report/run.h"
#include "multipfa/simulate/cohort.h"
#include "support/files.h"

namespace multipfa::test {

/// A small simulated study. Make its matrix in one of the two ways, then ask for the report.
struct Study {
  Study();

  void simulate_matrix(std::size_t feature_count);
  void simulate_spectra(const std::vector<std::string>& file_names);

  /// Analyses the matrix and returns the page.
  std::string report();
  std::filesystem::path report_file() { return folder.write("report.html", report()); }

  simulate::CohortOptions cohort;
  simulate::SpectraOptions instrument;
  features::FeatureOptions preparation;
  analysis::AnalysisOptions options;
  /// Changes the results before the page is written.
  std::function<void(analysis::Analysis&)> alter = [](analysis::Analysis&) {};
  std::function<std::vector<double>(const analysis::Analysis&)> asked_mz = [](const analysis::Analysis&) {
    return std::vector<double>();
  };
  report::Provenance provenance{"MultiPFA", "1.2.3", "2.6.0", {}, {}};

  Scratch folder;
  io::Log log;
  spectra::Cohort files;
  labels::Assignment assignment;
  features::Plan plan;
  features::Extraction extraction;
  analysis::Analysis analysis;
};

}  // namespace multipfa::test
