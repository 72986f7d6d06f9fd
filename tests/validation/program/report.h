#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "study.h"

namespace multipfa::validation {

/// Prints Markdown tables row by row, and counts the limits that were missed.
class Report {
 public:
  void table(const std::string& title, const std::vector<std::string>& columns);
  void row(const std::vector<std::string>& cells);
  /// Returns the cell, in bold if it missed its limit.
  std::string judged(const std::string& cell, bool met);

  std::size_t judged_cells() const { return judged_; }
  std::size_t misses() const { return misses_; }

 private:
  std::size_t judged_ = 0;
  std::size_t misses_ = 0;
};

/// `-` for NaN.
std::string with_decimals(double value, int decimals);
std::string with_error(Estimate estimate, int decimals);

struct Studies : std::vector<Study> {
  /// Real spectra, each with a labels.tsv beside it.
  std::vector<std::filesystem::path> spectra;
  /// The folder with `studies`, `simulated` and `microarrays`.
  std::filesystem::path public_data;
};

void report_simulated_spectra(Report& report, const Studies& studies, std::size_t runs);
void report_real_spectra(Report& report, const Studies& studies, std::size_t runs);
void report_peaks(Report& report, const Studies& studies, std::size_t runs);
void report_windows(Report& report, const Studies& studies, std::size_t runs);
void report_slides(Report& report, const Studies& studies, std::size_t runs);
void report_types(Report& report, const Studies& studies, std::size_t runs);
void report_within(Report& report, const Studies& studies, std::size_t runs);
void report_public_slides(Report& report, const Studies& studies, std::size_t runs);
void report_planning(Report& report, const Studies& studies, std::size_t runs);
void report_paper(Report& report, const Studies& studies, std::size_t runs);
void report_pairs(Report& report, const Studies& studies, std::size_t runs);
void report_planted(Report& report, const Studies& studies, std::size_t runs);
void report_designs(Report& report, const Studies& studies, std::size_t runs);
void report_bound(Report& report, const Studies& studies, std::size_t runs);
void report_shuffles(Report& report, const Studies& studies, std::size_t runs);
void report_power(Report& report, const Studies& studies, std::size_t runs);
void report_intervals(Report& report, const Studies& studies, std::size_t runs);
void report_questions(Report& report, const Studies& studies, std::size_t runs);
void report_question_power(Report& report, const Studies& studies, std::size_t runs);
void report_question_bound(Report& report, const Studies& studies, std::size_t runs);
void report_question_spectra(Report& report, const Studies& studies, std::size_t runs);
void report_own_labels(Report& report, const Studies& studies, std::size_t runs);
void report_chance_on_matrices(Report& report, const Studies& studies, std::size_t runs);
void report_chance_on_slides(Report& report, const Studies& studies, std::size_t runs);
void report_new_slides(Report& report, const Studies& studies, std::size_t runs);
void report_glmnet(Report& report, const Studies& studies, std::size_t runs);

}  // namespace multipfa::validation
