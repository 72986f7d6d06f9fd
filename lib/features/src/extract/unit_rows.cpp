#include "extract/unit_rows.h"

#include <algorithm>

#include "multipfa/io/parallel.h"
#include "multipfa/io/quantile.h"

namespace multipfa::features {

double* Batch::next_values() {
  if (rows_.size() == parts_.size())
    rows_.emplace_back(features_);
  return rows_[parts_.size()].data();
}

void Batch::keep(std::int32_t group) {
  const auto part =
      aggregate_ == Aggregate::Mean ? std::ranges::find(parts_, group, &Part::group) : parts_.end();
  if (part == parts_.end()) {
    parts_.push_back({group, 1});
    return;
  }
  rows_[part - parts_.begin()] += rows_[parts_.size()];
  ++part->spectra;
}

UnitRows::UnitRows(std::size_t groups, std::size_t features, Aggregate aggregate)
    : features_(features), aggregate_(aggregate), counts_(groups) {
  if (aggregate == Aggregate::Mean)
    sums_.setZero(static_cast<Eigen::Index>(features), static_cast<Eigen::Index>(groups));
  else
    spectra_.resize(groups);
}

void UnitRows::add(const Batch& batch) {
  for (std::size_t i = 0; i < batch.parts_.size(); ++i) {
    const Batch::Part& part = batch.parts_[i];
    counts_[part.group] += part.spectra;
    if (aggregate_ == Aggregate::Mean)
      sums_.col(part.group) += batch.rows_[i];
    else
      spectra_[part.group].push_back(batch.rows_[i]);
  }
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
