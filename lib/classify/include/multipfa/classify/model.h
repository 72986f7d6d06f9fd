#pragma once

#include <Eigen/SparseCore>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "multipfa/classify/accuracy.h"
#include "multipfa/classify/classifier.h"
#include "multipfa/features/model.h"

namespace multipfa::classify {

inline constexpr int kModelFormat = 1;

/// A classifier with all that leads from a spectrum, or a row of a matrix, to its molecules.
struct Model {
  /// Sorted.
  std::vector<std::string> classes;
  Classifier classifier;
  /// Of each of the classifier's molecules.
  std::vector<double> mz;
  /// The features of the training matrix, and what each of those molecules takes of them.
  std::vector<matrix::Window> windows;
  Eigen::SparseMatrix<double> makeup;
  /// As the training matrix has them.
  std::string normalization;
  std::string steps;
  bool medians = false;
  /// Empty where it was trained on a matrix.
  std::optional<features::FeatureModel> features;

  /// Each training slide held one unit, as a whole section does.
  bool slides_are_units = false;
  /// The conditions that chose the training spectra, such as `segment=tumour`.
  std::vector<std::string> where;

  /// Of the cross-validation, with the warnings that cast doubt on it.
  Accuracy accuracy;
  std::vector<io::Warning> doubts;
  /// The `unit_key` of each training unit.
  std::vector<std::string> unit_keys;
};

/// Tells a unit again without holding its name.
std::string unit_key(std::string_view unit);

/// JSON with a checksum. It reads back exactly.
std::string text_of_model(const Model& model);

/// Throws io::Error for text that is foreign, damaged or of a later format. `file` is what the error calls
/// it.
Model model_from_text(std::string_view text, const std::filesystem::path& file);

}  // namespace multipfa::classify
