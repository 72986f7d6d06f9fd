#include "multipfa/classify/cross_validation.h"

#include <algorithm>
#include <set>

#include "multipfa/io/parallel.h"

namespace multipfa::classify {
namespace {

struct Split {
  std::size_t repeat = 0;
  Rows tested;
  Rows training;
  Rows panel;
  int strange = 0;
};

Split split_at(const Labelling& labelling, const Folds& folds, std::size_t repeat, int fold) {
  Split split{repeat, {}, {}, {}};
  std::set<int> units;
  for (Eigen::Index row = 0; row < std::ssize(labelling.units); ++row) {
    if (folds[repeat][row] == fold) {
      split.tested.push_back(row);
      units.insert(labelling.units[row]);
    }
  }
  for (Eigen::Index row = 0; row < std::ssize(labelling.units); ++row) {
    if (!units.contains(labelling.units[row]))
      split.training.push_back(row);
  }
  return split;
}

}  // namespace

Folds usual_folds(const Labelling& labelling) {
  constexpr int kFolds = 10;
  // Repeats average out the luck of the folds, and each costs as much time as the first.
  constexpr int kPredictionsWanted = 1000;
  Folds folds(std::clamp(kPredictionsWanted / labelling.unit_count(), 3, 10));
  for (std::size_t repeat = 0; repeat < folds.size(); ++repeat)
    folds[repeat] = deal_folds(labelling, kFolds, repeat + 1);
  return folds;
}

std::optional<CrossValidation> cross_validate(const Eigen::MatrixXd& values, const Labelling& labelling,
                                              const Folds& folds, const TrainOptions& options) {
  std::vector<Split> splits;
  for (std::size_t repeat = 0; repeat < folds.size(); ++repeat) {
    for (const int fold : std::set(folds[repeat].begin(), folds[repeat].end())) {
      const Split& split = splits.emplace_back(split_at(labelling, folds, repeat, fold));
      if (std::ranges::min(labelling.of_rows(split.training).class_sizes()) < 2)
        return std::nullopt;
    }
  }
  std::vector probabilities(folds.size(), Eigen::MatrixXd(values.rows(), labelling.class_count));
  io::for_each_index(splits.size(), [&](std::size_t index) {
    Split& split = splits[index];
    const Classifier classifier =
        train(values(split.training, Eigen::all), labelling.of_rows(split.training), options);
    for (const Eigen::Index row : split.tested) {
      const Prediction prediction = predict(classifier, values(row, classifier.molecules));
      probabilities[split.repeat].row(row) = prediction.probabilities;
      split.strange += prediction.strangeness > 1 ? 1 : 0;
    }
    for (const Eigen::Index place : classifier.panel)
      split.panel.push_back(classifier.molecules[place]);
  });
  CrossValidation result{performance_of(probabilities, labelling), Eigen::VectorXd::Zero(values.cols())};
  for (const Split& split : splits) {
    result.chosen(split.panel).array() += 1;
    result.strange += split.strange;
  }
  result.chosen /= static_cast<double>(splits.size());
  result.strange /= static_cast<double>(values.rows() * std::ssize(folds));
  return result;
}

}  // namespace multipfa::classify
