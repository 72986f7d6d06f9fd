#pragma once

#include <Eigen/Core>
#include <map>
#include <optional>
#include <vector>

namespace multipfa::slide {

/// Row, then column.
using Node = std::pair<int, int>;

/// How far from its node a core may lie and still be regular, in steps of the grid.
inline constexpr double kOnNode = 0.25;

/// A tilted and sheared grid. It is only trusted between neighbours, since sections stretch.
struct Lattice {
  /// The steps to the next column and to the next row.
  Eigen::Matrix2d steps = Eigen::Matrix2d::Identity();
  std::map<Node, Eigen::Vector2d> centres;
  /// How many centres lie where their neighbours say that they should.
  std::size_t regular = 0;

  /// The measured centre, or else where the nearest ones put it.
  Eigen::Vector2d place(Node node) const;
  /// Where the nearest other centres put it, of which there must be one.
  Eigen::Vector2d expected(Node node) const;
  Node node_near(const Eigen::Vector2d& point) const;
};

/// Empty where no two centres are neighbours. `radius` is that of a core.
std::optional<Lattice> fit_lattice(const std::vector<Eigen::Vector2d>& centres, double radius);

}  // namespace multipfa::slide
