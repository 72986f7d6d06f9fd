#pragma once

#include <memory>
#include <optional>

#include "multipfa/analysis/measurement_checks.h"
#include "multipfa/pixels/kept_pixels.h"
#include "multipfa/pixels/store.h"
#include "steps.h"

namespace multipfa::tool {

/// The files of -in: spectra, or the pixel stores that stand for them.
class InputFiles {
 public:
  explicit InputFiles(Job& job);

  const spectra::Cohort& cohort() const { return stores_ ? stores_->cohort() : spectra_; }
  /// Null for spectra.
  const pixels::Stores* stores() const { return stores_.get(); }

 private:
  spectra::Cohort spectra_;
  std::unique_ptr<pixels::Stores> stores_;
};

bool has_stores(const Arguments& arguments);

/// Files with their labels.
struct Study {
  features::FeatureOptions options;
  InputFiles files;
  labels::Assignment assignment;
  /// Empty where the assignment only stands in for labels.
  std::optional<pixels::StoreLabels> labels;
  /// What the log had that is not about the spectra.
  io::Messages other_messages;

  /// Every way in which the labels and the files say that units were measured together.
  std::vector<labels::Batching> batchings() const;
};

/// What stands in for labels where neither the user nor a store gives any.
enum class Unlabelled { Refuse, RowForEachSpectrum, RowForEachFile };

Study open_study(Job& job, Unlabelled unlabelled, bool needs_classes = true);

/// Fits it, or takes that of the windows file or the stores.
features::FeatureModel model_of(const Study& study, Job& job);

/// The one pass over a study's pixels, and what comes of it.
class Measurement {
 public:
  /// `study` must outlive it. With `for_report`, it keeps the pixels of the images.
  Measurement(const Study& study, const features::FeatureModel& model, const RequestedOutputs& outputs,
              bool for_report, Job& job);

  const matrix::FeatureMatrix& matrix() const { return extraction_.matrix; }
  const features::SpectraSource& source() const { return source_; }
  const features::PixelSource& pixels() const { return kept_; }
  const analysis::PixelSample& sample() const { return sample_; }
  /// Completes -out_pixels, if that was asked for. Without `molecules`, it groups the features itself.
  void write_store(const std::optional<analysis::Molecules>& molecules);

 private:
  const Study& study_;
  features::FeatureModel model_;
  /// With the normalisation and thresholds that the model has.
  features::FeatureOptions options_;
  std::unique_ptr<features::PixelSource> applied_;
  /// That, or the stores.
  const features::PixelSource& whole_;
  pixels::KeptPixels kept_;
  std::optional<pixels::StoreWriter> store_;
  io::Messages about_spectra_;
  features::Extraction extraction_;
  features::SpectraSource source_;
  analysis::PixelSample sample_;
};

}  // namespace multipfa::tool
