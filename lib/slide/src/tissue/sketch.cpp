#include "sketch.h"

#include <algorithm>
#include <cmath>

#include "multipfa/signal/span_sums.h"

namespace multipfa::slide {

std::vector<signal::Interval> sketch_bins(const spectra::SpectrumFile& file) {
  // About 1 Da each over a digest. More would need aligned spectra, and fewer would merge the tissue's peaks
  // with those of the matrix.
  constexpr std::size_t kMostBins = 1500;
  const spectra::FileIndex& index = file.index();
  std::size_t count = kMostBins;
  if (!ends_at_peaks(index))
    count = std::clamp<std::size_t>(file.reader()->read(index.size / 2).mz.size() / 2, 64, kMostBins);
  const double first = std::sqrt(std::max(index.mz_min, 0.0));
  const double step =
      (std::sqrt(std::max(index.mz_max, 0.0)) * (1 + 1e-9) - first) / static_cast<double>(count);
  std::vector<signal::Interval> bins(count);
  for (std::size_t bin = 0; bin < count; ++bin) {
    const double low = first + step * static_cast<double>(bin);
    bins[bin] = {bin == 0 ? index.mz_min : bins[bin - 1].high, (low + step) * (low + step)};
  }
  return bins;
}

const Eigen::ArrayXd& Sketcher::shares(std::size_t spectrum) {
  const spectra::Spectrum read = reader_->read(spectrum);
  if (read.axis_id == 0 || read.axis_id != axis_id_)
    signal::find_spans(read.mz, read.type, bins_, spans_);
  axis_id_ = read.axis_id;
  signal::sum_spans(read.intensity, spans_, sums_.data());
  total_ = sums_.abs().sum();
  if (std::isnormal(total_)) {
    sums_ *= 1 / total_;
  } else {
    total_ = 0;
    sums_.setZero();
  }
  return sums_;
}

}  // namespace multipfa::slide
