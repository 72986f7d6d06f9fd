#include <algorithm>
#include <cmath>
#include <map>

#include "data.h"
#include "html/packing.h"

namespace multipfa::report::html {

Json peak_data(const Run& run, const Selection& selection) {
  const std::vector<matrix::Window>& windows = run.matrix.windows;
  std::map<std::size_t, std::size_t> row_of_tested;
  for (const std::size_t feature : selection.features)
    row_of_tested[run.analysis.tested_as(feature).value_or(0)] = feature;
  std::vector<double> mz;
  std::vector<float> widths;
  std::vector<std::uint32_t> rows;
  for (std::size_t j = 0; j < windows.size(); ++j) {
    const auto row = row_of_tested.find(run.analysis.tested_as(j).value_or(SIZE_MAX));
    if (row == row_of_tested.end())
      continue;
    // Without windows, the gap to the next feature bounds the width, and so does that of a nominal mass.
    const double gap = std::min({j > 0 ? windows[j].mz - windows[j - 1].mz : HUGE_VAL,
                                 j + 1 < windows.size() ? windows[j + 1].mz - windows[j].mz : HUGE_VAL, 0.4});
    mz.push_back(windows[j].measured_mz());
    widths.push_back(static_cast<float>(std::isnan(windows[j].low) ? gap : windows[j].high - windows[j].low));
    rows.push_back(static_cast<std::uint32_t>(row->second));
  }
  return {{"mz", packed(mz)}, {"widths", packed(widths)}, {"rows", packed(rows)}};
}

}  // namespace multipfa::report::html
