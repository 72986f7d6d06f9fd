#pragma once

#include <ostream>

#include "multipfa/slide/slide_set.h"

namespace multipfa::report {

/// One offline page that shows slides with their labels, and on which those can be corrected and saved.
/// `pixels` gives the ion images, and may be null.
void write_slides_page(std::ostream& out, const slide::SlideSet& set, const features::PixelSource* pixels,
                       const io::Log& log);

/// The same for one slide without segments.
void write_slide_page(std::ostream& out, const slide::Slide& slide, const io::Log& log);

}  // namespace multipfa::report
