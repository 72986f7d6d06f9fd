#include "fit/windows/list_windows.h"

#include <algorithm>

#include "fit/windows/grids.h"
#include "multipfa/features/mass_list.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {

std::vector<Window> list_windows(const std::filesystem::path& mass_list, const Reach& reach,
                                 bool override_widths, signal::Interval range, io::Log& log) {
  std::vector<Window> windows;
  std::vector<std::string> outside;
  std::size_t overlapping = 0;
  for (const ListedMass& mass : read_mass_list(mass_list, log)) {
    const double half = mass.half_width && !override_widths ? *mass.half_width : reach(mass.mz);
    const Window window{mass.mz, std::max(mass.mz - half, 0.0), mass.mz + half, Window().peak, mass.name};
    if (mass.mz < range.low || mass.mz > range.high) {
      outside.push_back(io::concat(mass.mz));
    } else {
      overlapping += !windows.empty() && windows.back().high > window.low;
      windows.push_back(window);
    }
  }
  if (windows.empty())
    throw io::Error(io::ErrorKind::Incompatible, mass_list,
                    io::concat("none of its masses lies in the range of the spectra, m/z ", range.low, " to ",
                               range.high, ". Check the list, `mz_min` and `mz_max`."));
  require_feature_limit(static_cast<double>(windows.size()));
  if (!outside.empty())
    log.warn("masses_outside_range", io::concat("Listed masses outside m/z ", range.low, " to ", range.high,
                                                " were left out: ", io::listed(outside), "."));
  log.tally("windows_overlap",
            "The windows of some listed masses overlap, so they share signal and are not separate findings.",
            mass_list, overlapping);
  return windows;
}

}  // namespace multipfa::features
