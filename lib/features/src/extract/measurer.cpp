#include "extract/measurer.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/signal/edge_slopes.h"
#include "multipfa/signal/span_sums.h"

namespace multipfa::features {
namespace {

/// The feature that holds the standard. Bins may cut its peak in two, so there it gets a window of its own.
Window standard_window(const Plan& plan, double mz) {
  const Window& nearest = *std::ranges::min_element(
      plan.windows, {}, [mz](const Window& window) { return std::abs(window.mz - mz); });
  const bool whole_peaks =
      plan.mode != Mode::Bins && (plan.mode != Mode::Native || plan.peak_width.at_1000 == 0);
  if (whole_peaks && nearest.low <= mz && mz <= nearest.high)
    return nearest;
  const double half = std::max((nearest.high - nearest.low) / 2, plan.peak_width.at(mz));
  return {mz, mz - half, mz + half};
}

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

Measurer::Measurer(const spectra::SpectrumFile& file, const Calibration& calibration, const Plan& plan,
                   const FeatureOptions& options, std::span<const Window> windows)
    : plan_(plan),
      context_{file.index(), calibration, options, &plan},
      chain_(file, context_),
      window_count_(windows.size()) {
  for (const Window& window : windows)
    intervals_.push_back(context_.placed(window.low, window.high));
  if (options.normalization == Normalization::Standard && options.standard_mz) {
    const Window standard = standard_window(plan, *options.standard_mz);
    intervals_.push_back(context_.placed(standard.low, standard.high));
  }
}

void Measurer::require_native_axis(std::span<const double> mz) const {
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
                                 " that the others lack, but the mode native needs one shared axis. Use "
                                 "`mode` peaks or bins."));
  }
}

void Measurer::follow_axis(const spectra::Spectrum& spectrum) {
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

Measurement Measurer::measure(std::size_t index, double* values) {
  const PreparedSpectrum prepared = chain_.prepare(index);
  const auto outcome = [&](Verdict verdict) {
    Measurement measurement{prepared};
    measurement.verdict = verdict;
    return measurement;
  };
  if (prepared.verdict != Verdict::Used)
    return outcome(prepared.verdict);
  const spectra::Spectrum& spectrum = prepared.spectrum;
  const signal::Totals totals = prepared.above_baseline
                                    ? totals_above_baseline(prepared, context_.options.normalization)
                                    : prepared.totals;
  follow_axis(spectrum);
  const auto sum_windows = [&](std::span<const signal::Span> spans, double* sums) {
    signal::sum_spans(spectrum.intensity, spans, sums);
    if (plan_.mode == Mode::Peptide && spectrum.type == spectra::SpectrumType::Profile)
      signal::add_edge_slopes(spectrum.intensity, spans, sums);
  };
  double divisor = 1;
  switch (context_.options.normalization) {
    case Normalization::Tic:
    case Normalization::MedianRatio:
      divisor = totals.positive;
      break;
    case Normalization::Rms:
      divisor = std::sqrt(totals.squares / totals.points);
      if (prepared.above_baseline && divisor == 0)
        return outcome(Verdict::Empty);
      break;
    case Normalization::Standard:
      sum_windows({&spans_.back(), 1}, &divisor);
      if (divisor <= 0)
        return outcome(Verdict::NoStandard);
      break;
    case Normalization::None:
      break;
  }
  sum_windows({spans_.data(), window_count_}, values);
  Eigen::Map<Eigen::ArrayXd> row(values, static_cast<Eigen::Index>(window_count_));
  row /= divisor;
  const double sum = row.sum();
  if (!std::isfinite(divisor) || !std::isfinite(sum))
    throw io::Error(io::ErrorKind::Corrupt, context_.file.path,
                    io::concat("the intensities of spectrum ", index + 1,
                               " are too large or too small to add up. Export the file again."));
  Measurement used = outcome(Verdict::Used);
  used.poorly_covered = plan_.mode == Mode::Peaks && spectrum.type == spectra::SpectrumType::Centroid &&
                        sum * divisor < totals.positive / 2;
  return used;
}

}  // namespace multipfa::features
