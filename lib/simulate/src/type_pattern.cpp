#include "type_pattern.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace multipfa::simulate {

using labels::Point;

double TypePattern::Field::at(Point point) const {
  double sum = 0;
  for (std::size_t i = 0; i < tops.size(); ++i) {
    const Point way{(point.x - tops[i].x) / width, (point.y - tops[i].y) / width};
    const double spread = 1 + way.x * way.x + way.y * way.y;
    sum += heights[i] / (spread * spread);
  }
  return sum;
}

TypePattern::TypePattern(const std::vector<Point>& pixels, std::size_t types, double share, Random& random) {
  // Larger pieces have both more nests and larger ones.
  const double hills = std::sqrt(static_cast<double>(pixels.size()));
  std::vector<Point> left = pixels;
  for (std::size_t type = 0; type + 1 < types && !pixels.empty(); ++type) {
    Field& field = fields_.emplace_back(Field{{}, {}, 1.5 * std::sqrt(hills), HUGE_VAL});
    while (static_cast<double>(field.tops.size()) < hills) {
      field.tops.push_back(pixels[random.below(pixels.size())]);
      field.heights.push_back(random.normal());
    }
    const double part = type == 0 ? share : random.uniform(0.5, 1.5) / static_cast<double>(types - type);
    std::vector<double> values(left.size());
    std::ranges::transform(left, values.begin(), [&](Point point) { return field.at(point); });
    std::ranges::sort(values, std::greater());
    const auto count = static_cast<std::size_t>(std::round(part * static_cast<double>(values.size())));
    if (count > 0)
      field.level = count < values.size() ? (values[count - 1] + values[count]) / 2 : -HUGE_VAL;
    std::erase_if(left, [&](Point point) { return field.at(point) > field.level; });
  }
}

std::size_t TypePattern::type_at(Point point) const {
  return std::ranges::find_if(fields_, [&](const Field& field) { return field.at(point) > field.level; }) -
         fields_.begin();
}

std::vector<double> TypePattern::mixture_at(Point pixel) const {
  std::vector<double> parts(fields_.size() + 1);
  for (const double down : {-1.0 / 3, 0.0, 1.0 / 3}) {
    for (const double across : {-1.0 / 3, 0.0, 1.0 / 3})
      parts[type_at({pixel.x + across, pixel.y + down})] += 1.0 / 9;
  }
  return parts;
}

std::vector<Point> lobed(const std::vector<Point>& disc, Random& random) {
  const auto count = static_cast<double>(disc.size());
  std::complex<double> centre;
  for (const Point& point : disc)
    centre += std::complex(point.x, point.y) / count;
  const auto turn = [&] {
    const std::complex<double> way{random.normal(), random.normal()};
    return way / std::sqrt(std::norm(way));
  };
  const std::complex<double> oval = turn();
  const std::complex<double> lobes = turn();
  std::vector<Point> kept = disc;
  std::erase_if(kept, [&](Point point) {
    const std::complex<double> way = std::complex(point.x, point.y) - centre;
    const double distance = std::sqrt(std::norm(way));
    const std::complex<double> angle = way / std::max(distance, 1e-9);
    return distance > std::sqrt(count / std::numbers::pi) * (0.8 + 0.14 * (oval * angle * angle).real() +
                                                             0.07 * (lobes * angle * angle * angle).real());
  });
  return kept;
}

}  // namespace multipfa::simulate
