#pragma once

#include <ostream>

#include "multipfa/report/run.h"

namespace multipfa::report {

/// The pixels that the page's images will show, in rising order. A pass can keep them (pixels::KeptPixels).
std::vector<features::PixelPlace> imaged_pixels(const features::PixelSource& pixels,
                                                const labels::Assignment& assignment);

/// One page that needs no other file and no network.
void write_html_report(std::ostream& out, const Run& run);

}  // namespace multipfa::report
