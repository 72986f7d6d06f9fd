#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "multipfa/classify/application.h"
#include "multipfa/classify/training.h"
#include "multipfa/report/run.h"

/// The outputs of MultiPFAClassify.
namespace multipfa::report {

struct TrainingRun : MatrixRun {
  const classify::Training& training;
};

struct ApplicationRun : MatrixRun {
  const classify::Model& model;
  const classify::Application& application;
  /// Null where there is no map.
  const features::PixelSource* pixels = nullptr;
  const classify::PixelClasses& pixel_classes;
};

/// `unit class predicted probability`, then each class's probability and what is known of the prediction.
void write_predictions(std::ostream& out, const TrainingRun& run);
void write_predictions(std::ostream& out, const ApplicationRun& run);

void write_panel(std::ostream& out, const TrainingRun& run);
void write_pixel_classes(std::ostream& out, const ApplicationRun& run);

void write_classifier_summary(std::ostream& out, const TrainingRun& run);
void write_classifier_summary(std::ostream& out, const ApplicationRun& run);

/// One page that needs no other file and no network.
void write_classifier_page(std::ostream& out, const TrainingRun& run);
void write_classifier_page(std::ostream& out, const ApplicationRun& run);

/// The answer and the verdict, for the terminal.
std::vector<std::string> classifier_lines(const TrainingRun& run);
std::vector<std::string> classifier_lines(const ApplicationRun& run);

}  // namespace multipfa::report
