#pragma once

#include <set>

#include "multipfa/slide/array_map.h"

namespace multipfa::slide {

/// Says how the map lies under one of `fits.all`, and warns of what speaks against that. The cores in
/// `settled` need no place on it.
void report_fit(const MapFits& fits, std::size_t way, const ArrayMap& map, const Cores& cores,
                const std::set<std::size_t>& settled, io::Log& log);

}  // namespace multipfa::slide
