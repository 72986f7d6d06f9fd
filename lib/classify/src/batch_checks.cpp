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

double accuracy_at_random(const Eigen::MatrixXd& values, const Training& training,
                          const std::vector<int>& batches, const TrainOptions& options) {
  const double stated = training.validation.performance.accuracy.value;
  // The usual folds are then no smaller.
  if (std::ranges::max(batches) >= std::ranges::max(training.folds.front()))
    return stated;
  Folds shuffled(training.folds.size());
  for (std::size_t repeat = 0; repeat < shuffled.size(); ++repeat)
    shuffled[repeat] = shuffle_folds(training.labelling, batches, repeat);
  const auto control = cross_validate(values, training.labelling, shuffled, options);
  return control ? control->performance.accuracy.value : stated;
}

void warn_of_new_batch(const std::string& name, const Accuracy& left_out, const Accuracy& stated,
                       io::Log& log) {
  const std::string finding = io::concat(
      "When each ", name, " is left out of the training in turn, the balanced accuracy falls from ",
      io::whole_percent(stated.value), " to ", io::whole_percent(left_out.value));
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
      log.warn("ignored_options",
               io::concat("The classifier reads only the spectra, so nothing is adjusted for ",
                          io::excerpt(batching.name),
                          ", which `covariates` names. If it goes with the class, it may account for some of "
                          "the accuracy."));
    else
      batchings.push_back(std::move(batching));
  }
  return batchings;
}

std::vector<BatchCheck> check_batches(const std::vector<labels::Group>& rows, const Eigen::MatrixXd& values,
                                      const std::vector<labels::Batching>& batchings,
                                      const Training& training, const TrainOptions& options,
                                      bool test_blames_batch, io::Log& log) {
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
    check.at_random = accuracy_at_random(values, training, batches, options);
    if (stated.beats_chance() && left_out.high < check.at_random &&
        left_out.value < std::min(stated.value, check.at_random) - kMuchWorse)
      warn_of_new_batch(batching.name, left_out, stated, log);
  }
  const auto clears_it = [](const BatchCheck& check) {
    return check.accuracy && check.accuracy->beats_chance() &&
           check.accuracy->value >= check.at_random - kMuchWorse;
  };
  if (test_blames_batch && !log.has_warning("batch_effect") && !std::ranges::all_of(checks, clears_it))
    log.warn("batch_effect",
             "The slide or batch, and not the class, explains many of the differences between the classes, "
             "and the classifier did not hold up when each was left out. Measure again with the classes "
             "mixed evenly.");
  return checks;
}

}  // namespace multipfa::classify
