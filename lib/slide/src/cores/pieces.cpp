#include "pieces.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace multipfa::slide {
namespace {

/// The tissue in discs, by running sums along the lines.
class DiscSums {
 public:
  DiscSums(const labels::Mask& tissue, double radius)
      : tissue_(tissue), before_(tissue.frame), radius_(radius) {
    for (std::size_t cell = 0; cell < tissue.cells.size(); ++cell)
      before_.cells[cell] =
          tissue.cells[cell] + (cell % tissue.frame.width == 0 ? 0 : before_.cells[cell - 1]);
  }

  double count(const Eigen::Vector2d& centre) const {
    int sum = 0;
    for_each_line(centre, [&](std::int64_t y, std::int64_t first, std::int64_t last) {
      sum += before_.at(last, y) - before_.at(first - 1, y);
    });
    return sum;
  }

  Eigen::Vector2d centroid(const Eigen::Vector2d& centre) const {
    Eigen::Vector3d sum = Eigen::Vector3d::Zero();
    for_each_line(centre, [&](std::int64_t y, std::int64_t first, std::int64_t last) {
      for (std::int64_t x = first; x <= last; ++x)
        sum += tissue_.at(x, y) * Eigen::Vector3d(static_cast<double>(x), static_cast<double>(y), 1);
    });
    return sum[2] > 0 ? Eigen::Vector2d(sum.head<2>() / sum[2]) : centre;
  }

 private:
  template <typename Use>
  void for_each_line(const Eigen::Vector2d& centre, const Use& use) const {
    const labels::Frame& frame = tissue_.frame;
    for (std::int64_t y = std::llround(std::ceil(centre.y() - radius_));
         static_cast<double>(y) <= centre.y() + radius_; ++y) {
      const double half =
          std::sqrt(std::max(radius_ * radius_ - std::pow(static_cast<double>(y) - centre.y(), 2), 0.0));
      use(y, std::max<std::int64_t>(std::llround(std::ceil(centre.x() - half)), frame.left),
          std::min<std::int64_t>(std::llround(std::floor(centre.x() + half)), frame.left + frame.width - 1));
    }
  }

  const labels::Mask& tissue_;
  labels::Raster<std::int32_t> before_;
  double radius_;
};

}  // namespace

std::vector<Piece> find_pieces(const labels::Mask& tissue) {
  labels::Mask left = tissue;
  std::vector<Piece> pieces;
  for (std::uint32_t start = 0; start < left.cells.size(); ++start) {
    if (std::exchange(left.cells[start], 0) == 0)
      continue;
    Piece& piece = pieces.emplace_back(1, start);
    for (std::size_t next = 0; next < piece.size(); ++next) {
      const auto [x, y, z] = left.frame.pixel(piece[next]);
      for (const auto& [across, down] : {std::pair(-1L, 0L), {1L, 0L}, {0L, -1L}, {0L, 1L}}) {
        if (left.at(x + across, y + down) != 0) {
          piece.push_back(static_cast<std::uint32_t>(left.frame.cell(x + across, y + down)));
          left.cells[piece.back()] = 0;
        }
      }
    }
  }
  return pieces;
}

labels::Raster<std::uint16_t> depths(const labels::Mask& tissue) {
  labels::Raster<std::uint16_t> depth(tissue.frame);
  for (const std::int64_t back : {-1, 1}) {
    for (std::size_t i = 0; i < depth.cells.size(); ++i) {
      const std::size_t cell = back < 0 ? i : depth.cells.size() - 1 - i;
      if (tissue.cells[cell] == 0)
        continue;
      const auto [x, y, z] = tissue.frame.pixel(cell);
      const int least = std::min({depth.at(x + back, y) + 3, depth.at(x, y + back) + 3,
                                  depth.at(x + back, y + back) + 4, depth.at(x - back, y + back) + 4});
      depth.cells[cell] =
          static_cast<std::uint16_t>(back < 0 ? least : std::min<int>(least, depth.cells[cell]));
    }
  }
  return depth;
}

labels::Mask closed(labels::Mask tissue, int reach) {
  const labels::Frame frame = tissue.frame;
  for (const std::uint8_t spreading : {1, 0}) {
    for (int round = 0; round < 2 * reach; ++round) {
      const labels::Mask before = tissue;
      const std::int64_t across = round % 2;
      const std::int64_t down = 1 - across;
      for (std::int64_t y = frame.top; y < frame.top + frame.height - down; ++y) {
        for (std::int64_t x = frame.left; x < frame.left + frame.width - across; ++x) {
          const std::size_t first = frame.cell(x, y);
          const std::size_t second = frame.cell(x + across, y + down);
          if (before.cells[first] != before.cells[second])
            tissue.cells[first] = tissue.cells[second] = spreading;
        }
      }
    }
  }
  return tissue;
}

std::vector<Thickness> thicknesses(const labels::Mask& tissue, const std::vector<Piece>& pieces) {
  const auto depth = depths(tissue);
  std::vector<Thickness> result;
  for (const Piece& piece : pieces) {
    Eigen::Vector2d mean = Eigen::Vector2d::Zero();
    Eigen::Matrix2d moments = Eigen::Matrix2d::Zero();
    double deepest = 0;
    for (const std::uint32_t cell : piece) {
      const Eigen::Vector2d place = place_of(tissue.frame, cell) - place_of(tissue.frame, piece.front());
      mean += place;
      moments += place * place.transpose();
      deepest = std::max<double>(deepest, depth.cells[cell]);
    }
    mean /= static_cast<double>(piece.size());
    moments = moments / static_cast<double>(piece.size()) - mean * mean.transpose();
    const double least = moments.trace() / 2 - std::hypot((moments(0, 0) - moments(1, 1)) / 2, moments(0, 1));
    // A pixel has a variance of its own.
    result.push_back({2 * std::sqrt(std::max(least, 0.0) + 1.0 / 12), deepest / 3,
                      2 * std::sqrt(moments.trace() - least + 1.0 / 12)});
  }
  return result;
}

std::vector<Eigen::Vector2d> disc_centres(const labels::Mask& tissue, double radius, double least_share) {
  const labels::Frame& frame = tissue.frame;
  // A little wider than a core, so that its middle holds more than any other place.
  const DiscSums sums(tissue, 1.05 * radius + 0.25);
  const auto step = static_cast<std::int64_t>(radius / 4) + 1;
  std::vector<std::pair<double, std::size_t>> candidates;
  for (std::int64_t y = frame.top; y < frame.top + frame.height; y += step) {
    for (std::int64_t x = frame.left; x < frame.left + frame.width; x += step) {
      const double count = sums.count(place_of(frame, frame.cell(x, y)));
      if (count >= least_share * std::numbers::pi * radius * radius)
        candidates.emplace_back(-count, frame.cell(x, y));
    }
  }
  std::ranges::sort(candidates);
  labels::Mask taken(frame);
  const double room = 1.5 * radius;
  std::vector<Eigen::Vector2d> centres;
  for (const auto& [fullness, cell] : candidates) {
    if (taken.cells[cell] != 0)
      continue;
    Eigen::Vector2d centre = place_of(frame, cell);
    for (int round = 0; round < 3; ++round)
      centre = sums.centroid(centre);
    if (taken.at(std::llround(centre.x()), std::llround(centre.y())) != 0)
      continue;
    centres.push_back(centre);
    for_each_in_disc(frame, centre, room, [&](std::size_t near, double) { taken.cells[near] = 1; });
  }
  return centres;
}

}  // namespace multipfa::slide
