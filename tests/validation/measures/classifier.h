#pragma once

#include <string>
#include <vector>

#include "multipfa/classify/accuracy.h"
#include "multipfa/simulate/tissue_study.h"
#include "study.h"

namespace multipfa::validation {

/// Draws rows at random, and gives them classes of these sizes. No sizes: all rows, with their classes
/// shuffled.
classify::Accuracy accuracy_by_chance(const Study& study, std::vector<int> sizes, std::size_t run);

/// Simulated slides, of which the first `training` train the model.
struct SlideStudy {
  std::string name;
  simulate::Analytes analytes = simulate::Analytes::Peptides;
  std::size_t classes = 2;
  std::size_t training = 2;
  std::size_t later = 0;
  /// Of each class on each slide.
  std::size_t units = 10;
  double effect = 0;
  double patient_effect = 0.3;
  double slide_effect = 0;
  bool paired = false;
};

/// What the tool stated, and what the later slides then got from their raw files.
struct SlideOutcome {
  classify::Accuracy stated;
  double with_slides_left_out = 0;
  /// A unit without a class counts as wrong.
  double later = 0;
  double unclassified = 0;
  /// Of the later units that got a class: the mean of its probability, less the share that was right.
  double overconfidence = 0;
  /// It said that a new slide does much worse.
  bool warned = false;
};

SlideOutcome classify_slides(const SlideStudy& study, std::size_t run);

struct Contestant {
  double accuracy = 0;
  double panel = 0;
  double cpu_seconds = 0;
};

/// Ours and then glmnet, on the same molecules and in the same folds.
std::pair<Contestant, Contestant> race_glmnet(const Study& study);

struct Duration {
  double wall = 0;
  double cpu = 0;
};

/// Of the whole tool on two threads, with every output.
Duration time_classifier(const matrix::FeatureMatrix& matrix);

/// 445 x 1579, with three classes that are hard to tell apart.
matrix::FeatureMatrix matrix_of_the_papers_size();

}  // namespace multipfa::validation
