#include "mean_spectrum.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "smoothing.h"
#include "span_sums.h"

namespace multipfa::features {
namespace {

constexpr double kMeanGridStep = 0.02;

/// Sums spectra on their own axis for as long as they share it, which is fast and loses nothing.
class SpectrumSum {
 public:
  explicit SpectrumSum(Interval range) : range_(range) {}

  void add(const spectra::Spectrum& spectrum) {
    find_spans(spectrum.mz, spectra::SpectrumType::Centroid, {&range_, 1}, spans_);
    const Span inside = spans_[0];
    const double tic = span_totals(spectrum.intensity, inside).positive;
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

  std::vector<Peak> peaks() {
    if (grid_.empty() && type_ == spectra::SpectrumType::Profile)
      return prominent_peaks(mz_, sum_, kClearPeak);
    move_to_grid();
    std::vector<double> centres;
    for (const Interval& bin : grid_)
      centres.push_back((bin.low + bin.high) / 2);
    const PeakWidth three_bins{5 * kMeanGridStep, 0};
    return prominent_peaks(centres, smoothed(centres, grid_sum_, three_bins), kClearPeak, 4);
  }

 private:
  void move_to_grid() {
    constexpr double kMostBins = 2e6;
    if (mz_.empty())
      return;
    if (grid_.empty()) {
      const auto bins = static_cast<int>(std::min((range_.high - range_.low) / kMeanGridStep, kMostBins)) + 1;
      for (int bin = 0; bin < bins; ++bin)
        grid_.push_back({range_.low + bin * kMeanGridStep, range_.low + (bin + 1) * kMeanGridStep});
      grid_sum_.resize(grid_.size());
    }
    find_spans(mz_, type_, grid_, spans_);
    std::vector<double> binned(grid_.size());
    sum_spans(std::span<const double>(sum_), spans_, binned.data());
    std::ranges::transform(grid_sum_, binned, grid_sum_.begin(), std::plus());
  }

  Interval range_;
  std::vector<double> mz_;
  std::vector<double> sum_;
  spectra::SpectrumType type_ = spectra::SpectrumType::Profile;
  std::uint64_t axis_id_ = 0;
  std::vector<Interval> grid_;
  std::vector<double> grid_sum_;
  std::vector<Span> spans_;
};

}  // namespace

std::vector<Peak> mean_spectrum_peaks(spectra::SpectrumReader& reader, const std::vector<std::size_t>& sample,
                                      Interval range) {
  SpectrumSum sum(range);
  for (const std::size_t spectrum : sample)
    sum.add(reader.read(spectrum));
  return sum.peaks();
}

}  // namespace multipfa::features
