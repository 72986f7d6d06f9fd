#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "multipfa/matrix/window.h"
#include "multipfa/signal/masses.h"

/// How much of a window is the isotopes of lighter molecules.
namespace multipfa::analysis {

/// A molecule whose heavier isotopes may still come.
struct OpenMolecule {
  std::size_t index = 0;
  double mz = 0;
  /// For each unit, the sum of the isotopes that are its own.
  Eigen::VectorXd sum;
  /// Their height relative to the first.
  double height = 1;
  std::size_t last_isotope = 0;
  signal::IsotopeHeights heights = signal::isotope_heights(mz);
};

/// What one open molecule is expected to put into a window, as a multiple of its sum.
struct Tail {
  OpenMolecule* molecule = nullptr;
  std::size_t isotope = 0;
  double share = 0;
  /// The standard error of `share`.
  double doubt = 0;
};

double reach_of(const matrix::Window& window);
Eigen::VectorXd centred(const Eigen::VectorXd& values);

std::optional<Tail> tail_in(const matrix::Window& window, OpenMolecule& molecule);

/// A window that lacks the variation of a molecule does not hold its isotope, as in a deisotoped list.
bool is_absent(const Tail& tail, const Eigen::VectorXd& values);

/// The shares that best explain how a window varies, drawn towards the expected ones. `sums` has a column for
/// each tail.
Eigen::VectorXd fitted_shares(const Eigen::MatrixXd& sums, const std::vector<Tail>& tails,
                              const Eigen::VectorXd& values);

/// The standard error of a fitted share that left `rest`. `likeness` is the usual correlation of unrelated
/// molecules, which passes for a part of the tail however many units there are.
double fitted_doubt(const Tail& tail, const Eigen::VectorXd& rest, double likeness);

/// What the fitted `share` leaves of the tail if the pattern is right, as far as the window has room for
/// that. Where two markers overlap, the classes bend the fit. It is below 0 where too much was taken.
double left_of_tail(const Tail& tail, double share, const Eigen::VectorXd& values);

/// Whether `rest` is that tail, though its molecule is only what was left of a lighter window.
bool is_explained_by(const Tail& tail, const Eigen::VectorXd& rest);

}  // namespace multipfa::analysis
