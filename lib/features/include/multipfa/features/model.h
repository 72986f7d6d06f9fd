#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "multipfa/features/plan.h"

namespace multipfa::features {

/// The part of a model that the user sets and the spectra do not decide. See FeatureOptions.
struct ApplyOptions {
  Normalization normalization = Normalization::Tic;
  std::optional<double> standard_mz = {};
  double min_tic = 0;
  std::optional<double> lock_tolerance = {};

  bool operator==(const ApplyOptions&) const = default;
};

ApplyOptions apply_options(const FeatureOptions& options);

/// As options and files spell them, the default first.
inline constexpr std::array<std::pair<std::string_view, Normalization>, 5> kNormalizationNames = {
    {{"tic", Normalization::Tic},
     {"rms", Normalization::Rms},
     {"median_ratio", Normalization::MedianRatio},
     {"standard", Normalization::Standard},
     {"none", Normalization::None}}};

std::string_view normalization_name(Normalization normalization);

/// `tic`, `rms`, `median_ratio`, `none` or `standard <m/z>`, as a matrix records it.
std::string normalization_label(const ApplyOptions& options);

/// All that turns a spectrum into features. It never changes, and its copies share their data.
class FeatureModel {
 public:
  FeatureModel(Plan plan, const ApplyOptions& options)
      : plan_(std::make_shared<const Plan>(std::move(plan))), options_(options) {}

  /// All that the fit chose. A windows file holds it whole.
  const Plan& plan() const { return *plan_; }
  const ApplyOptions& options() const { return options_; }

 private:
  std::shared_ptr<const Plan> plan_;
  ApplyOptions options_;
};

inline constexpr const char* kMixedTypesWarning =
    "Some spectra are profiles and others centroids. Their values are not comparable, and will look "
    "like markers if the type goes with the class. Export all files in the same way.";

/// Fits the model, or reads it from `options.windows_file`. It sees the units, and never their classes.
FeatureModel fit_features(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                          const FeatureOptions& options, io::Log& log);

/// A step on each spectrum that the user can switch.
struct StepSwitch {
  /// As a matrix records it.
  std::string name;
  Switch FeatureOptions::*choice = nullptr;
  std::string help;
};

std::vector<StepSwitch> step_switches();

/// What the steps do to each spectrum, as sentences for a methods paragraph.
std::vector<std::string> describe_steps(const FeatureModel& model);

}  // namespace multipfa::features
