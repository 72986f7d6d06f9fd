#pragma once

namespace multipfa::signal {

/// The peptide mass rule: peptides of nominal mass k lie near k times this (Wolski et al. 2006).
inline constexpr double kPeptideSpacing = 1.000495;

/// 13C less 12C, in Da.
inline constexpr double kCarbonIsotopeStep = 1.00335;

/// Between the isotope peaks of an average organic ion, in Da. Nitrogen and sulphur make it less than
/// carbon's.
inline constexpr double kIsotopeStep = 1.003;

}  // namespace multipfa::signal
