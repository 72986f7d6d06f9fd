#pragma once

#include <vector>

#include "fit/sample/tiles.h"
#include "multipfa/features/pixel_source.h"

namespace multipfa::features {

/// Finds the windows that are further signals of the molecule in another, by where they lie and by how they
/// vary within and between the tiles. A window that varies on its own gets no link.
std::vector<matrix::Link> find_links(const PixelSource& pixels, const Tiling& tiling);

}  // namespace multipfa::features
