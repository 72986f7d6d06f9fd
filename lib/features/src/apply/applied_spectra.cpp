#include <algorithm>
#include <cmath>
#include <limits>
#include <mutex>

#include "apply/step_chain.h"
#include "fit/windows/grids.h"
#include "multipfa/features/pixel_source.h"
#include "multipfa/io/parallel.h"
#include "sampling.h"

namespace multipfa::features {
namespace {

/// Steps that grow with m/z as peak widths do, and that are no finer than the points or than the peaks need.
std::vector<Window> fine_bins(const Plan& plan, std::size_t most_points) {
  // The points of a native profile are its finest axis.
  if (plan.mode == Mode::Native && plan.peak_width.at_1000 > 0 && plan.windows.size() <= most_points)
    return plan.windows;
  const signal::Interval range{plan.mz_min, plan.mz_max};
  const bool relative = range.low > range.high / 50;
  const double length = relative ? 1e6 * std::log(range.high / range.low) : range.high - range.low;
  const double step = length / static_cast<double>(std::clamp<std::size_t>(most_points, 1, 1'000'000));
  std::vector<Window> bins;
  auto window = plan.windows.begin();
  for (double low = range.low; bins.empty() || low < range.high; low = bins.back().high) {
    while (window + 1 != plan.windows.end() && window->high < low)
      ++window;
    // One power for the whole range can be far too wide for the lightest peaks.
    const double needed = std::min(plan.peak_width.at(low) / 8, (window->high - window->low) / 6);
    const double width = std::max({relative ? low * std::expm1(step * 1e-6) : step, needed,
                                   plan.steps.axis_steps.at(low), 1e-7 * range.high});
    bins.push_back({low + width / 2, low, low + width});
  }
  return bins;
}

std::vector<double> centres_of(const std::vector<Window>& windows) {
  std::vector<double> centres(windows.size());
  std::ranges::transform(windows, centres.begin(), &Window::mz);
  return centres;
}

class WindowReader final : public PixelReader {
 public:
  WindowReader(const FeatureModel& model, const spectra::SpectrumFile& file, const Calibration& calibration,
               std::span<const Window> windows)
      : reader_(file.reader()), applier_(model, file.index(), calibration, windows) {}

  PixelResult read(std::size_t spectrum, std::span<double> values) override {
    return applier_.apply(reader_->read(spectrum), values);
  }

 private:
  std::unique_ptr<spectra::SpectrumReader> reader_;
  Applier applier_;
};

class MassErrorReader final : public PixelReader {
 public:
  MassErrorReader(const FeatureModel& model, const spectra::SpectrumFile& file,
                  const Calibration& calibration)
      : recipe_(recipe_of(model)), reader_(file, calibration, recipe_) {}

  PixelResult read(std::size_t spectrum, std::span<double> values) override {
    const signal::Landmarks& landmarks = recipe_.steps.landmarks;
    // Beyond this, the nearest peak is another molecule's.
    const double farthest = 8 * landmarks.precision;
    const PreparedSpectrum prepared = reader_.prepare(spectrum);
    std::ranges::fill(values, std::numeric_limits<double>::quiet_NaN());
    for (std::size_t i = 0; prepared.warp && i < landmarks.mz.size(); ++i) {
      const double mz = landmarks.mz[i];
      const double expected = mz * (1 + prepared.warp->error_at(mz));
      const double found = std::ranges::min(prepared.peaks, {}, [&](const signal::Peak& peak) {
                             return std::abs(peak.mz - expected);
                           }).mz;
      if (std::abs(found - expected) < farthest * mz) {
        values[i] = 1e6 * (found / mz - 1);
        values[landmarks.mz.size() + i] = 1e6 * (found - expected) / mz;
      }
    }
    return prepared;
  }

 private:
  Recipe recipe_;
  PreparedReader reader_;
};

class AppliedSpectra final : public PixelSource {
 public:
  AppliedSpectra(const FeatureModel& model, const spectra::Cohort& cohort,
                 std::vector<Calibration> calibrations, std::size_t spectrum_points)
      : model_(model),
        cohort_(cohort),
        calibrations_(std::move(calibrations)),
        spectrum_points_(spectrum_points),
        feature_axis_(centres_of(model.plan().windows)),
        error_axis_(mass_error_axis(model)) {}

  const FeatureModel& model() const override { return model_; }
  const spectra::Cohort& cohort() const override { return cohort_; }
  const Calibration& calibration(std::size_t file) const override { return calibrations_[file]; }
  bool has_spectrum(std::size_t /*file*/, std::size_t /*spectrum*/) const override { return true; }

  const std::vector<double>& axis(View view) const override {
    if (view == View::Spectrum)
      return fine().centres;
    return view == View::Features ? feature_axis_ : error_axis_;
  }

  std::unique_ptr<PixelReader> reader(View view, std::size_t file) const override {
    if (view == View::MassErrors)
      return std::make_unique<MassErrorReader>(model_, *cohort_[file], calibrations_[file]);
    return std::make_unique<WindowReader>(model_, *cohort_[file], calibrations_[file],
                                          view == View::Features ? model_.plan().windows : fine().bins);
  }

 private:
  struct FineAxis {
    std::vector<Window> bins;
    std::vector<double> centres;
  };

  /// Most runs never ask for it.
  const FineAxis& fine() const {
    std::call_once(fine_is_made_, [&] {
      fine_.bins = fine_bins(model_.plan(), spectrum_points_);
      fine_.centres = centres_of(fine_.bins);
    });
    return fine_;
  }

  FeatureModel model_;
  const spectra::Cohort& cohort_;
  std::vector<Calibration> calibrations_;
  std::size_t spectrum_points_;
  std::vector<double> feature_axis_;
  std::vector<double> error_axis_;
  mutable std::once_flag fine_is_made_;
  mutable FineAxis fine_;
};

}  // namespace

std::vector<double> mass_error_axis(const FeatureModel& model) {
  const std::vector<double>& landmarks = model.plan().steps.landmarks.mz;
  std::vector<double> axis = landmarks;
  axis.insert(axis.end(), landmarks.begin(), landmarks.end());
  return axis;
}

std::vector<Calibration> calibrate_files(const FeatureModel& model, const spectra::Cohort& cohort,
                                         const labels::Assignment& assignment, bool unlabelled_too,
                                         io::Log& log) {
  std::vector<Calibration> calibrations(cohort.size());
  io::for_each_index(cohort.size(), [&](std::size_t file) {
    if (has_labelled_spectra(assignment, file))
      calibrations[file] = calibrate(model, *cohort[file], assignment.group_of[file], log);
    else if (unlabelled_too)
      calibrations[file] = calibrate(model, *cohort[file], {}, log);
  });
  return calibrations;
}

std::unique_ptr<PixelSource> applied_spectra(const FeatureModel& model, const spectra::Cohort& cohort,
                                             std::vector<Calibration> calibrations,
                                             std::size_t spectrum_points) {
  return std::make_unique<AppliedSpectra>(model, cohort, std::move(calibrations), spectrum_points);
}

}  // namespace multipfa::features
