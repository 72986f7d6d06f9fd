#include "multipfa/analysis/molecules.h"

#include <algorithm>
#include <cmath>

#include "envelopes.h"
#include "stray_places.h"

namespace multipfa::analysis {
namespace {

using Sparse = Eigen::SparseMatrix<double>;
using SpillKind = stats::Spill::Kind;
using Entries = std::vector<Eigen::Triplet<double>>;

Sparse sparse_of(const Entries& entries, std::size_t rows, std::size_t columns) {
  Sparse matrix(static_cast<Eigen::Index>(rows), static_cast<Eigen::Index>(columns));
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

/// For each envelope, the one of its molecule's lowest charge.
std::vector<std::size_t> least_charged(const JoinedPeaks& joined, const std::vector<Envelope>& envelopes) {
  std::vector<std::size_t> of_peak(joined.windows.size());
  for (std::size_t i = 0; i < envelopes.size(); ++i) {
    for (const std::size_t peak : envelopes[i].peaks)
      of_peak[peak] = i;
  }
  std::vector<std::size_t> roots(envelopes.size());
  // From the heavy end, where the lower charges are.
  for (std::size_t i = envelopes.size(); i-- > 0;) {
    const auto& parent = joined.parents[envelopes[i].peaks.front()];
    const std::size_t other = parent ? of_peak[joined.hosts[parent->feature]] : i;
    roots[i] = other > i ? roots[other] : i;
  }
  return roots;
}

/// Peaks by peaks: the largest share of each column that may lie in a row.
Sparse stray_shares(const JoinedPeaks& joined) {
  const Eigen::VectorXd means = joined.peaks.values.colwise().mean();
  Entries shares;
  for (const StrayPlace& place : stray_places(joined.windows)) {
    const auto into = static_cast<Eigen::Index>(joined.hosts[place.into]);
    const auto from = static_cast<Eigen::Index>(place.from);
    const double half = means[from] > 0 ? std::abs(means[into]) / means[from] / 2 : 0;
    shares.emplace_back(into, from, place.is_off_centre ? std::min(place.most, half) : place.most);
  }
  Sparse matrix(means.size(), means.size());
  matrix.setFromTriplets(shares.begin(), shares.end(), [](double a, double b) { return std::max(a, b); });
  return matrix;
}

/// `of_peaks` has the molecules' weights, and `doubts` is peaks by molecules too.
std::vector<stats::Spill> spills_of(const Sparse& of_peaks, Sparse doubts, const JoinedPeaks& joined,
                                    const Molecules& molecules, SpillKind kind) {
  // Far below the error of any study's fold changes.
  constexpr double kLeastShare = 0.002;
  // What a molecule's own peaks hold of it is in no doubt.
  doubts.prune([&](Eigen::Index peak, Eigen::Index molecule, double /*amount*/) {
    return molecules.of_feature[peak] != static_cast<std::size_t>(molecule);
  });
  const Sparse spilled = kind == SpillKind::Signed
                             ? Sparse(of_peaks.transpose() * doubts)
                             : Sparse(of_peaks.cwiseAbs().transpose() * doubts.cwiseAbs());
  const Eigen::VectorXd sizes =
      (molecules.values.array().abs().colwise() / joined.scales.array()).colwise().mean();
  std::vector<stats::Spill> spills;
  for (Eigen::Index from = 0; from < spilled.cols(); ++from) {
    for (Sparse::InnerIterator into(spilled, from); into; ++into) {
      if (const double size = sizes[into.row()];
          into.row() != from && size > 0 && std::abs(into.value()) > kLeastShare * size)
        spills.push_back({static_cast<std::size_t>(into.row()), static_cast<std::size_t>(from),
                          into.value() / size, kind});
    }
  }
  return spills;
}

/// Gives each feature that was added to another its molecule, as an isotope or as a part.
void add_linked(const JoinedPeaks& joined, GroupedFeatures& grouped) {
  Molecules& molecules = grouped.molecules;
  for (std::size_t feature = 0; feature < joined.hosts.size(); ++feature) {
    const auto& parent = joined.parents[feature];
    const auto molecule = molecules.of_feature[joined.hosts[feature]];
    if (joined.hosts[feature] == feature || !parent || !molecule)
      continue;
    molecules.of_feature[feature] = molecule;
    std::vector<std::size_t>& isotopes = molecules.list[*molecule].features;
    if (parent->kind == matrix::LinkKind::Isotope && feature > isotopes.front())
      isotopes.insert(std::ranges::upper_bound(isotopes, feature), feature);
    else
      grouped.makeup.parts[*molecule].push_back({feature, parent->kind});
  }
}

}  // namespace

bool has_whole_peaks(const std::vector<matrix::Window>& windows) {
  std::size_t touching = 0;
  for (std::size_t j = 1; j < windows.size(); ++j)
    touching += std::abs(windows[j].low - windows[j - 1].high) < 1e-7 * windows[j].mz;
  return std::ranges::none_of(windows, [](const matrix::Window& window) { return std::isnan(window.low); }) &&
         10 * touching < 9 * std::max<std::size_t>(windows.size() - 1, 1);
}

GroupedFeatures group_features(const matrix::FeatureMatrix& matrix) {
  const JoinedPeaks joined = join_peaks(matrix);
  const Envelopes envelopes = find_envelopes(joined);
  const std::vector<std::size_t> roots = least_charged(joined, envelopes.list);
  GroupedFeatures grouped;
  Molecules& molecules = grouped.molecules;
  std::vector<std::size_t> numbers(roots.size());
  for (std::size_t i = 0; i < roots.size(); ++i) {
    numbers[i] = molecules.list.size();
    if (const std::vector<std::size_t>& peaks = envelopes.list[i].peaks; roots[i] == i)
      molecules.list.push_back({joined.windows[peaks.front()].measured_mz(), peaks});
  }
  molecules.of_feature.resize(matrix.windows.size());
  grouped.makeup.parts.resize(molecules.list.size());
  Entries weights;
  for (std::size_t i = 0; i < roots.size(); ++i) {
    const Envelope& envelope = envelopes.list[i];
    const std::size_t molecule = numbers[roots[i]];
    for (const std::size_t peak : envelope.peaks) {
      molecules.of_feature[peak] = molecule;
      if (const auto& parent = joined.parents[envelope.peaks.front()]; parent && roots[i] != i)
        grouped.makeup.parts[molecule].push_back({peak, parent->kind});
    }
    for (Eigen::SparseVector<double>::InnerIterator weight(envelope.weights); weight; ++weight)
      weights.emplace_back(weight.index(), molecule, weight.value());
  }
  add_linked(joined, grouped);
  const Sparse of_peaks = sparse_of(weights, matrix.windows.size(), molecules.list.size());
  grouped.makeup.weights = joined.weights * of_peaks;
  molecules.values = joined.peaks.values * of_peaks;
  molecules.values.array().colwise() *= joined.scales.array();

  const auto by_molecule = [&](Entries entries) {
    for (auto& entry : entries)
      entry = {entry.row(), static_cast<int>(numbers[roots[entry.col()]]), entry.value()};
    return sparse_of(entries, matrix.windows.size(), molecules.list.size());
  };
  const auto add_spills = [&](const Sparse& doubts, SpillKind kind) {
    std::ranges::copy(spills_of(of_peaks, doubts, joined, molecules, kind),
                      std::back_inserter(grouped.makeup.spills));
  };
  add_spills(stray_shares(joined) * by_molecule(envelopes.amounts), SpillKind::Bound);
  add_spills(by_molecule(envelopes.doubts), SpillKind::Error);
  add_spills(by_molecule(envelopes.leftovers), SpillKind::Signed);
  return grouped;
}

Molecules find_molecules(const matrix::FeatureMatrix& matrix) {
  return group_features(matrix).molecules;
}

}  // namespace multipfa::analysis
