#include "multipfa/features/apply.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "apply/step_chain.h"
#include "apply/steps/standard.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/signal/edge_slopes.h"
#include "multipfa/signal/span_sums.h"

namespace multipfa::features {
namespace {

/// Noise must cancel here, or the TIC would follow the baseline that was removed.
signal::Totals totals_above_baseline(const PreparedSpectrum& prepared, Normalization normalization) {
  // Next to nothing above the baseline must not be blown up.
  constexpr double kLeastShare = 0.005;
  if (normalization == Normalization::Rms)
    return signal::span_totals(prepared.spectrum.intensity, prepared.range);
  signal::Totals totals;
  signal::sum_spans(prepared.spectrum.intensity, {&prepared.range, 1}, &totals.positive);
  totals.positive = std::max(totals.positive, kLeastShare * prepared.tic);
  return totals;
}

}  // namespace

class Applier::Work {
 public:
  Work(const FeatureModel& model, const spectra::FileIndex& file, Calibration calibration,
       std::span<const Window> windows)
      : model_(model),
        plan_(model_.plan()),
        calibration_(std::move(calibration)),
        recipe_(recipe_of(model)),
        context_{file, calibration_, recipe_},
        chain_(context_),
        window_count_(windows.size()) {
    for (const Window& window : windows)
      intervals_.push_back(context_.placed(window.low, window.high));
    if (const ApplyOptions& options = model.options();
        options.normalization == Normalization::Standard && options.standard_mz) {
      const Window standard = standard_window(plan_, *options.standard_mz);
      intervals_.push_back(context_.placed(standard.low, standard.high));
    }
  }

  PixelResult apply(const spectra::Spectrum& raw, double* values);

 private:
  void follow_axis(const spectra::Spectrum& spectrum);
  void require_native_axis(std::span<const double> mz) const;

  FeatureModel model_;
  const Plan& plan_;
  Calibration calibration_;
  Recipe recipe_;
  StepContext context_;
  StepChain chain_;
  /// The windows, then the internal standard if there is one.
  std::vector<signal::Interval> intervals_;
  std::size_t window_count_;
  std::vector<signal::Span> spans_;
  std::vector<double> axis_;
  std::uint64_t axis_id_ = 0;
  spectra::SpectrumType axis_type_ = spectra::SpectrumType::Profile;
};

void Applier::Work::require_native_axis(std::span<const double> mz) const {
  // Wide enough for one axis stored as 32-bit and as 64-bit floats.
  constexpr double kSamePoint = 2e-7;
  auto window = plan_.windows.begin();
  for (const double point : mz) {
    if (point < plan_.mz_min || point > plan_.mz_max)
      continue;
    while (window + 1 != plan_.windows.end() && window->high <= point)
      ++window;
    if (std::abs(point - window->mz) > kSamePoint * point)
      throw io::Error(io::ErrorKind::Incompatible, context_.file.path,
                      io::concat("a spectrum has a point at m/z ", point,
                                 " that the others lack, but the mode native needs one shared axis. Choose "
                                 "the windows with `mode` peaks or bins."));
  }
}

void Applier::Work::follow_axis(const spectra::Spectrum& spectrum) {
  if (spectrum.axis_id != 0 && spectrum.axis_id == axis_id_ && spectrum.type == axis_type_)
    return;
  // Many programs repeat one axis in every spectrum, and comparing is much quicker than finding the spans.
  if (spectrum.type == axis_type_ && !axis_.empty() && spectra::same_axis(spectrum.mz, axis_))
    return;
  if (plan_.mode == Mode::Native)
    require_native_axis(spectrum.mz);
  signal::find_spans(spectrum.mz, context_.summed_as(spectrum), intervals_, spans_);
  if (!plan_.steps.aligns())
    axis_.assign(spectrum.mz.begin(), spectrum.mz.end());
  axis_id_ = spectrum.axis_id;
  axis_type_ = spectrum.type;
}

PixelResult Applier::Work::apply(const spectra::Spectrum& raw, double* values) {
  PreparedSpectrum prepared = chain_.prepare(raw);
  const auto left_out = [&](const Reason& reason) -> PixelResult {
    prepared.left_out = &reason;
    return prepared;
  };
  if (prepared.left_out != nullptr)
    return left_out(*prepared.left_out);
  const Normalization normalization = model_.options().normalization;
  const spectra::Spectrum& spectrum = prepared.spectrum;
  const signal::Totals totals =
      prepared.above_baseline ? totals_above_baseline(prepared, normalization) : prepared.totals;
  follow_axis(spectrum);
  const auto sum_windows = [&](std::span<const signal::Span> spans, double* sums) {
    signal::sum_spans(spectrum.intensity, spans, sums);
    if (plan_.mode == Mode::Peptide && spectrum.type == spectra::SpectrumType::Profile)
      signal::add_edge_slopes(spectrum.intensity, spans, sums);
  };
  double& divisor = prepared.divisor;
  switch (normalization) {
    case Normalization::Tic:
    case Normalization::MedianRatio:
      divisor = totals.positive;
      break;
    case Normalization::Rms:
      divisor = std::sqrt(totals.squares / totals.points);
      if (prepared.above_baseline && divisor == 0)
        return left_out(kEmpty);
      break;
    case Normalization::Standard:
      sum_windows({&spans_.back(), 1}, &divisor);
      if (divisor <= 0)
        return left_out(kNoStandard);
      break;
    case Normalization::None:
      break;
  }
  sum_windows({spans_.data(), window_count_}, values);
  Eigen::Map<Eigen::ArrayXd> row(values, static_cast<Eigen::Index>(window_count_));
  row /= divisor;
  const double sum = row.sum();
  if (!std::isfinite(divisor) || !std::isfinite(sum))
    throw io::Error(
        io::ErrorKind::Corrupt, context_.file.path,
        "the intensities of a spectrum are too large or too small to add up. Export the file again.");
  prepared.poorly_covered = plan_.mode == Mode::Peaks && spectrum.type == spectra::SpectrumType::Centroid &&
                            sum * divisor < totals.positive / 2;
  return prepared;
}

Applier::Applier(const FeatureModel& model, const spectra::FileIndex& file, const Calibration& calibration,
                 std::span<const Window> windows)
    : work_(std::make_unique<Work>(model, file, calibration, windows)) {}

Applier::~Applier() = default;

PixelResult Applier::apply(const spectra::Spectrum& spectrum, std::span<double> values) {
  return work_->apply(spectrum, values.data());
}

}  // namespace multipfa::features
