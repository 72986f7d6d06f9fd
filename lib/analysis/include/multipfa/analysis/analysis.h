#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "multipfa/features/matrix.h"
#include "multipfa/io/log.h"
#include "multipfa/stats/options.h"
#include "multipfa/stats/results.h"

namespace multipfa::analysis {

struct AnalysisOptions {
  stats::TestOptions test;
  /// When empty: the one class named control, normal, healthy or reference, else the last in sorted order.
  std::string baseline;
  /// Compare every class with every other, not only with the baseline.
  bool all_pairs = false;
  /// Covariates whose kind should not be judged from their names and values.
  std::vector<std::string> categorical;
  std::vector<std::string> numeric;
};

/// The same test after `median_ratio` normalisation.
struct NormalizationCheck {
  /// For each feature: whether it is a discovery both ways, in the same direction.
  std::vector<bool> holds;
  std::size_t holding = 0;
};

struct Comparison {
  std::string class_name;
  std::string baseline;
  stats::PairResult result;
  /// Empty with no discovery, or where the values do not allow the check.
  std::optional<NormalizationCheck> normalization_check;

  std::string title() const { return class_name + " vs " + baseline; }
};

struct Analysis {
  /// Class names are sorted.
  stats::Design design;
  std::vector<std::size_t> units_per_class;
  std::string baseline;
  std::vector<Comparison> comparisons;

  bool failed_shuffle_check() const;
};

/// Throws where the labels allow no analysis, so that this shows before the spectra are read.
void check_labels(const labels::Assignment& assignment, const AnalysisOptions& options);

/// Warns where files hold several units but only one class each: a slide's effect then looks like a marker.
void warn_of_confounded_files(const labels::Assignment& assignment, io::Log& log);

/// Whether the user chose the scale of the values, so that the test leaves it alone.
bool keeps_scale(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options);

/// The outcome of a shuffle check with its rule, in the words that every output uses.
std::string describe_shuffles(const stats::ShuffleCheck& check);

/// Tests a matrix, checks the result, and warns in plain words of what could mislead.
Analysis analyse(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options, io::Log& log);

/// The indices of the features that have a Z, strongest first.
std::vector<std::size_t> strongest_first(const stats::PairResult& result);

/// The indices of the features that are significant for any pair, rising.
std::vector<std::size_t> significant_features(const Analysis& analysis);

}  // namespace multipfa::analysis
