#pragma once

#include <ostream>

#include "multipfa/slide/slide.h"

namespace multipfa::report {

/// One offline page that shows a slide's labels, and on which they can be corrected and saved.
void write_slide_page(std::ostream& out, const slide::Slide& slide, const io::Log& log);

}  // namespace multipfa::report
