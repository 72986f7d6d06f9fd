// A batch with more than its share of one class lends that class its own effect. The difference between the
// classes within the batches is free of that.

#include <algorithm>
#include <map>
#include <set>

#include "measurement/suspected_list.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::analysis {
namespace {

/// The rows of one class in one batch.
struct BatchCell {
  double count = 0;
  Eigen::ArrayXd sum;
  Eigen::ArrayXd squares;
};

using BatchCells = std::map<std::string, std::array<BatchCell, 2>>;

BatchCells cells_of(const SuspectedList& list, const matrix::FeatureMatrix& matrix,
                    const labels::Batching& batching) {
  BatchCells cells;
  for (const int side : {0, 1}) {
    for (const Eigen::Index row : list.rows(side)) {
      BatchCell& cell =
          cells[batching.batch_of.at({matrix.rows[row].unit, matrix.rows[row].class_name})].at(side);
      const Eigen::ArrayXd logs = list.logs_of_row(row, side);
      if (cell.count++ == 0)
        cell.squares = cell.sum.setZero(logs.size());
      cell.sum += logs;
      cell.squares += logs.square();
    }
  }
  return cells;
}

std::string batch_noun(const labels::Batching& batching) {
  return batching.is_column        ? io::excerpt(batching.name)
         : batching.name == "file" ? "slide or file"
                                   : batching.name;
}

std::string split_text(const SuspectedList& list, const BatchCells& cells) {
  std::vector<std::string> parts;
  for (const auto& [name, cell] : cells)
    parts.push_back(io::concat(cell[0].count, ':', cell[1].count, " on ", io::excerpt(name)));
  return io::concat("the units of ", list.name_of(0), " and ", list.name_of(1), " are split ",
                    io::listed(parts, 4));
}

}  // namespace

bool is_unadjusted_batching(const labels::Batching& batching, const matrix::FeatureMatrix& matrix,
                            const stats::Design& design) {
  std::vector<std::string_view> of_row;
  std::set<std::string_view> units;
  for (const labels::Group& row : matrix.rows) {
    const auto found = batching.batch_of.find({row.unit, row.class_name});
    if (found == batching.batch_of.end())
      return false;
    of_row.emplace_back(found->second);
    units.insert(row.unit);
  }
  const std::size_t batches = std::set(of_row.begin(), of_row.end()).size();
  const auto holds_it = [&](const stats::Covariate& covariate) {
    std::map<double, std::string_view> batch_of_level;
    for (std::size_t row = 0; row < of_row.size(); ++row) {
      if (batch_of_level.try_emplace(covariate.values[row], of_row[row]).first->second != of_row[row])
        return false;
    }
    return covariate.categorical;
  };
  return batches > 1 && 2 * batches <= units.size() && std::ranges::none_of(design.covariates, holds_it);
}

bool warn_of_batch(const SuspectedList& list, const matrix::FeatureMatrix& matrix,
                   const labels::Batching& batching, io::Log& log) {
  // With less of the study's information within the batches, an effect would need twice its size to show
  // there.
  constexpr double kLeastWithin = 0.25;
  const BatchCells cells = cells_of(list, matrix, batching);
  const auto weight_of = [](double a, double b) { return a * b / (a + b); };
  const double whole_weight =
      weight_of(static_cast<double>(list.rows(0).size()), static_cast<double>(list.rows(1).size()));
  Eigen::ArrayXd within = Eigen::ArrayXd::Zero(list.effects().size());
  Eigen::ArrayXd residual = within;
  double weight = 0;
  double df = 0;
  for (const auto& [name, cell] : cells) {
    for (const BatchCell& one : cell) {
      if (one.count > 0) {
        residual += one.squares - one.sum.square() / one.count;
        df += one.count - 1;
      }
    }
    if (const double own = weight_of(cell[0].count, cell[1].count); own > 0) {
      within += own * (cell[0].sum / cell[0].count - cell[1].sum / cell[1].count);
      weight += own;
    }
  }
  if (weight < kLeastWithin * whole_weight) {
    if (!log.has_warning("class_follows_" + batching.name))
      log.warn("class_follows_batch",
               io::concat("The class goes with the ", batch_noun(batching), ": ", split_text(list, cells),
                          ". A difference between these batches can hardly be told from a difference between "
                          "the classes. Measure again with the classes mixed."));
    return true;
  }
  const Eigen::ArrayXd bias = list.after_scale(list.effects() - within / weight);
  const Eigen::ArrayXd error =
      (residual.max(0) / std::max(df, 1.0) * std::max(1 / weight - 1 / whole_weight, 0.0)).sqrt();
  const auto explained = list.explained_by((bias.abs() > 2 * error).select(bias, 0));
  if (!list.are_too_many(explained))
    return false;
  log.warn(
      "batch_effect",
      io::concat(
          "The ", batch_noun(batching), ", and not the class, explains ", list.describe(explained), ": ",
          split_text(list, cells), ". ",
          batching.is_column
              ? "Name that column in `covariates`"
              : "Give the labels a column such as 'slide' that tells them apart, name it in `covariates`",
          ", and run again."));
  return true;
}

}  // namespace multipfa::analysis
