#pragma once

#include <array>
#include <cstddef>

namespace multipfa::signal {

/// The peptide mass rule: peptides of nominal mass k lie near k times this (Wolski et al. 2006).
inline constexpr double kPeptideSpacing = 1.000495;

/// 13C less 12C, in Da.
inline constexpr double kCarbonIsotopeStep = 1.00335;

/// Between the isotope peaks of an average organic ion, in Da. Nitrogen and sulphur make it less than
/// carbon's.
inline constexpr double kIsotopeStep = 1.003;

inline constexpr double kProtonMass = 1.007276;

/// The m/z of the same protonated molecule with another charge. For negative ions the charges are negative.
inline double with_charge(double mz, double charge, double other_charge) {
  const double proton = charge > 0 ? kProtonMass : -kProtonMass;
  return (mz - proton) * charge / other_charge + proton;
}

using IsotopeHeights = std::array<double, 10>;

/// Those of an average peptide, relative to the monoisotopic peak. Lipids and glycans are close.
inline IsotopeHeights isotope_heights(double mz) {
  // The counts of atoms that are one dalton heavy (13C, 15N) or two (18O, 34S) are nearly Poisson.
  const double one_heavy = 5.4e-4 * mz;
  const double two_heavy = 4.4e-5 * mz;
  IsotopeHeights heights{1, one_heavy};
  for (std::size_t k = 2; k < heights.size(); ++k)
    heights[k] = (one_heavy * heights[k - 1] + 2 * two_heavy * heights[k - 2]) / static_cast<double>(k);
  return heights;
}

}  // namespace multipfa::signal
