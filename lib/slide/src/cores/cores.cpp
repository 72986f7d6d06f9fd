#include "multipfa/slide/cores.h"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "lattice.h"
#include "pieces.h"

namespace multipfa::slide {
namespace {

/// As shares of the usual core.
constexpr double kDebris = 0.12;
constexpr double kScrap = 0.4;
constexpr double kOneCore = 1.35;
/// Microarrays have far fewer, and the fit takes the square of this.
constexpr std::size_t kMostCores = 5000;

struct Grid {
  Lattice lattice;
  double radius = 0;
  /// The pieces that are too thick for cores, such as a section beside the array.
  std::vector<bool> apart;
  /// The share of the other tissue that lies in discs on the grid, less what those hold of no tissue.
  double merit = 0;

  double area() const { return std::numbers::pi * radius * radius; }
};

/// Weighted by length, so that neither specks nor clumps decide.
double usual_thickness(const std::vector<Piece>& pieces, const std::vector<Thickness>& sizes,
                       double Thickness::*measure) {
  std::vector<std::pair<double, double>> weighted;
  double total = 0;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    weighted.emplace_back(sizes[i].*measure, std::sqrt(static_cast<double>(pieces[i].size())) - 0.9);
    total += weighted.back().second;
  }
  std::ranges::sort(weighted);
  double below = 0;
  return std::ranges::find_if(weighted,
                              [&](const auto& entry) { return (below += entry.second) >= 0.6 * total; })
      ->first;
}

double merit_of(const Grid& grid, const Mask& cores) {
  double covered = 0;
  Mask left = cores;
  const auto reach = static_cast<std::int64_t>(grid.radius) + 2;
  for (const auto& [node, centre] : grid.lattice.centres) {
    for (std::int64_t y = std::llround(centre.y()) - reach; y <= std::llround(centre.y()) + reach; ++y) {
      for (std::int64_t x = std::llround(centre.x()) - reach; x <= std::llround(centre.x()) + reach; ++x) {
        if (left.at(x, y) != 0 &&
            (place_of(left.frame, left.frame.cell(x, y)) - centre).norm() <= 1.1 * grid.radius + 0.5) {
          left.cells[left.frame.cell(x, y)] = 0;
          ++covered;
        }
      }
    }
  }
  const auto found = static_cast<double>(grid.lattice.centres.size());
  return covered / static_cast<double>(std::ranges::count(cores.cells, 1)) *
         static_cast<double>(grid.lattice.regular) / found *
         std::min(1.0, covered / (0.8 * found * grid.area()));
}

std::optional<Grid> best_grid(const Mask& tissue, const std::vector<Piece>& pieces) {
  const std::vector<Thickness> sizes = thicknesses(tissue, pieces);
  std::optional<Grid> best;
  for (const auto measure : {&Thickness::across, &Thickness::inscribed}) {
    Grid grid;
    grid.radius = usual_thickness(pieces, sizes, measure);
    Mask cores = tissue;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      grid.apart.push_back(sizes[i].inscribed > 2.5 * grid.radius);
      for (std::size_t cell = 0; grid.apart.back() && cell < pieces[i].size(); ++cell)
        cores.cells[pieces[i][cell]] = 0;
    }
    const std::vector<Eigen::Vector2d> centres = disc_centres(cores, grid.radius);
    const auto lattice = centres.size() <= kMostCores ? fit_lattice(centres, grid.radius) : std::nullopt;
    if (!lattice)
      continue;
    grid.lattice = *lattice;
    grid.merit = merit_of(grid, cores);
    if (!best || grid.merit > best->merit + 0.02)
      best = std::move(grid);
  }
  return best;
}

/// Gives each pixel of a piece to the nearest core.
std::map<Node, Piece> parted(const Piece& piece, const Grid& grid, const Frame& frame) {
  const Lattice& lattice = grid.lattice;
  const double reach = std::max(1.5 * grid.radius, 0.7 * lattice.steps.colwise().norm().maxCoeff());
  std::map<Node, Piece> parts;
  std::vector<std::pair<Node, Eigen::Vector2d>> near;
  Eigen::Vector2d near_to = Eigen::Vector2d::Constant(HUGE_VAL);
  Piece ordered = piece;
  const auto tile = static_cast<int>(grid.radius) + 1;
  std::ranges::sort(ordered, {}, [&](std::uint32_t cell) {
    return std::pair(frame.pixel(cell).y / tile, frame.pixel(cell).x / tile);
  });
  for (const std::uint32_t cell : ordered) {
    const Eigen::Vector2d point = place_of(frame, cell);
    if (!((point - near_to).cwiseAbs().maxCoeff() < tile)) {
      near_to = point;
      near.clear();
      const Node middle = lattice.node_near(point);
      for (int around = 0; around < 9; ++around) {
        const Node node{middle.first + around / 3 - 1, middle.second + around % 3 - 1};
        near.emplace_back(node, lattice.place(node));
      }
    }
    // What bulges from a core towards an empty place is still its own.
    const auto distance = [&](const auto& entry) {
      return (entry.second - point).norm() + (lattice.centres.contains(entry.first) ? 0 : 0.5 * grid.radius);
    };
    if (const auto& nearest = *std::ranges::min_element(near, {}, distance);
        (nearest.second - point).norm() <= reach)
      parts[nearest.first].push_back(cell);
  }
  return parts;
}

std::map<Node, Piece> cores_of_grid(const Grid& grid, const std::vector<Piece>& pieces, const Frame& frame,
                                    std::vector<Piece>& others) {
  std::map<Node, Piece> cores;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (grid.apart[i]) {
      others.push_back(pieces[i]);
      continue;
    }
    std::map<Node, Piece> parts = parted(pieces[i], grid, frame);
    const auto largest =
        std::ranges::max_element(parts, {}, [](const auto& part) { return part.second.size(); });
    const auto size = static_cast<double>(pieces[i].size());
    if (largest != parts.end() && size < kOneCore * grid.area() &&
        static_cast<double>(largest->second.size()) > 0.85 * size)
      parts = {{largest->first, pieces[i]}};
    for (const auto& [node, part] : parts)
      cores[node].insert(cores[node].end(), part.begin(), part.end());
  }
  std::erase_if(cores, [&](const auto& core) {
    return static_cast<double>(core.second.size()) < kDebris * grid.area();
  });
  return cores;
}

Core& add_core(Cores& cores, const Piece& piece) {
  Eigen::Vector2d sum = Eigen::Vector2d::Zero();
  for (const std::uint32_t cell : piece) {
    cores.of_pixel.cells[cell] = static_cast<std::int32_t>(cores.list.size() + 1);
    sum += place_of(cores.of_pixel.frame, cell);
  }
  sum /= static_cast<double>(piece.size());
  return cores.list.emplace_back(Core{{sum.x(), sum.y()}, piece.size()});
}

void add_grid(Cores& cores, const Grid& grid, const std::map<Node, Piece>& placed) {
  Node first{INT32_MAX, INT32_MAX};
  for (const auto& [node, piece] : placed)
    first = {std::min(first.first, node.first), std::min(first.second, node.second)};
  for (const auto& [node, piece] : placed) {
    Core& core = add_core(cores, piece);
    core.row = node.first - first.first;
    core.column = node.second - first.second;
    core.in_grid = true;
    core.is_scrap = static_cast<double>(piece.size()) < kScrap * grid.area();
    cores.rows = std::max(cores.rows, core.row + 1);
    cores.columns = std::max(cores.columns, core.column + 1);
  }
  cores.tilt_degrees =
      std::atan2(grid.lattice.steps(1, 0), grid.lattice.steps(0, 0)) * 180 / std::numbers::pi;
}

void drop_debris(std::vector<Piece>& pieces) {
  double pixels = 0;
  double squares = 0;
  for (const Piece& piece : pieces) {
    pixels += static_cast<double>(piece.size());
    squares += std::pow(static_cast<double>(piece.size()), 2);
  }
  // A piece of some hundred pixels is worth a look, however large the others are.
  const double least = std::min(0.05 * squares / pixels, 200.0);
  std::erase_if(pieces, [&](const Piece& piece) { return static_cast<double>(piece.size()) < least; });
}

}  // namespace

Cores find_cores(const Mask& on_tissue, bool expect_grid) {
  Cores cores{{}, Raster<std::int32_t>(on_tissue.frame)};
  std::vector<Piece> pieces = find_pieces(on_tissue);
  if (pieces.empty())
    return cores;
  const std::optional<Grid> grid = best_grid(on_tissue, pieces);
  if (grid && (expect_grid ? grid->merit > 0.4 : grid->merit > 0.8 && grid->lattice.centres.size() >= 9)) {
    std::vector<Piece> others;
    add_grid(cores, *grid, cores_of_grid(*grid, pieces, on_tissue.frame, others));
    pieces = std::move(others);
  } else {
    drop_debris(pieces);
  }
  for (const Piece& piece : pieces)
    add_core(cores, piece);
  return cores;
}

}  // namespace multipfa::slide
