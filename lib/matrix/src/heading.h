#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "multipfa/matrix/window.h"

namespace multipfa::matrix {

/// `886.4386 (886.2386-886.6386)`, or the m/z alone, with the digits that read back exactly.
std::string window_heading(const Window& window);

/// Also reads an m/z as other programs head it: `X886.44`, `m/z 886.44`, `mz_886.44` and `886.44 m/z`.
std::optional<Window> parse_window_heading(std::string_view heading);

}  // namespace multipfa::matrix
