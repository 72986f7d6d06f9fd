// A pixel beside the tissue lacks most of the peaks that the other pixels of its unit have. Averaging a unit
// without such pixels shows what they add.

#include <algorithm>
#include <cmath>

#include "measurement/suspected_list.h"
#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"

namespace multipfa::analysis {
namespace {

/// Fewer leave no richest tenth to compare with.
constexpr std::size_t kFewestPixelsOfUnit = 6;

/// For each spectrum: how much it has of the usual peak, from 0 to 1. The fainter half of the features may be
/// noise, and the richest tenth of the spectra sets the standard, so most may be bare.
Eigen::ArrayXf richness_of(const PixelSample& sample) {
  // More would cost time, and hardly change a mean over the features.
  constexpr Eigen::Index kMostFeaturesJudged = 2000;
  const Eigen::Index stride = 1 + sample.values.rows() / kMostFeaturesJudged;
  std::vector<std::pair<float, Eigen::Index>> heights;
  std::vector<float> values(sample.values.cols());
  for (Eigen::Index j = 0; j < sample.values.rows(); j += stride) {
    Eigen::RowVectorXf::Map(values.data(), sample.values.cols()) = sample.values.row(j);
    if (const auto height = static_cast<float>(io::quantile_of(values, 0.9)); height > 0)
      heights.emplace_back(height, j);
  }
  std::ranges::sort(heights, std::greater());
  heights.resize((heights.size() + 1) / 2);
  Eigen::ArrayXf richness = Eigen::ArrayXf::Zero(sample.values.cols());
  for (const auto& [height, j] : heights)
    richness += (sample.values.row(j).transpose().array() / height).max(0).min(1) /
                static_cast<float>(heights.size());
  return richness;
}

}  // namespace

std::vector<bool> find_bare_pixels(const PixelSample& sample) {
  // Two kinds of tissue share over half of their peaks, as lib/slide has it too.
  constexpr double kBareBelow = 0.5;
  const auto has_enough = [](const auto& spectra) { return spectra.size() >= kFewestPixelsOfUnit; };
  if (!sample.is_imaging || std::ranges::none_of(sample.of_row, has_enough))
    return {};
  const Eigen::ArrayXf richness = richness_of(sample);
  std::vector<bool> is_bare(richness.size());
  for (const std::vector<Eigen::Index>& spectra : sample.of_row) {
    if (!has_enough(spectra))
      continue;
    std::vector<float> own(spectra.size());
    std::ranges::transform(spectra, own.begin(), [&](Eigen::Index i) { return richness[i]; });
    const double limit = kBareBelow * io::quantile_of(own, 0.9);
    for (const Eigen::Index i : spectra)
      is_bare[i] = richness[i] < limit;
  }
  return is_bare;
}

bool warn_of_bare_matrix(const SuspectedList& list, const PixelSample& sample,
                         const std::vector<bool>& is_bare, io::Log& log) {
  std::array<double, 2> shares{};
  Eigen::ArrayXd bias = Eigen::ArrayXd::Zero(list.effects().size());
  for (const int side : {0, 1}) {
    const auto units = static_cast<double>(list.rows(side).size());
    for (const Eigen::Index row : list.rows(side)) {
      const std::vector<Eigen::Index>& all = sample.of_row[row];
      std::vector<Eigen::Index> tissue = all;
      if (std::erase_if(tissue, [&](Eigen::Index i) { return is_bare[i]; }) == 0)
        continue;
      const auto logs = [&](const std::vector<Eigen::Index>& spectra) {
        Eigen::VectorXd sum = Eigen::VectorXd::Zero(sample.values.rows());
        for (const Eigen::Index i : spectra)
          sum += sample.values.col(i).cast<double>();
        return list.logs(list.molecules_of(sum / static_cast<double>(spectra.size())), side);
      };
      bias += (logs(all) - logs(tissue)) * ((side == SuspectedList::kTested ? 1 : -1) / units);
      shares.at(side) += (1 - static_cast<double>(tissue.size()) / static_cast<double>(all.size())) / units;
    }
  }
  const auto explained = list.explained_by(list.after_scale(bias));
  if (!list.are_too_many(explained))
    return false;
  const auto share_in = [&](int side) {
    return io::concat(std::round(100 * shares.at(side)), "% in ", list.name_of(side));
  };
  log.warn("bare_matrix",
           io::concat("Some labelled pixels lack most of the tissue's peaks, and so look like bare matrix. "
                      "Their share is ",
                      share_in(0), " and ", share_in(1), ". That explains ", list.describe(explained),
                      ". Label only the tissue, with outlines or with MultiPFALabels, and run again."));
  return true;
}

}  // namespace multipfa::analysis
