#include "multipfa/slide/cores.h"

#include <algorithm>
#include <cmath>

#include "grid.h"
#include "multipfa/io/quantile.h"

namespace multipfa::slide {
namespace {

/// As shares of the usual core.
constexpr double kDebris = 0.1;
constexpr double kScrap = 0.4;
/// A piece up to this large is taken for one swollen core, and a larger one for cores that touch.
constexpr double kOneCore = 1.35;

/// The pixels of each seed: those nearest to it, but a piece that is mostly one core's stays whole.
std::vector<Piece> parted(const std::vector<Piece>& pieces, const Grid& grid) {
  const Frame& frame = grid.apart.frame;
  const double reach = std::max(1.5 * grid.radius, 0.7 * grid.lattice.steps.colwise().norm().maxCoeff());
  Raster<std::int32_t> owners(frame);
  for (std::size_t seed = 0; seed < grid.seeds.size(); ++seed) {
    for_each_in_disc(frame, grid.seeds[seed].centre, reach, [&](std::size_t cell, double distance) {
      std::int32_t& owner = owners.cells[cell];
      if (owner == 0 || distance < (grid.seeds[owner - 1].centre - place_of(frame, cell)).norm())
        owner = static_cast<std::int32_t>(seed + 1);
    });
  }
  std::vector<Piece> cores(grid.seeds.size());
  for (const Piece& piece : pieces) {
    std::map<std::int32_t, Piece> parts;
    for (const std::uint32_t cell : piece) {
      if (owners.cells[cell] > 0)
        parts[owners.cells[cell] - 1].push_back(cell);
    }
    const auto largest =
        std::ranges::max_element(parts, {}, [](const auto& part) { return part.second.size(); });
    const auto size = static_cast<double>(piece.size());
    if (largest != parts.end() && size < kOneCore * grid.area() &&
        static_cast<double>(largest->second.size()) > 0.85 * size)
      parts = {{largest->first, piece}};
    for (const auto& [seed, part] : parts) {
      // A crumb that lies wholly further out may be all that is left of a neighbour.
      const Eigen::Vector2d& centre = grid.seeds[seed].centre;
      if (std::ranges::any_of(part, [&](std::uint32_t cell) {
            return (place_of(frame, cell) - centre).norm() <= 1.3 * grid.radius + 1;
          }))
        cores[seed].insert(cores[seed].end(), part.begin(), part.end());
    }
  }
  return cores;
}

double usual_size(const std::vector<Piece>& cores, const Grid& grid) {
  std::vector<double> sizes;
  for (std::size_t seed = 0; seed < grid.lattice.centres.size(); ++seed)
    sizes.push_back(static_cast<double>(cores[seed].size()));
  return io::median_of(sizes);
}

/// Debris is too small for a core, or a scrap that lies well outside the array.
void drop_debris_seeds(Grid& grid, const std::vector<Piece>& cores, double usual) {
  std::vector<spectra::Pixel> nodes;
  for (const auto& [node, centre] : grid.lattice.centres)
    nodes.push_back({node.second, node.first});
  const Frame inner = Frame::around(nodes);
  const Frame array{inner.left - 1, inner.top - 1, inner.width + 2, inner.height + 2};
  std::vector<Seed> kept;
  for (std::size_t i = 0; i < cores.size(); ++i) {
    const std::optional<Node>& node = grid.seeds[i].node;
    if (static_cast<double>(cores[i].size()) >
        (node && array.holds(node->second, node->first) ? kDebris : kScrap) * usual)
      kept.push_back(grid.seeds[i]);
  }
  grid.seeds = std::move(kept);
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

/// Returns the pieces that have no place in the grid.
std::vector<Piece> add_grid(Cores& cores, Grid grid, std::vector<Piece> pieces) {
  std::vector<Piece> others;
  std::ranges::copy_if(pieces, std::back_inserter(others),
                       [&](const Piece& piece) { return grid.apart.cells[piece.front()] != 0; });
  std::erase_if(pieces, [&](const Piece& piece) {
    return grid.apart.cells[piece.front()] != 0 || grid.streaks.cells[piece.front()] != 0;
  });
  std::vector<Piece> parts = parted(pieces, grid);
  const double usual = usual_size(parts, grid);
  drop_debris_seeds(grid, parts, usual);
  std::erase_if(others, [&](const Piece& piece) { return static_cast<double>(piece.size()) < usual; });
  parts = parted(pieces, grid);

  std::map<Node, Piece> placed;
  for (std::size_t seed = 0; seed < parts.size(); ++seed) {
    const std::optional<Node>& node = grid.seeds[seed].node;
    if (!parts[seed].empty())
      (node ? placed[*node] : others.emplace_back()) = std::move(parts[seed]);
  }
  Node first{INT32_MAX, INT32_MAX};
  for (const auto& [node, piece] : placed)
    first = {std::min(first.first, node.first), std::min(first.second, node.second)};
  for (const auto& [node, piece] : placed) {
    Core& core = add_core(cores, piece);
    core.row = node.first - first.first;
    core.column = node.second - first.second;
    core.in_grid = true;
    core.is_scrap = static_cast<double>(piece.size()) < kScrap * usual;
    cores.rows = std::max(cores.rows, core.row + 1);
    cores.columns = std::max(cores.columns, core.column + 1);
  }
  cores.tilt_degrees =
      std::atan2(grid.lattice.steps(1, 0), grid.lattice.steps(0, 0)) * 180 / std::numbers::pi;
  return others;
}

/// A few sections may lie in rows by chance, but dozens of cores do not.
double least_merit(const Grid& grid, bool expect_grid) {
  // Lower merits find more damaged arrays, and take more scattered sections for one. A map says that there is
  // one.
  if (expect_grid)
    return 0.4;
  return grid.lattice.regular >= 36 ? 0.6 : grid.lattice.centres.size() >= 9 ? 0.8 : HUGE_VAL;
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
  const std::optional<Grid> grid = best_grid(on_tissue);
  if (grid && grid->merit() > least_merit(*grid, expect_grid)) {
    pieces = add_grid(cores, *grid, std::move(pieces));
  } else {
    drop_debris(pieces);
  }
  for (const Piece& piece : pieces)
    add_core(cores, piece);
  return cores;
}

}  // namespace multipfa::slide
