#include "measurer.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "edge_slopes.h"
#include "mass_shift.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "picking.h"
#include "span_sums.h"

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

}  // namespace

Measurer::Measurer(const spectra::SpectrumFile& file, const Calibration& calibration, const Plan& plan,
                   const FeatureOptions& options, std::span<const Window> windows)
    : index_(file.index()),
      plan_(plan),
      options_(options),
      reader_(file, calibration),
      window_count_(windows.size()) {
  const auto add = [&](double low, double high) {
    // A point at the very end of the range belongs to it.
    if (high == plan.mz_max)
      high = std::nextafter(high, std::numeric_limits<double>::infinity());
    intervals_.push_back(
        {low + shift_at(calibration.peptide, low), high + shift_at(calibration.peptide, high)});
  };
  for (const Window& window : windows)
    add(window.low, window.high);
  add(plan.mz_min, plan.mz_max);
  if (options.normalization == Normalization::Standard && options.standard_mz) {
    const Window standard = standard_window(plan, *options.standard_mz);
    add(standard.low, standard.high);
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
      throw io::Error(io::ErrorKind::Incompatible, index_.path,
                      io::concat("a spectrum has a point at m/z ", point,
                                 " that the others lack, but the mode native needs one shared axis. Use "
                                 "-resample:mode peaks or bins."));
  }
}

void Measurer::follow_axis(const spectra::Spectrum& spectrum) {
  if (spectrum.axis_id != 0 && spectrum.axis_id == axis_id_ && spectrum.type == axis_type_)
    return;
  // Many programs repeat one axis in every spectrum, and comparing is much quicker than finding the spans.
  if (spectrum.type == axis_type_ && !axis_.empty() && spectrum.mz.size() == axis_.size() &&
      std::memcmp(spectrum.mz.data(), axis_.data(), spectrum.mz.size_bytes()) == 0)
    return;
  const bool native = plan_.mode == Mode::Native;
  if (native)
    require_native_axis(spectrum.mz);
  find_spans(spectrum.mz, native ? spectra::SpectrumType::Centroid : spectrum.type, intervals_, spans_);
  axis_.assign(spectrum.mz.begin(), spectrum.mz.end());
  axis_id_ = spectrum.axis_id;
  axis_type_ = spectrum.type;
}

Measurement Measurer::measure(std::size_t index, double* values) {
  spectra::Spectrum spectrum = reader_.read(index);
  follow_axis(spectrum);
  const Span& range = spans_[window_count_];
  Totals totals = span_totals(spectrum.intensity, range);
  const auto outcome = [raw = totals, this](Verdict verdict) {
    return Measurement{verdict, raw.positive, raw.has_negative, reader_.missed_locks()};
  };
  if (totals.positive <= 0)
    return outcome(Verdict::Empty);
  if (totals.positive < options_.min_tic)
    return outcome(Verdict::OffTissue);
  if (plan_.mode == Mode::Peaks && spectrum.type == spectra::SpectrumType::Profile &&
      plan_.peak_width.at_1000 > 0) {
    std::visit([&](auto raw) { without_baseline_.assign(raw.begin(), raw.end()); }, spectrum.intensity);
    remove_baseline(spectrum.mz, without_baseline_, plan_.peak_width);
    spectrum.intensity = std::span<const double>(without_baseline_);
    totals = span_totals(spectrum.intensity, range);
    if (totals.positive <= 0)
      return outcome(Verdict::Empty);
  }
  double divisor = 1;
  switch (options_.normalization) {
    case Normalization::Tic:
    case Normalization::MedianRatio:
      divisor = totals.positive;
      break;
    case Normalization::Rms:
      divisor = std::sqrt(totals.squares / totals.points);
      break;
    case Normalization::Standard:
      sum_spans(spectrum.intensity, {&spans_.back(), 1}, &divisor);
      if (divisor <= 0)
        return outcome(Verdict::NoStandard);
      break;
    case Normalization::None:
      break;
  }
  sum_spans(spectrum.intensity, {spans_.data(), window_count_}, values);
  if (plan_.mode == Mode::Peptide && spectrum.type == spectra::SpectrumType::Profile)
    add_edge_slopes(spectrum.intensity, {spans_.data(), window_count_}, values);
  Eigen::Map<Eigen::ArrayXd> row(values, static_cast<Eigen::Index>(window_count_));
  row /= divisor;
  const double sum = row.sum();
  if (!std::isfinite(divisor) || !std::isfinite(sum))
    throw io::Error(io::ErrorKind::Corrupt, index_.path,
                    io::concat("the intensities of spectrum ", index + 1,
                               " are too large or too small to add up. Export the file again."));
  Measurement used = outcome(Verdict::Used);
  used.poorly_covered = plan_.mode == Mode::Peaks && spectrum.type == spectra::SpectrumType::Centroid &&
                        sum * divisor < totals.positive / 2;
  return used;
}

}  // namespace multipfa::features
