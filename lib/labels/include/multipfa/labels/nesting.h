#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace multipfa::labels {

inline constexpr std::int32_t kInNoOutline = -1;
inline constexpr std::int32_t kInRivalOutlines = -2;

/// For each of `pixels` pixels, the class of the outlines that it lies in, or one of the above. An outline
/// inside another takes the pixel; those of different classes that merely overlap are rivals. `classes` has a
/// number from 0 for each outline, and `pixels_in` lists the pixels of one.
std::vector<std::int32_t> innermost_classes(
    std::span<const std::int32_t> classes, std::size_t pixels,
    const std::function<std::vector<std::size_t>(std::size_t outline)>& pixels_in);

}  // namespace multipfa::labels
