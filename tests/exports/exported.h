#pragma once

#include <gtest/gtest.h>

#include <sstream>

#include "multipfa/report/exports.h"
#include "support/files.h"

namespace multipfa::test {

inline std::vector<std::string> split_at(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);)
    parts.push_back(part);
  return parts;
}

/// A made-up result: glucose is higher in the first class, m/z 500 does not differ, and trypsin is lower.
class Exported : public ::testing::Test {
 protected:
  Exported() {
    provenance_.parameters.push_back({"in_matrix", std::vector<std::string>{"/data/my study.tsv"}});
    matrix_.windows = {{203.0526, 203.0516, 203.0536}, {500, 499.8, 500.2}, {842.4168, 842.2168, 842.6168}};
    matrix_.values.resize(6, 3);
    matrix_.values << 7, 1, 1, 8, 2, 2, 9, 3, 3, 1, 1, 4, 2, 2, 6, 3, 3, 8;
    analysis_.design.classes = {0, 0, 0, 1, 1, 1};
    stats::PairResult& result = analysis_.comparisons.emplace_back().result;
    result.tests = {{.z = 5.5, .p = 3.8e-8, .fdp = 0.001, .significant = true},
                    {.z = 0, .p = 1},
                    {.z = -4.25, .p = 2.1e-5, .fdp = 0.01, .significant = true}};
    result.effects = {{.mean_class = 8, .mean_baseline = 2},
                      {.mean_class = 2, .mean_baseline = 2},
                      {.mean_class = 2, .mean_baseline = 6}};
    name_classes("tumour", "control");
    annotations_.searched_candidates = true;
    annotations_.features[0].candidates = {{"glucose", {}, "[M+Na]+", 203.0526, 0}};
    annotations_.features[0].candidate_count = 1;
    annotations_.features[2].contaminant = "porcine trypsin";
    annotations_.features[2].tolerance = 0.2;
  }

  void name_classes(const std::string& tested, const std::string& baseline) {
    analysis_.design.class_names = {tested, baseline};
    analysis_.comparisons[0].class_name = tested;
    analysis_.comparisons[0].baseline = baseline;
  }

  void find_nothing() {
    for (stats::FeatureTest& test : analysis_.comparisons[0].result.tests)
      test.significant = false;
  }

  std::string text_of(void (*write)(std::ostream&, const report::Run&)) const {
    std::ostringstream out;
    write(out, {{provenance_, matrix_, nullptr, log_}, options_, analysis_, annotations_});
    return out.str();
  }

  Scratch scratch_;
  report::Provenance provenance_{"MultiPFA", "1.0.0", "2.6.0", {}, {}};
  features::FeatureMatrix matrix_;
  io::Log log_;
  analysis::AnalysisOptions options_;
  analysis::Analysis analysis_;
  annotate::Annotations annotations_;
};

}  // namespace multipfa::test
