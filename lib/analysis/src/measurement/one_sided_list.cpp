// After normalisation, "these fell" and "all others rose" are the same data. The test takes the larger group
// for unchanged, which is a guess where the list is nearly as large, or where the raw signal says otherwise.

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "measurement/suspected_list.h"
#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"

namespace multipfa::analysis {
namespace {

/// What the normalisation and the scale together took out of the tested class, as a natural logarithm.
ClassGap raw_signal_gap(const SuspectedList& list, const matrix::FeatureMatrix& matrix,
                        const PixelSample& sample) {
  std::array<std::vector<double>, 2> levels;
  for (const int side : {0, 1}) {
    for (const Eigen::Index row : sample.divisors.empty() ? std::vector<Eigen::Index>() : list.rows(side)) {
      double raw = 0;
      for (const Eigen::Index spectrum : sample.of_row[row])
        raw += sample.divisors[spectrum] * sample.values.col(spectrum).sum() /
               static_cast<double>(sample.of_row[row].size());
      if (const double normalised = matrix.values.row(row).sum(); raw > 0 && normalised > 0)
        levels.at(side).push_back(std::log(raw / normalised) +
                                  (side == SuspectedList::kTested ? list.log_scale() : 0));
    }
  }
  return gap_between(levels);
}

/// The discoveries that do not change in raw intensity, if they are a group that could as well be the
/// unchanged one: a tenth of all, as in the test's own choice of the scale, and centred on no change.
std::vector<std::size_t> unchanged_when_raw(const SuspectedList& list, double gap) {
  // In a short panel a tenth is one or two molecules, which agree by chance.
  constexpr std::size_t kSmallestGroup = 5;
  std::vector<std::size_t> group = list.explained_by(Eigen::ArrayXd::Constant(list.effects().size(), -gap));
  std::vector<double> raw_changes(group.size());
  std::ranges::transform(group, raw_changes.begin(),
                         [&](std::size_t j) { return list.effects()[static_cast<Eigen::Index>(j)] + gap; });
  if (group.size() < std::max(kSmallestGroup, list.result().tests.size() / 10) ||
      std::abs(io::median_of(raw_changes)) > std::abs(gap) / 3)
    group.clear();
  return group;
}

}  // namespace

bool warn_of_one_side(const SuspectedList& list, const matrix::FeatureMatrix& matrix,
                      const PixelSample& sample, io::Log& log) {
  const char* const advice =
      "The spectra cannot tell which is true. If all samples were prepared and measured alike, run from the "
      "spectra with `normalization` none; otherwise normalise to an internal standard.";
  const ClassGap gap = raw_signal_gap(list, matrix, sample);
  if (const auto group = unchanged_when_raw(list, gap.difference); gap.is_clear && !group.empty()) {
    log.warn(
        "one_sided_list",
        io::concat("The raw signal (total ion count) is higher in ", list.name_of(gap.difference > 0 ? 0 : 1),
                   ", and the normalisation alone explains ", list.describe(group),
                   ". Before normalisation, most of these hardly differ, while the ", list.noun(),
                   "s that are not on the list differ ", std::setprecision(2),
                   std::exp(std::abs(gap.difference)), "-fold. ", advice));
    return true;
  }
  const stats::PairResult& result = list.result();
  if (!result.scale || !result.scale->well_determined())
    return false;
  const auto count_if = [&](auto holds) {
    return static_cast<std::size_t>(std::ranges::count_if(result.tests, holds));
  };
  std::size_t higher = 0;
  std::size_t lower = 0;
  for (std::size_t j = 0; j < result.tests.size(); ++j) {
    higher += list.direction(j) > 0 ? 1 : 0;
    lower += list.direction(j) < 0 ? 1 : 0;
  }
  const std::size_t unlisted =
      count_if([](const auto& test) { return !test.significant && !std::isnan(test.z); });
  const std::size_t most = std::max(higher, lower);
  // Half the size of the unchanged group makes a rival, as in ClassScale. Those that go the other way offset
  // it.
  if (2 * (2 * most - higher - lower) < unlisted)
    return false;
  log.warn("one_sided_list",
           io::concat(most, " of the ", result.discoveries, " discoveries are higher in ",
                      list.name_of(most == higher ? 0 : 1), ", and only ", io::counted(unlisted, list.noun()),
                      " did not differ. After normalisation, the data would look the same if the discoveries "
                      "were unchanged and all the others were higher in ",
                      list.name_of(most == higher ? 1 : 0), ". ", advice));
  return true;
}

}  // namespace multipfa::analysis
