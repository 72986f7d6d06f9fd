#include "units/unit_rows.h"

#include <algorithm>

#include "multipfa/io/parallel.h"
#include "multipfa/io/quantile.h"

namespace multipfa::features {

/// What a few consecutive spectra add to their groups: one sum for each group, or for medians each spectrum.
class UnitRows::Batch final : public Part {
 public:
  explicit Batch(UnitRows& units) : units_(units) {}

  void add(std::size_t file, std::size_t spectrum, const PixelResult& result,
           std::span<const double> values) override {
    const std::int32_t group = units_.assignment_.group_of[file][spectrum];
    if (group == labels::Assignment::kNoGroup || result.left_out != nullptr)
      return;
    const auto row = Eigen::VectorXd::Map(values.data(), std::ssize(values));
    const auto sum =
        units_.aggregate_ == Aggregate::Mean ? std::ranges::find(sums_, group, &Sum::group) : sums_.end();
    if (sum != sums_.end()) {
      rows_[sum - sums_.begin()] += row;
      ++sum->spectra;
      return;
    }
    rows_.resize(std::max(rows_.size(), sums_.size() + 1));
    rows_[sums_.size()] = row;
    sums_.push_back({group, 1});
  }

  void hand_over() override {
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      units_.counts_[sums_[i].group] += sums_[i].spectra;
      if (units_.aggregate_ == Aggregate::Mean)
        units_.sums_.col(sums_[i].group) += rows_[i];
      else
        units_.spectra_[sums_[i].group].push_back(rows_[i]);
    }
    sums_.clear();
  }

 private:
  struct Sum {
    std::int32_t group = 0;
    std::size_t spectra = 0;
  };

  UnitRows& units_;
  std::vector<Sum> sums_;
  /// One row for each sum, and spare ones.
  std::vector<Eigen::VectorXd> rows_;
};

UnitRows::UnitRows(const labels::Assignment& assignment, std::size_t features, Aggregate aggregate)
    : assignment_(assignment), features_(features), aggregate_(aggregate), counts_(assignment.groups.size()) {
  if (aggregate == Aggregate::Mean)
    sums_.setZero(static_cast<Eigen::Index>(features), std::ssize(counts_));
  else
    spectra_.resize(counts_.size());
}

std::unique_ptr<PixelSink::Part> UnitRows::part() {
  return std::make_unique<Batch>(*this);
}

Eigen::MatrixXd UnitRows::values() const {
  std::vector<std::size_t> groups;
  for (std::size_t group = 0; group < counts_.size(); ++group) {
    if (counts_[group] > 0)
      groups.push_back(group);
  }
  Eigen::MatrixXd values(groups.size(), features_);
  io::for_each_index(values.rows(), [&](Eigen::Index row) {
    const std::size_t group = groups[row];
    if (aggregate_ == Aggregate::Mean) {
      values.row(row) = sums_.col(static_cast<Eigen::Index>(group)) / static_cast<double>(counts_[group]);
      return;
    }
    std::vector<double> column(counts_[group]);
    for (Eigen::Index feature = 0; feature < values.cols(); ++feature) {
      for (std::size_t spectrum = 0; spectrum < column.size(); ++spectrum)
        column[spectrum] = spectra_[group][spectrum](feature);
      values(row, feature) = io::median_of(column);
    }
  });
  return values;
}

}  // namespace multipfa::features
