#pragma once

#include "segments/types.h"

namespace multipfa::slide {

/// The type of each pixel plus 1, by its own spectrum and its neighbours' types.
labels::Mask paint_types(const SlideScores& scores, const SlideGround& ground, const TypeModel& model);

}  // namespace multipfa::slide
