#pragma once

#include <filesystem>
#include <string>

namespace multipfa::validation {

// `data` is the folder of public data.

struct BladderFigures {
  /// Shares of the wall and urothelium, and of what is off the tissue.
  double tissue_kept = 0;
  double background_kept = 0;
  std::size_t segments = 0;
  /// Of the least pure segment, among its pixels of wall and urothelium.
  double purity = 0;
};

BladderFigures measure_bladder(const std::filesystem::path& data);

/// The share of a study's pixels that is taken for tissue.
double share_of_tissue(const std::filesystem::path& data, const std::string& study);

struct RegionFigures {
  double rand_index = 0;
  double cpu_seconds = 0;
};

/// One of Cardinal's simulations, given its number of regions.
RegionFigures measure_regions(const std::filesystem::path& data, const std::string& name, std::size_t count);

struct CoreFigures {
  std::size_t cores = 0;
  /// The share of them that has 90% of its tissue in one region, of which under 10% lies in other cores.
  double own_region = 0;
};

/// Finds the cores of stained scans without a map. A pixel covers `side` by `side` of the scan's, and is
/// tissue where it is `darker` grey levels below the glass. Cores with under 15% of the usual tissue do not
/// count.
CoreFigures measure_scans(const std::filesystem::path& data, int side, double darker);

}  // namespace multipfa::validation
