#pragma once

#include <string>
#include <string_view>

#include "multipfa/features/plan.h"

/// A windows file as a part of another file.
namespace multipfa::features {

std::string text_of_plan(const Plan& plan);

/// Throws io::Error, which names no file that the user knows.
Plan plan_from_text(std::string_view text);

}  // namespace multipfa::features
