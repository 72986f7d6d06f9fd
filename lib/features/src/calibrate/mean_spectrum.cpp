#include "calibrate/mean_spectrum.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "multipfa/signal/smoothing.h"
#include "multipfa/signal/span_sums.h"

namespace multipfa::features {
namespace {

/// In Da: a twentieth of the usual window.
constexpr double kMeanGridStep = 0.02;

/// Sums spectra on their own axis for as long as they share it, which is fast and loses nothing.
class SpectrumSum {
 public:
  explicit SpectrumSum(signal::Interval range) : range_(range) {}

  void add(const spectra::Spectrum& spectrum) {
    signal::find_spans(spectrum.mz, spectra::SpectrumType::Centroid, {&range_, 1}, spans_);
    const signal::Span inside = spans_[0];
    const double tic = signal::span_totals(spectrum.intensity, inside).positive;
    if (!std::isnormal(tic))
      return;
    const auto mz = spectrum.mz.subspan(inside.begin, inside.end - inside.begin);
    const bool known_axis = spectrum.axis_id != 0 && spectrum.axis_id == axis_id_;
    if (spectrum.type != type_ || !(known_axis || std::ranges::equal(mz, mz_))) {
      move_to_grid();
      mz_.assign(mz.begin(), mz.end());
      sum_.assign(mz.size(), 0);
      type_ = spectrum.type;
    }
    axis_id_ = spectrum.axis_id;
    std::visit(
        [&]<typename Value>(std::span<const Value> values) {
          const Eigen::Map<const Eigen::ArrayX<Value>> part(values.data() + inside.begin, std::ssize(mz));
          Eigen::Map<Eigen::ArrayXd>(sum_.data(), std::ssize(mz)) += part.template cast<double>() * (1 / tic);
        },
        spectrum.intensity);
  }

  std::vector<signal::Peak> peaks() {
    if (grid_.empty() && type_ == spectra::SpectrumType::Profile)
      return signal::prominent_peaks(mz_, sum_, signal::kClearPeak);
    move_to_grid();
    std::vector<double> centres(grid_.size());
    for (std::size_t bin = 0; bin < grid_.size(); ++bin)
      centres[bin] = range_.low + (static_cast<double>(bin) + 0.5) * kMeanGridStep;
    const PeakWidth three_bins{5 * kMeanGridStep, 0};
    return signal::prominent_peaks(centres, signal::smoothed(centres, grid_, three_bins), signal::kClearPeak,
                                   4);
  }

 private:
  void move_to_grid() {
    // 16 MB, which reach over 40 kDa.
    constexpr double kMostBins = 2e6;
    if (mz_.empty())
      return;
    const double bins = std::ceil(std::min((range_.high - range_.low) / kMeanGridStep, kMostBins));
    grid_.resize(static_cast<std::size_t>(bins) + 1);
    const auto place = [&](double mz) {
      return std::clamp((mz - range_.low) * (1 / kMeanGridStep), 0.0, bins);
    };
    for (std::size_t point = 0; point < mz_.size(); ++point) {
      const signal::Interval cell = type_ == spectra::SpectrumType::Profile
                                        ? signal::cell_of(mz_, point)
                                        : signal::Interval{mz_[point], mz_[point]};
      const double low = place(cell.low);
      const double high = place(cell.high);
      const auto first = static_cast<int>(low);
      const auto last = static_cast<int>(high);
      if (first == last) {
        grid_[first] += sum_[point];
        continue;
      }
      const double density = sum_[point] / (high - low);
      grid_[first] += density * (first + 1 - low);
      for (int bin = first + 1; bin < last; ++bin)
        grid_[bin] += density;
      grid_[last] += density * (high - last);
    }
  }

  signal::Interval range_;
  std::vector<double> mz_;
  std::vector<double> sum_;
  spectra::SpectrumType type_ = spectra::SpectrumType::Profile;
  std::uint64_t axis_id_ = 0;
  std::vector<double> grid_;
  std::vector<signal::Span> spans_;
};

}  // namespace

std::vector<signal::Peak> mean_spectrum_peaks(spectra::SpectrumReader& reader,
                                              const std::vector<std::size_t>& sample,
                                              signal::Interval range) {
  SpectrumSum sum(range);
  for (const std::size_t spectrum : sample)
    sum.add(reader.read(spectrum));
  return sum.peaks();
}

}  // namespace multipfa::features
