#pragma once

#include <vector>

#include "multipfa/labels/raster.h"
#include "multipfa/simulate/microarray.h"

namespace multipfa::simulate {

struct ArrayLayout {
  /// For each place of the map and each pixel of the slide, the number of its core from 1; 0 for none.
  labels::Raster<std::int32_t> map;
  labels::Raster<std::int32_t> slide;
};

ArrayLayout lay_out_array(std::size_t cores, std::size_t pixels, const MicroarrayOptions& options,
                          std::uint64_t seed);

}  // namespace multipfa::simulate
