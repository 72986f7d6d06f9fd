#include "unit_doubts.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "multipfa/io/quantile.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::analysis {
namespace {

using Eigen::Index;

/// These two bound the time, which grows with the features and the square of the rows.
constexpr Index kMostRowsOfClass = 240;
constexpr Index kMostFeatures = 400;
/// Over fewer features, independent units correlate strongly by chance.
constexpr Index kFewestFeatures = 20;
/// Three pairs of replicates.
constexpr std::size_t kFewestRows = 6;

/// Each unit's ranks within its class, as a vector of length 1. Ranks leave out the class means and outliers.
Eigen::MatrixXf rank_profiles(const Eigen::MatrixXd& values, const std::vector<Index>& rows) {
  const Index features = std::min(values.cols(), kMostFeatures);
  Eigen::MatrixXf ranks(features, std::ssize(rows));
  std::vector<double> sorted(rows.size());
  for (Index k = 0; k < features; ++k) {
    const auto column = values.col(k * values.cols() / features);
    std::ranges::transform(rows, sorted.begin(), [&](Index row) { return column[row]; });
    std::ranges::sort(sorted);
    for (Index i = 0; i < ranks.cols(); ++i) {
      const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), column[rows[i]]);
      ranks(k, i) = static_cast<float>((first - sorted.begin()) + (last - sorted.begin()) - ranks.cols());
    }
  }
  ranks.rowwise() -= ranks.colwise().mean();
  for (auto unit : ranks.colwise())
    unit.normalize();
  return ranks;
}

/// A batch or a common factor makes units as alike across classes, or as unlike within one, as it makes them
/// alike within one. Replicates do neither. This is the typical unit's excess.
double excess_likeness(const std::vector<Eigen::MatrixXf>& profiles, std::size_t own,
                       std::pair<Index, Index>& closest) {
  Eigen::MatrixXf within = profiles[own].transpose() * profiles[own];
  within.diagonal().setZero();
  within.maxCoeff(&closest.first, &closest.second);
  Eigen::VectorXf usual = -within.rowwise().minCoeff();
  // A few other classes are enough to show a batch.
  for (std::size_t step = 1; step < std::min<std::size_t>(profiles.size(), 4); ++step)
    usual = usual.cwiseMax(
        (profiles[own].transpose() * profiles[(own + step) % profiles.size()]).rowwise().maxCoeff());
  const Eigen::VectorXf excess = within.rowwise().maxCoeff() - usual;
  std::vector<float> each(excess.begin(), excess.end());
  return io::median_of(each);
}

/// One letter more or two swapped, in the middle of a long word. Grades and stages differ at its end.
bool differ_by_a_slip(std::string_view shorter, std::string_view longer) {
  // Short names, such as WT and MT, differ by a letter on purpose.
  constexpr std::size_t kShortest = 5;
  const auto at = static_cast<std::size_t>(std::ranges::mismatch(shorter, longer).in1 - shorter.begin());
  if (shorter.size() < kShortest || at == 0 || at + 2 > shorter.size() ||
      std::string_view("0123456789+-.v").find(longer[at]) != std::string_view::npos)
    return false;
  if (longer.size() == shorter.size() + 1)
    return shorter.substr(at) == longer.substr(at + 1) && longer[at] != 'i';
  return shorter.size() == longer.size() && shorter[at] == longer[at + 1] && shorter[at + 1] == longer[at] &&
         shorter.substr(at + 2) == longer.substr(at + 2);
}

}  // namespace

bool warn_of_replicates(const Eigen::MatrixXd& values, const stats::Design& design,
                        const std::vector<labels::Group>& rows, io::Log& log) {
  if (values.cols() < kFewestFeatures)
    return false;
  std::vector<std::vector<Index>> rows_of_class(design.class_names.size());
  for (Index row = 0; row < values.rows(); ++row) {
    if (auto& some = rows_of_class[design.classes[row]]; std::ssize(some) < kMostRowsOfClass)
      some.push_back(row);
  }
  std::vector<Eigen::MatrixXf> profiles;
  profiles.reserve(rows_of_class.size());
  for (const auto& some : rows_of_class)
    profiles.push_back(rank_profiles(values, some));
  // A chance correlation has a standard error of 1 / sqrt(features). The floor allows for features that go
  // together; a higher one would miss noisy replicates.
  const double least = std::max(0.2, 1.6 / std::sqrt(static_cast<double>(profiles.front().rows())));
  for (std::size_t c = 0; c < profiles.size(); ++c) {
    std::pair<Index, Index> closest;
    if (rows_of_class[c].size() < kFewestRows || excess_likeness(profiles, c, closest) <= least)
      continue;
    log.warn("units_not_independent",
             io::concat("The error rate does not hold: the units of ", io::excerpt(design.class_names[c]),
                        " come in groups that are far more alike than independent ones would be, such as ",
                        io::excerpt(rows[rows_of_class[c][closest.second]].unit), " and ",
                        io::excerpt(rows[rows_of_class[c][closest.first]].unit),
                        ". They are probably replicates. Give those of one patient one unit, or name that "
                        "column with `unit_column`."));
    return true;
  }
  return false;
}

void warn_of_names(const std::vector<labels::Group>& rows, const std::vector<std::string>& classes,
                   io::Log& log) {
  for (const std::string& a : classes) {
    for (const std::string& b : classes) {
      if ((a.size() < b.size() || (a.size() == b.size() && a < b)) &&
          differ_by_a_slip(io::folded(a), io::folded(b)))
        log.warn("similar_classes",
                 io::concat("The classes ", io::excerpt(a), " and ", io::excerpt(b),
                            " differ by one letter. If they are the same, spell them alike."));
    }
  }
  std::map<std::string, std::vector<const labels::Group*>> by_rest;
  for (const labels::Group& row : rows) {
    std::string rest = io::folded(row.unit);
    const std::string name = io::folded(row.class_name);
    if (const std::size_t at = rest.rfind(name); at != std::string::npos)
      by_rest[rest.erase(at, name.size())].push_back(&row);
  }
  // case_1 and control_1 are only numbered alike.
  std::erase_if(by_rest, [](const auto& entry) {
    return entry.second.size() < 2 ||
           entry.first.find_first_of("abcdefghijklmnopqrstuvwxyz") == std::string::npos;
  });
  std::size_t matched = 0;
  for (const auto& entry : by_rest)
    matched += entry.second.size();
  // Two thirds, since some patients may lack a sample.
  if (3 * matched >= 2 * rows.size()) {
    const auto& example = by_rest.begin()->second;
    log.warn(
        "possible_pairs",
        io::concat("Units such as ", io::excerpt(example[0]->unit), " and ", io::excerpt(example[1]->unit),
                   " differ only by the name of their class, and were taken as independent. If they come "
                   "from one patient, give them "
                   "one unit, or name such a column with `unit_column`: pairs are then compared."));
  }
}

}  // namespace multipfa::analysis
