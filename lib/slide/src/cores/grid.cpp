#include "grid.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace multipfa::slide {
namespace {

using labels::Mask;

/// Microarrays have far fewer, and the fit takes the square of this.
constexpr std::size_t kMostCores = 5000;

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

/// Takes a core's disc out of the tissue, and returns how much that was.
double take_disc(Mask& tissue, const Eigen::Vector2d& centre, double radius) {
  double taken = 0;
  for_each_in_disc(tissue.frame, centre, 1.1 * radius + 0.5,
                   [&](std::size_t cell, double) { taken += std::exchange(tissue.cells[cell], 0); });
  return taken;
}

/// In a clump, the fullest disc may lie between two cores. It is then off its node and has no edge, and the
/// grid is the better guide.
void move_centres_out_of_clumps(Lattice& lattice, const Mask& tissue, double radius) {
  // A core that touches one neighbour has about a fifth.
  constexpr double kMostAround = 0.4;
  const Lattice before = lattice;
  for (auto& [node, centre] : lattice.centres) {
    double around = 0;
    double places = 0;
    for_each_in_disc(tissue.frame, centre, 1.4 * radius + 1, [&](std::size_t cell, double distance) {
      places += distance > 1.1 * radius;
      around += distance > 1.1 * radius && tissue.cells[cell] != 0;
    });
    if (around <= kMostAround * places || before.centres.size() < 2)
      continue;
    if (const Eigen::Vector2d expected = before.expected(node);
        (expected - centre).norm() > kOnNode * lattice.steps.colwise().norm().mean())
      centre = expected;
  }
}

/// The free node nearest to a point, and how far off it is in steps of the grid.
std::pair<double, Node> free_node_near(const Eigen::Vector2d& point, const Lattice& lattice,
                                       const std::set<Node>& used) {
  const Node middle = lattice.node_near(point);
  std::pair<double, Node> best{HUGE_VAL, middle};
  for (int around = 0; around < 9; ++around) {
    const Node node{middle.first + around / 3 - 1, middle.second + around % 3 - 1};
    if (!used.contains(node))
      best = std::min(best,
                      {(lattice.place(node) - point).norm() / lattice.steps.colwise().norm().mean(), node});
  }
  return best;
}

/// Adds the cores that the lattice lacks, from the tissue that it `left`. Returns how much of that lies at
/// nodes.
double add_faint_seeds(Grid& grid, Mask left, const std::vector<Piece>& pieces) {
  struct Search {
    double least_share;
    /// In steps of the grid.
    double farthest;
  };
  // Whole cores, then parts, then crumbs. What bulges from a core is no crumb of another.
  constexpr Search kWhole{0.5, 0.75};
  constexpr Search kPart{0.3, 0.6};
  constexpr Search kCrumbs{0.06, 0.5};
  std::set<Node> used;
  for (const auto& [node, centre] : grid.lattice.centres)
    used.insert(node);
  double at_nodes = 0;
  for (const Search* search : {&kWhole, &kPart, &kCrumbs}) {
    for (std::size_t i = 0; search == &kCrumbs && i < pieces.size(); ++i) {
      if (std::ranges::any_of(pieces[i], [&](std::uint32_t cell) { return left.cells[cell] == 0; }))
        std::ranges::for_each(pieces[i], [&](std::uint32_t cell) { left.cells[cell] = 0; });
    }
    for (const Eigen::Vector2d& centre : disc_centres(left, grid.radius, search->least_share)) {
      if (grid.seeds.size() >= kMostCores || std::ranges::any_of(grid.seeds, [&](const Seed& seed) {
            return (seed.centre - centre).norm() < 1.5 * grid.radius;
          }))
        continue;
      const auto [miss, node] = free_node_near(centre, grid.lattice, used);
      const bool fits = miss < search->farthest;
      if (!fits && search != &kWhole)
        continue;
      grid.seeds.push_back({centre, fits ? std::optional(*used.insert(node).first) : std::nullopt});
      const double taken = take_disc(left, centre, grid.radius);
      at_nodes += miss < kOnNode ? taken : 0;
    }
  }
  return at_nodes;
}

std::optional<Grid> grid_of(const Mask& tissue, const std::vector<Piece>& pieces,
                            const std::vector<Thickness>& sizes, double radius) {
  Grid grid;
  grid.radius = radius;
  grid.apart = grid.streaks = Mask(tissue.frame);
  Mask left = tissue;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    // A row of cores that touch is as thick as one of them.
    const bool is_streak = sizes[i].across < 0.7 * radius && sizes[i].along > 6 * radius;
    if (!is_streak && sizes[i].inscribed <= 2.5 * radius)
      continue;
    for (const std::uint32_t cell : pieces[i])
      (is_streak ? grid.streaks : grid.apart).cells[cell] = std::exchange(left.cells[cell], 0);
  }
  const std::vector<Eigen::Vector2d> centres = disc_centres(left, radius, 0.5);
  const auto lattice = centres.size() <= kMostCores ? fit_lattice(centres, radius) : std::nullopt;
  const auto all = static_cast<double>(std::ranges::count(left.cells, 1));
  // Specks around a section are no array, however they lie.
  if (!lattice || 3 * lattice->regular < lattice->centres.size() ||
      10 * all < static_cast<double>(std::ranges::count(grid.apart.cells, 1)))
    return std::nullopt;
  grid.lattice = *lattice;
  move_centres_out_of_clumps(grid.lattice, left, radius);
  double covered = 0;
  for (const auto& [node, centre] : grid.lattice.centres) {
    grid.seeds.push_back({centre, node});
    covered += take_disc(left, centre, radius);
  }
  const auto found = static_cast<double>(lattice->centres.size());
  const double fullness = std::min(1.0, covered / (0.8 * found * grid.area()));
  covered += add_faint_seeds(grid, std::move(left), pieces);
  grid.solidity = covered / all * fullness;
  return grid;
}

}  // namespace

std::optional<Grid> best_grid(const Mask& tissue) {
  // A grid that covers this much of the tissue ends the search. Going on costs time and seldom finds a better
  // one.
  constexpr double kSolid = 0.85;
  // Three by three.
  constexpr std::size_t kFewestFilled = 9;
  std::optional<Grid> best;
  // Cores of fat or loose tissue are crumbs, which show their disc only when the gaps are filled.
  for (const int reach : {0, 1, 2, 4}) {
    const Mask filled = closed(tissue, reach);
    const std::vector<Piece> pieces = find_pieces(filled);
    const std::vector<Thickness> sizes = thicknesses(filled, pieces);
    for (const auto measure : {&Thickness::across, &Thickness::inscribed}) {
      std::optional<Grid> grid = grid_of(filled, pieces, sizes, usual_thickness(pieces, sizes, measure));
      // A few clumps of filled cores would make a grid too.
      if (grid && (reach == 0 || grid->lattice.regular >= kFewestFilled) &&
          (!best || grid->merit() > best->merit() + 0.02))
        best = std::move(grid);
    }
    // Discs of a pixel or two fit any crumbs.
    if (pieces.size() == 1 || (best && (best->radius > 2 ? best->solidity : best->merit()) > kSolid))
      break;
  }
  return best;
}

}  // namespace multipfa::slide
