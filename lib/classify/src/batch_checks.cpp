#include "batch_checks.h"

#include <algorithm>
#include <map>
#include <set>

#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/names.h"

namespace multipfa::classify {
namespace {

/// One unit in ten.
constexpr double kMuchWorse = 0.1;

/// Numbered as they come. Empty where a row has none.
std::vector<int> batch_of_each(const std::vector<labels::Group>& rows, const labels::Batching& batching) {
  std::map<std::string, int> numbers;
  std::vector<int> batches;
  for (const labels::Group& row : rows) {
    const auto found = batching.batch_of.find({row.unit, row.class_name});
    if (found == batching.batch_of.end())
      return {};
    batches.push_back(numbers.try_emplace(found->second, std::ssize(numbers)).first->second);
  }
  return batches;
}

/// Leaving out one of a few batches also leaves fewer units to learn from. Batches of random units show what
/// that alone costs.
bool is_cost_of_size(double accuracy, const Eigen::MatrixXd& values, const Labelling& labelling,
                     const std::vector<int>& batches, const TrainOptions& options) {
  Folds shuffled(3);
  for (std::size_t repeat = 0; repeat < shuffled.size(); ++repeat)
    shuffled[repeat] = shuffle_folds(labelling, batches, repeat);
  const auto control = cross_validate(values, labelling, shuffled, options);
  return control && control->performance.accuracy.value - accuracy < kMuchWorse;
}

void warn_of_new_batch(const std::string& name, const Accuracy& left_out, const Accuracy& stated,
                       io::Log& log) {
  const auto whole = [](double share) { return io::percent(std::round(100 * share) / 100); };
  const std::string finding =
      io::concat("With each ", name, " left out in turn, the balanced accuracy falls from ",
                 whole(stated.value), " to ", whole(left_out.value));
  if (left_out.beats_chance())
    log.warn("worse_on_new_batch",
             io::concat(finding, ". Expect the lower figure on a new ", name, ", and report both."));
  else
    log.warn("batch_effect",
             io::concat(finding, ", which is no better than guessing. The classifier may have learnt the ",
                        name, " and not the class. Measure again with the classes mixed evenly."));
}

}  // namespace

std::vector<labels::Batching> batchings_of_covariates(const matrix::FeatureMatrix& matrix, io::Log& log) {
  std::vector<labels::Batching> batchings;
  for (std::size_t column = 0; column < matrix.covariate_names.size(); ++column) {
    labels::Batching batching{matrix.covariate_names[column], true, {}};
    bool is_quantity = !labels::is_named_like_a_batch(batching.name);
    for (const labels::Group& row : matrix.rows) {
      batching.batch_of[{row.unit, row.class_name}] = row.covariates[column];
      is_quantity = is_quantity && io::parse_number(row.covariates[column]);
    }
    if (is_quantity)
      log.warn(
          "ignored_options",
          io::concat(
              "The classifier reads only the spectra, so nothing is adjusted for ",
              io::excerpt(batching.name),
              " of `covariates`. If that goes with the class, it may account for some of the accuracy."));
    else
      batchings.push_back(std::move(batching));
  }
  return batchings;
}

std::vector<BatchCheck> check_batches(const std::vector<labels::Group>& rows, const Eigen::MatrixXd& values,
                                      const std::vector<labels::Batching>& batchings,
                                      const Training& training, const TrainOptions& options, io::Log& log) {
  const Accuracy& stated = training.validation.performance.accuracy;
  std::vector<BatchCheck> checks;
  std::set<std::vector<int>> seen;
  for (const labels::Batching& batching : batchings) {
    const std::vector<int> batches = batch_of_each(rows, batching);
    const int count = batches.empty() ? 0 : std::ranges::max(batches) + 1;
    // A file for each unit is no batch, and a column may only name the files again.
    if (count < 2 || 2 * count > training.labelling.unit_count() || !seen.insert(batches).second)
      continue;
    BatchCheck& check = checks.emplace_back(BatchCheck{batching.name, count, {}});
    const auto validation = cross_validate(values, training.labelling, {batches}, options);
    if (!validation)
      continue;
    const Accuracy& left_out = check.accuracy.emplace(validation->performance.accuracy);
    if (stated.beats_chance() && left_out.value < std::min(stated.low, stated.value - kMuchWorse) &&
        !is_cost_of_size(left_out.value, values, training.labelling, batches, options))
      warn_of_new_batch(batching.name, left_out, stated, log);
  }
  return checks;
}

}  // namespace multipfa::classify
