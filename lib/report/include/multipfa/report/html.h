#pragma once

#include <ostream>

#include "multipfa/report/run.h"

namespace multipfa::report {

/// The pixels that the page's images will show, in rising order. A pass can keep them (pixels::KeptPixels).
std::vector<features::PixelPlace> imaged_pixels(const features::PixelSource& pixels,
                                                const labels::Assignment& assignment);

/// For `Run::asked_features`: what was tested at each of these masses. Warns of a mass that has nothing.
std::vector<std::size_t> features_at(const std::vector<double>& masses, const matrix::FeatureMatrix& matrix,
                                     const analysis::Analysis& analysis, io::Log& log);

/// One page that needs no other file and no network.
void write_html_report(std::ostream& out, const Run& run);

}  // namespace multipfa::report
