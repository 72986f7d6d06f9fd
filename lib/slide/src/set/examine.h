#pragma once

#include <functional>

#include "multipfa/slide/slide_set.h"

namespace multipfa::slide {

/// Finds the tissue and its cores, and places the outlines: by the landmarks of `options`, or else by
/// `placed`. It reads the map and does not lay it.
FoundSlide examine_slide(const spectra::SpectrumFile& file, const SlideOptions& options,
                         const std::function<std::optional<Registration>(const Frame&)>& placed,
                         io::Log& log);

}  // namespace multipfa::slide
