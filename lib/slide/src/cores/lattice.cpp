#include "lattice.h"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>

#include "multipfa/io/quantile.h"

namespace multipfa::slide {
namespace {

using Centres = std::vector<Eigen::Vector2d>;

Eigen::Vector2d as_vector(Node node) {
  return {node.second, node.first};
}

Node moved(Node node, const Eigen::Vector2d& by) {
  return {node.first + static_cast<int>(std::lround(by.y())),
          node.second + static_cast<int>(std::lround(by.x()))};
}

/// The usual way to the next core along an axis, give or take 30 degrees.
std::optional<Eigen::Vector2d> usual_step(const Centres& centres, int axis) {
  Centres steps;
  for (const Eigen::Vector2d& from : centres) {
    Eigen::Vector2d nearest = Eigen::Vector2d::Constant(HUGE_VAL);
    for (const Eigen::Vector2d& to : centres) {
      const Eigen::Vector2d step = to - from;
      if (std::abs(step[1 - axis]) < 0.58 * step[axis] && step.norm() < nearest.norm())
        nearest = step;
    }
    if (nearest.allFinite())
      steps.push_back(nearest);
  }
  if (steps.empty())
    return std::nullopt;
  // Lost cores make some steps twice as long.
  std::ranges::sort(steps, {}, [](const Eigen::Vector2d& step) { return step.norm(); });
  const Eigen::Vector2d guess = steps[steps.size() / 3];
  Eigen::Vector2d median;
  for (const int part : {0, 1}) {
    std::vector<double> values;
    for (const Eigen::Vector2d& step : steps) {
      if ((step - guess).norm() < 0.4 * guess.norm())
        values.push_back(step[part]);
    }
    median[part] = io::median_of(values);
  }
  return median;
}

/// Joins one centre after another, always the one that fits a joined one best (Prim 1957). So a wide gap
/// between two blocks of cores is crossed only once.
void grow(const Centres& centres, Lattice& lattice) {
  struct Link {
    double cost = HUGE_VAL;
    Node node;
    double miss = 0;
  };
  const Eigen::Matrix2d inverse = lattice.steps.inverse();
  std::vector<Link> links(centres.size());
  std::vector<bool> joined(centres.size());
  links.front().cost = 0;
  for (std::size_t round = 0; round < centres.size(); ++round) {
    std::size_t next = 0;
    for (std::size_t i = 0; i < centres.size(); ++i)
      next = joined[next] || (!joined[i] && links[i].cost < links[next].cost) ? i : next;
    joined[next] = true;
    if (!lattice.centres.try_emplace(links[next].node, centres[next]).second)
      continue;
    lattice.regular += links[next].miss < kOnNode;
    for (std::size_t i = 0; i < centres.size(); ++i) {
      const Eigen::Vector2d way = inverse * (centres[i] - centres[next]);
      const double miss = (way - way.array().round().matrix()).norm();
      // A centre that is itself out of place is a poor guide.
      const double cost = miss + 0.1 * way.norm() + links[next].miss;
      if (!joined[i] && cost < links[i].cost)
        links[i] = {cost, moved(links[next].node, way), miss};
    }
  }
}

}  // namespace

Eigen::Vector2d Lattice::place(Node node) const {
  const auto known = centres.find(node);
  return known != centres.end() ? known->second : expected(node);
}

Eigen::Vector2d Lattice::expected(Node node) const {
  Eigen::Vector2d sum = Eigen::Vector2d::Zero();
  double weights = 0;
  for (const auto& [other, centre] : centres) {
    const Eigen::Vector2d way = as_vector(node) - as_vector(other);
    const double weight = other == node ? 0 : 1 / std::pow(way.squaredNorm(), 2);
    sum += weight * (centre + steps * way);
    weights += weight;
  }
  return sum / weights;
}

Node Lattice::node_near(const Eigen::Vector2d& point) const {
  const auto nearest = std::ranges::min_element(
      centres, {}, [&](const auto& entry) { return (entry.second - point).squaredNorm(); });
  return moved(nearest->first, steps.inverse() * (point - nearest->second));
}

std::optional<Lattice> fit_lattice(const Centres& centres, double radius) {
  const auto across = usual_step(centres, 0);
  const auto down = usual_step(centres, 1);
  if (!across && !down)
    return std::nullopt;
  Lattice lattice;
  lattice.steps.col(0) = across ? *across : Eigen::Vector2d(down->y(), -down->x());
  lattice.steps.col(1) = down ? *down : Eigen::Vector2d(-across->y(), across->x());
  if (lattice.steps.colwise().norm().minCoeff() < radius)
    return std::nullopt;
  grow(centres, lattice);
  return lattice;
}

}  // namespace multipfa::slide
