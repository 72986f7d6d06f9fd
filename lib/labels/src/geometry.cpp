#include "multipfa/labels/geometry.h"

#include <algorithm>

namespace multipfa::labels {

Transform followed_by(const Transform& first, const Transform& second) {
  const Point origin = transformed({first[2], first[5]}, second);
  const Point across = transformed({first[0] + first[2], first[3] + first[5]}, second);
  const Point down = transformed({first[1] + first[2], first[4] + first[5]}, second);
  return {across.x - origin.x, down.x - origin.x, origin.x, across.y - origin.y, down.y - origin.y, origin.y};
}

std::vector<double> crossings(const Polygon& polygon, double y) {
  std::vector<double> found;
  for (const std::vector<Point>& ring : polygon) {
    for (std::size_t at = 0; at < ring.size(); ++at) {
      // From its lower end, so that two shapes that share an edge agree on it to the last bit.
      const auto [from, to] = std::minmax(ring[at], ring[(at + 1) % ring.size()],
                                          [](const Point& a, const Point& b) { return a.y < b.y; });
      if (from.y <= y && y < to.y)
        found.push_back(from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x));
    }
  }
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace multipfa::labels
