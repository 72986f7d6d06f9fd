#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "multipfa/matrix/window.h"

namespace multipfa::matrix {

/// No smaller number is taken for an m/z where there is doubt.
inline constexpr double kLightestIon = 30;

/// `886.4386 (886.2386-886.6386)`, or the m/z alone, with the digits that read back exactly. A
/// feature from another program has no bounds, and may have a name: `760.585 [PC 34:1]`.
std::string window_heading(const Window& window);

std::string_view without_name(std::string_view heading);

/// Also reads an m/z as other programs head it: `X886.44`, `m/z 886.44`, `mz_886.44` and `886.44 m/z`.
std::optional<Window> parse_window_heading(std::string_view heading);

}  // namespace multipfa::matrix
