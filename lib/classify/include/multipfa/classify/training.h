#pragma once

#include <optional>
#include <string>
#include <vector>

#include "multipfa/analysis/pixel_sample.h"
#include "multipfa/classify/cross_validation.h"
#include "multipfa/classify/model.h"
#include "multipfa/labels/batches.h"

namespace multipfa::classify {

/// The accuracy when each slide or batch is classified by the others.
struct BatchCheck {
  /// Such as "file", or the heading of a column.
  std::string name;
  int batches = 0;
  /// Empty where some class lies almost wholly in one batch.
  std::optional<Accuracy> accuracy;
  /// Leaving out a batch also leaves fewer units to learn from. This is the accuracy when as many are left
  /// out at random.
  double at_random = 0;
};

struct PanelMolecule {
  double mz = 0;
  std::string name;
  /// The share of the folds that chose it.
  double chosen = 0;
  /// For each class, per standard deviation within a class. Empty where only folds chose it.
  Eigen::VectorXd weights;
  /// The class in which it is highest.
  int highest = 0;
};

/// What a study says about classifying new units.
struct Training {
  /// Trained on all units. It lacks the feature model.
  Model model;
  /// Of the rows of the matrix.
  Labelling labelling;
  Folds folds;
  CrossValidation validation;
  std::vector<BatchCheck> batch_checks;
  /// The model's panel and then what half of the folds chose besides, each with the most often chosen first.
  std::vector<PanelMolecule> panel;
  /// "molecule" or "feature", and how many there were to choose from.
  std::string noun;
  std::size_t candidates = 0;
};

/// Throws where the units are single pixels.
void refuse_pixels_as_units(bool are_pixels);

/// Throws where the labels allow no classifier, so that this shows before the spectra are read.
void check_labels(labels::Assignment assignment);

/// Checks the units and the measurement as the test does, cross-validates, and trains the model.
Training train_on_study(const matrix::FeatureMatrix& matrix, const analysis::PixelSample& sample,
                        std::vector<labels::Batching> batchings, const TrainOptions& options, io::Log& log);

}  // namespace multipfa::classify
