#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "multipfa/features/apply.h"
#include "multipfa/signal/span_sums.h"

namespace multipfa::features {

class LeftOut;
class StepItems;

/// A spectrum on its way through the steps.
struct PreparedSpectrum : PixelResult {
  const spectra::FileIndex* file = nullptr;
  spectra::Spectrum spectrum;
  /// The pruned range on its axis, and the totals of the intensities there as they now are.
  signal::Span range;
  signal::Totals totals;
  std::optional<signal::Warp> warp;
  /// What aligning took from its m/z values; null where they stayed.
  const signal::MassShift* shift = nullptr;
  /// The baseline is gone, and `totals` are still those with it.
  bool above_baseline = false;
  /// Its clear peaks at their m/z as measured, where a step needs them.
  std::span<const signal::Peak> peaks;
  /// Restoring its zeros has shown that its points are spaced like the cohort's.
  bool has_usual_steps = false;
};

/// All that the steps need to know of a cohort. A model has one, and so has each look that the fit takes.
struct Recipe {
  /// Auto at the first look.
  Mode mode = Mode::Auto;
  /// Empty at the first look, which takes spectra whole.
  std::optional<signal::Interval> range = {};
  PeakWidth peak_width = {};
  Steps steps = {};
  double min_tic = 0;
  /// Find the clear peaks even if no step needs them.
  bool wants_peaks = false;
};

Recipe recipe_of(const FeatureModel& model);

/// All of these must outlive the steps.
struct StepContext {
  const spectra::FileIndex& file;
  const Calibration& calibration;
  const Recipe& recipe;

  /// Where a stretch of the model's m/z lies in this file.
  signal::Interval placed(double low, double high) const;
  /// A native window holds its one point whole.
  spectra::SpectrumType summed_as(const spectra::Spectrum& spectrum) const;
};

/// One step on each spectrum. It may point the spectrum at buffers of its own.
class Step {
 public:
  virtual ~Step() = default;
  virtual void apply(PreparedSpectrum& prepared) = 0;
};

/// The clear peaks of some spectra, each in rising m/z. Neighbours come from different units.
using PeakLists = std::vector<std::vector<signal::Peak>>;

/// All that is known of a step, from its own file. Any part may be missing.
struct StepKind {
  /// Gives null where the step has nothing to do.
  std::unique_ptr<Step> (*make)(const StepContext& context) = nullptr;
  /// Its switch, what messages call that, and whether a plan takes the step; empty where it cannot tell.
  StepSwitch control = {};
  const char* option = nullptr;
  std::optional<bool> (*is_taken)(const Plan& plan) = nullptr;
  /// Chooses its settings from a sample, which is empty where peaks cannot be found.
  void (*fit)(const PeakLists& sample, const FeatureOptions& options, Steps& steps) = nullptr;
  /// Its rows of the windows file, for both reading and writing.
  void (*items)(StepItems& file, Steps& steps) = nullptr;
  /// Its sentence of the methods; empty where it did nothing.
  std::string (*describe)(const FeatureModel& model) = nullptr;
  /// Why it leaves spectra out, and how the user is told of those.
  std::vector<const Reason*> reasons = {};
  void (*report)(const LeftOut& left_out, const FeatureModel& model, io::Log& log) = nullptr;
};

/// In the order in which they are taken.
std::span<const StepKind> step_kinds();

/// Several steps may find that nothing is left.
inline constexpr Reason kEmpty{"empty", "With no signal in the mass range",
                               "check the export, `mz_min` and `mz_max`"};

}  // namespace multipfa::features
