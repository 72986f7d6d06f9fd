#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "multipfa/classify/model.h"
#include "multipfa/features/views.h"

namespace multipfa::classify {

enum class Status { Classified, Unlike, LacksRange, NoSpectra };

struct UnitResult {
  labels::Group group;
  Status status = Status::NoSpectra;
  /// Its probabilities are empty unless the unit is classified.
  Prediction prediction = {};
};

/// What a model says of new units.
struct Application {
  std::vector<UnitResult> units;
  /// Where the units have classes of the model, and none of them trained it. One without a prediction is
  /// wrong.
  std::optional<Accuracy> accuracy;
};

/// Takes the spectra of files that lack the panel's mass range out of `assignment`, and returns the units
/// that are left without any. Throws if that is all of them.
std::vector<labels::Group> drop_short_files(const Model& model, const spectra::Cohort& cohort,
                                            labels::Assignment& assignment, io::Log& log);

/// Classifies each row of the matrix. `spectra` is null for a matrix from a file, and `short_units` are those
/// of `drop_short_files`. Throws for a matrix that was made in another way than the model's, or lacks its
/// panel.
Application apply_model(const Model& model, const matrix::FeatureMatrix& matrix,
                        const features::SpectraSource* spectra, const std::vector<labels::Group>& short_units,
                        io::Log& log);

/// The class of one pixel. A model learns from the means of units, so nothing says how often this is right.
struct PixelClass {
  static constexpr std::int16_t kNone = -1;

  std::int16_t predicted = kNone;
  float probability = 0;
};

/// For each file and spectrum. Only the pixels of classified units get a class.
using PixelClasses = std::vector<std::vector<PixelClass>>;

PixelClasses classify_pixels(const Model& model, const Application& application,
                             const features::PixelSource& pixels, const labels::Assignment& assignment,
                             io::Log& log);

}  // namespace multipfa::classify
