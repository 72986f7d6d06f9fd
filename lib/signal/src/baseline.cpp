#include "multipfa/signal/baseline.h"

#if __has_include(<OpenMS/PROCESSING/BASELINE/MorphologicalFilter.h>)
#include <OpenMS/PROCESSING/BASELINE/MorphologicalFilter.h>
#else
#include <OpenMS/FILTERING/BASELINE/MorphologicalFilter.h>
#endif

#include <algorithm>
#include <mutex>

#include "runs.h"

namespace multipfa::signal {
namespace {

constexpr int kOpeningRuns = 11;

struct Opening : OpenMS::MorphologicalFilter {
  Opening() {
    OpenMS::Param parameters = getParameters();
    parameters.setValue("method", "opening");
    parameters.setValue("struc_elem_unit", "DataPoints");
    parameters.setValue("struc_elem_length", double{kOpeningRuns});
    setParameters(parameters);
  }
};

std::vector<double> opened(std::vector<double> values) {
  if (values.size() <= kOpeningRuns) {
    std::ranges::fill(values, std::ranges::min(values));
    return values;
  }
  // OpenMS's filter works in static buffers, so only one thread may use it at a time.
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  static Opening filter;
  std::vector<double> result(values.size());
  filter.filterRange(values.begin(), values.end(), result.begin());
  return result;
}

}  // namespace

void remove_baseline(std::span<const double> mz, std::span<double> intensity, const PeakWidth& width) {
  if (mz.empty())
    return;
  // The filter needs even steps, and gets them from the lowest point of each run of two peak widths.
  std::vector<double> centres;
  std::vector<double> floors;
  std::size_t begin = 0;
  for (const std::size_t end : run_ends(mz, width, 2, 4)) {
    centres.push_back((mz[begin] + mz[end - 1]) / 2);
    floors.push_back(std::ranges::min(intensity.subspan(begin, end - begin)));
    begin = end;
  }
  floors = opened(std::move(floors));
  std::size_t next = 0;
  for (std::size_t i = 0; i < mz.size(); ++i) {
    while (next < centres.size() && centres[next] <= mz[i])
      ++next;
    double baseline = floors[next > 0 ? next - 1 : 0];
    if (next > 0 && next < centres.size())
      baseline +=
          (floors[next] - baseline) * (mz[i] - centres[next - 1]) / (centres[next] - centres[next - 1]);
    intensity[i] = std::max(intensity[i] - baseline, 0.0);
  }
}

}  // namespace multipfa::signal
