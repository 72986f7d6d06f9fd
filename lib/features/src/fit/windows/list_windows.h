#pragma once

#include <filesystem>
#include <vector>

#include "fit/inspect/mass_errors.h"
#include "multipfa/features/window.h"
#include "multipfa/signal/spans.h"

namespace multipfa::features {

/// One window for each mass of a list within the range. `reach` serves the masses that have no width
/// of their own, or all of them with `override_widths`.
std::vector<Window> list_windows(const std::filesystem::path& mass_list, const Reach& reach,
                                 bool override_widths, signal::Interval range, io::Log& log);

}  // namespace multipfa::features
