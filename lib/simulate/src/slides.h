#pragma once

#include <cstddef>
#include <vector>

#include "multipfa/spectra/file_index.h"
#include "population.h"

namespace multipfa::simulate {

/// The tissues of each file. Throws where a file would stay empty.
std::vector<std::vector<Tissue>> deal_tissues(const CohortOptions& cohort, std::size_t files);

/// A tissue microarray: round cores of equal size on a square grid, with a gap between them.
class CoreGrid {
 public:
  CoreGrid(std::size_t cores, std::size_t pixels_per_core);

  spectra::Pixel position(std::size_t core, std::size_t pixel) const;
  /// From -1 at a core's left edge to 1 at its right edge.
  double across(std::size_t pixel) const;

 private:
  std::size_t cores_per_row_;
  int diameter_ = 0;
  std::vector<spectra::Pixel> offsets_;
};

}  // namespace multipfa::simulate
