#include "multipfa/analysis/pixel_sample.h"

#include <algorithm>

#include "multipfa/labels/groups.h"

namespace multipfa::analysis {

/// Threads write to different columns, so nothing is left to hand over.
class PixelSampler::Taker final : public Part {
 public:
  explicit Taker(PixelSampler& sampler) : places_(sampler.places_), sample_(sampler.sample_) {}

  void add(std::size_t file, std::size_t spectrum, const features::PixelResult& result,
           std::span<const double> values) override {
    const features::PixelPlace place{file, spectrum};
    const auto found = std::ranges::lower_bound(places_, place);
    if (found == places_.end() || *found != place || result.left_out != nullptr)
      return;
    sample_.values.col(found - places_.begin()) =
        Eigen::VectorXd::Map(values.data(), std::ssize(values)).cast<float>();
    sample_.divisors[found - places_.begin()] = result.divisor;
  }

 private:
  const std::vector<features::PixelPlace>& places_;
  PixelSample& sample_;
};

PixelSampler::PixelSampler(const features::PixelSource& source, const labels::Assignment& assignment)
    : assignment_(assignment) {
  // That tells a share of a unit's pixels to within 6 points.
  constexpr std::size_t kMostOfUnit = 64;
  const std::size_t features = source.axis(features::View::Features).size();
  const std::size_t most = std::min(
      kMostOfUnit, PixelSample::kMostValues / std::max<std::size_t>(features * assignment.groups.size(), 1));
  std::vector<std::vector<features::PixelPlace>> of_group(assignment.groups.size());
  for (std::size_t file = 0; file < assignment.group_of.size(); ++file) {
    sample_.is_imaging = sample_.is_imaging || !source.cohort()[file]->index().pixels.empty();
    for (std::size_t spectrum = 0; spectrum < assignment.group_of[file].size(); ++spectrum) {
      if (const std::int32_t group = assignment.group_of[file][spectrum]; group >= 0)
        of_group[group].push_back({file, spectrum});
    }
  }
  for (const auto& all : of_group) {
    const std::size_t count = std::min(most, all.size());
    for (std::size_t i = 0; i < count; ++i) {
      // Not at even steps, which could all fall in one column of the raster.
      const std::size_t first = i * all.size() / count;
      places_.push_back(all[first + i * 7919 % ((i + 1) * all.size() / count - first)]);
    }
  }
  std::ranges::sort(places_);
  sample_.values.setZero(static_cast<Eigen::Index>(features), std::ssize(places_));
  sample_.divisors.resize(places_.size());
}

std::unique_ptr<features::PixelSink::Part> PixelSampler::part() {
  return std::make_unique<Taker>(*this);
}

PixelSample PixelSampler::take(const matrix::FeatureMatrix& matrix) {
  if (places_.empty())
    return {};
  sample_.of_row.resize(matrix.rows.size());
  for (Eigen::Index i = 0; i < std::ssize(places_); ++i) {
    if (sample_.divisors[i] == 0)
      continue;
    const labels::Group& group =
        assignment_.groups[assignment_.group_of[places_[i].file][places_[i].spectrum]];
    sample_.of_row.at(std::ranges::lower_bound(matrix.rows, group, labels::precedes) - matrix.rows.begin())
        .push_back(i);
  }
  return std::move(sample_);
}

PixelSample rows_as_sample(const matrix::FeatureMatrix& matrix) {
  PixelSample sample;
  if (static_cast<std::size_t>(matrix.values.size()) > PixelSample::kMostValues)
    return sample;
  sample.values = matrix.values.transpose().cast<float>();
  for (Eigen::Index row = 0; row < matrix.values.rows(); ++row)
    sample.of_row.push_back({row});
  return sample;
}

}  // namespace multipfa::analysis
