#include "multipfa/analysis/measurement_checks.h"

#include <algorithm>

#include "measurement/suspected_list.h"
#include "multipfa/matrix/matrix_file.h"

namespace multipfa::analysis {

void check_measurement(const matrix::FeatureMatrix& matrix, const PixelSample& sample,
                       const std::vector<labels::Batching>& batchings, const AnalysisOptions& options,
                       Analysis& analysis, io::Log& log) {
  if (matrix.pixels_as_units || significant_features(analysis).empty())
    return;
  std::vector<const labels::Batching*> open_batchings;
  for (const labels::Batching& batching : batchings) {
    if (is_unadjusted_batching(batching, matrix, analysis.design))
      open_batchings.push_back(&batching);
  }
  // A column first, since the advice for it is simpler.
  std::ranges::stable_sort(open_batchings, std::greater(), &labels::Batching::is_column);
  const std::vector<bool> is_bare = find_bare_pixels(sample);
  const bool has_intensities = !sample.of_row.empty() && matrix.normalization != matrix::kScaledByFeature;
  const bool is_normalised = !keeps_scale(matrix, options);

  // One comparison is enough to tell of a cause.
  bool found_bare = is_bare.empty();
  bool found_floor = !has_intensities;
  bool found_one_side = !is_normalised;
  const std::size_t lists = analysis.asked ? analysis.asked->sides.size() : analysis.comparisons.size();
  for (std::size_t i = 0; i < lists; ++i) {
    const Comparison& comparison = analysis.comparisons[analysis.asked ? 0 : i];
    if (comparison.result.discoveries == 0)
      continue;
    const SuspectedList list(matrix, analysis, comparison, options, i);
    if (!list.has_discoveries() || list.rows(0).empty() || list.rows(1).empty())
      continue;
    for (const labels::Batching* batching : open_batchings) {
      if (log.has_warning("batch_effect") || warn_of_batch(list, matrix, *batching, log))
        break;
    }
    found_bare = found_bare || warn_of_bare_matrix(list, sample, is_bare, log);
    found_floor = found_floor || warn_of_floor(list, sample, log);
    found_one_side = found_one_side || warn_of_one_side(list, matrix, sample, log);
  }
  for (const auto& [was_run, subject] :
       {std::pair{!open_batchings.empty(), "slides or batches"},
        {!is_bare.empty(), "bare matrix among the pixels"},
        {has_intensities, "a threshold on stored intensities"},
        {is_normalised && !sample.divisors.empty(), "unequal total signal"}}) {
    if (was_run)
      analysis.checked.emplace_back(subject);
  }
}

}  // namespace multipfa::analysis
