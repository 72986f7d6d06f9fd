#include "multipfa/io/wording.h"

#include <algorithm>
#include <cmath>

namespace multipfa::io {

std::string counted(std::size_t count, std::string_view singular, std::string_view plural) {
  if (count == 1)
    return concat("1 ", singular);
  return plural.empty() ? concat(count, ' ', singular, 's') : concat(count, ' ', plural);
}

std::string listed(const std::vector<std::string>& items, std::size_t most) {
  const std::size_t shown = std::min(items.size(), most);
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) {
    if (i > 0)
      text += i + 1 == items.size() ? " and " : ", ";
    text += items[i];
  }
  return shown == items.size() ? text : concat(text, " and ", items.size() - shown, " more");
}

std::string whole_percent(double share) {
  return concat(std::lround(100 * share), '%');
}

std::string percent(double share) {
  if (share > 0 && share < 0.0005)
    return "under 0.1%";
  return concat(std::round(share * 1000) / 10, '%');
}

}  // namespace multipfa::io
