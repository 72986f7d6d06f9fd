#pragma once

#include <numbers>

#include "lattice.h"
#include "pieces.h"

namespace multipfa::slide {

/// The middle of a core. Without a node, it has floated to where the grid has no room.
struct Seed {
  Eigen::Vector2d centre;
  std::optional<Node> node;
};

struct Grid {
  /// Of the cores that are at least half there.
  Lattice lattice;
  double radius = 0;
  /// Those and the fainter ones.
  std::vector<Seed> seeds;
  /// What is too thick for a core, such as a section beside the array, and what is too long and thin, such as
  /// a scratch.
  labels::Mask apart;
  labels::Mask streaks;
  /// The share of the other tissue that lies in discs on the grid, less what those hold of no tissue.
  double solidity = 0;

  /// That times the share of the cores that lie regularly.
  double merit() const {
    return solidity * static_cast<double>(lattice.regular) / static_cast<double>(lattice.centres.size());
  }
  double area() const { return std::numbers::pi * radius * radius; }
};

std::optional<Grid> best_grid(const labels::Mask& tissue);

}  // namespace multipfa::slide
