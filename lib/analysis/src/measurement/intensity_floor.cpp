// Where peaks under a threshold are not stored, the class with the weaker signal loses more of each faint
// molecule. Cutting the other class's spectra just as high shows how much.

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "measurement/suspected_list.h"
#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"

namespace multipfa::analysis {
namespace {

/// The least value above 0 of a spectrum that lacks some feature; else 0.
float floor_of(const PixelSample& sample, Eigen::Index spectrum) {
  const auto values = sample.values.col(spectrum).array();
  return (values == 0).any() && (values > 0).any() ? (values > 0).select(values, HUGE_VALF).minCoeff() : 0;
}

/// A threshold on signal to noise varies with m/z. For each feature: how many times a spectrum's floor it is,
/// by the least values of the features with gaps around it.
Eigen::ArrayXf floor_shape(const PixelSample& sample, const std::vector<Eigen::Index>& rows) {
  // To each side. More give a steadier floor, and fewer follow its course along m/z more closely.
  constexpr std::ptrdiff_t kGappedAround = 10;
  Eigen::ArrayXf least = Eigen::ArrayXf::Constant(sample.values.rows(), HUGE_VALF);
  Eigen::ArrayX<bool> has_gap = Eigen::ArrayX<bool>::Constant(least.size(), false);
  for (const Eigen::Index row : rows) {
    for (const Eigen::Index spectrum : sample.of_row[row]) {
      const auto values = sample.values.col(spectrum).array();
      if (const float floor = floor_of(sample, spectrum); floor > 0)
        least = (values > 0).select(least.min(values / floor), least);
      has_gap = has_gap || values == 0;
    }
  }
  std::vector<Eigen::Index> gapped;
  for (Eigen::Index j = 0; j < least.size(); ++j) {
    if (has_gap[j] && std::isfinite(least[j]))
      gapped.push_back(j);
  }
  Eigen::ArrayXf shape = Eigen::ArrayXf::Ones(least.size());
  std::vector<float> near;
  for (Eigen::Index j = 0; j < shape.size() && !gapped.empty(); ++j) {
    const std::ptrdiff_t at = std::ranges::lower_bound(gapped, j) - gapped.begin();
    near.clear();
    for (auto k = std::max<std::ptrdiff_t>(at - kGappedAround, 0);
         k < std::min(at + kGappedAround, std::ssize(gapped)); ++k)
      near.push_back(least[gapped[k]]);
    shape[j] = std::min(least[j], static_cast<float>(io::quantile_of(near, 0.25)));
  }
  return shape;
}

}  // namespace

bool warn_of_floor(const SuspectedList& list, const PixelSample& sample, io::Log& log) {
  std::array<std::vector<double>, 2> log_floors;
  for (const int side : {0, 1}) {
    for (const Eigen::Index row : list.rows(side)) {
      std::vector<float> floors;
      for (const Eigen::Index spectrum : sample.of_row[row])
        floors.push_back(floor_of(sample, spectrum));
      std::erase(floors, 0.0F);
      if (!floors.empty())
        log_floors.at(side).push_back(std::log(io::median_of(floors)) -
                                      (side == SuspectedList::kTested ? list.log_scale() : 0));
    }
  }
  const ClassGap gap = gap_between(log_floors);
  if (!gap.is_clear)
    return false;
  const int weak = gap.difference > 0 ? 0 : 1;
  const int strong = 1 - weak;
  const auto ratio = static_cast<float>(std::exp(std::abs(gap.difference)));
  const Eigen::ArrayXf cut = ratio * floor_shape(sample, list.rows(strong));
  Eigen::ArrayXd loss = Eigen::ArrayXd::Zero(list.effects().size());
  for (const Eigen::Index row : list.rows(strong)) {
    Eigen::ArrayXd whole = Eigen::ArrayXd::Zero(cut.size());
    Eigen::ArrayXd left = whole;
    const auto count = static_cast<double>(sample.of_row[row].size());
    for (const Eigen::Index spectrum : sample.of_row[row]) {
      const auto values = sample.values.col(spectrum).array();
      whole += values.cast<double>() / count;
      left += (values.abs() >= cut * floor_of(sample, spectrum)).select(values, 0).cast<double>() / count;
    }
    loss += list.logs(list.molecules_of(whole), strong) - list.logs(list.molecules_of(left), strong);
  }
  const auto explained = list.explained_by(list.after_scale(
      loss * ((weak == SuspectedList::kTested ? -1 : 1) / static_cast<double>(list.rows(strong).size()))));
  if (!list.are_too_many(explained))
    return false;
  log.warn(
      "intensity_floor",
      io::concat("Peaks under an intensity threshold were not stored in the files. Relative to the total "
                 "signal, that threshold is ",
                 std::setprecision(2), ratio, " times as high in ", list.name_of(weak), " as in ",
                 list.name_of(strong),
                 ", which happens when the spectra of one class are weaker. Faint peaks then seem lower in ",
                 list.name_of(weak), ", which explains ", list.describe(explained),
                 ". Export the spectra without a threshold, and run again."));
  return true;
}

}  // namespace multipfa::analysis
