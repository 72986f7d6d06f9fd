#include "multipfa/matrix/links.h"

#include <algorithm>

namespace multipfa::matrix {

std::optional<LinkKind> link_kind(std::string_view name) {
  const auto* const found = std::ranges::find(kLinkNames, name);
  if (found == kLinkNames.end())
    return std::nullopt;
  return static_cast<LinkKind>(found - kLinkNames.begin());
}

std::optional<std::size_t> feature_at(const std::vector<Window>& windows, double mz) {
  auto next = std::ranges::lower_bound(windows, mz, {}, &Window::mz);
  if (next != windows.begin() && (next == windows.end() || mz - std::prev(next)->mz < next->mz - mz))
    --next;
  if (next == windows.end() || !(mz == next->mz || (next->low <= mz && mz <= next->high)))
    return std::nullopt;
  return next - windows.begin();
}

}  // namespace multipfa::matrix
