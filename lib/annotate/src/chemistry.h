#pragma once

#include <optional>
#include <string>
#include <string_view>

/// Monoisotopic masses from small tables of our own, since OpenMS takes longer to load its databases than a
/// small study takes to analyse. The tests compare the two.
namespace multipfa::annotate {

inline constexpr double kElectronMass = 0.00054857991;

/// The mass of a sum formula such as `C10H7NO3` or `Ca(OH)2`; empty where the text is not one.
std::optional<double> formula_mass(std::string_view formula);

/// The mass of an unmodified peptide in capital letters; empty where a letter has no single mass.
std::optional<double> peptide_mass(std::string_view sequence);

/// How a neutral molecule M becomes an ion.
struct Ion {
  /// In the form `[2M+Na]+`.
  std::string name;
  int molecules = 1;
  /// The atoms gained less those lost, in Da.
  double gain = 0;
  int charge = 1;

  double mz(double mass) const;
  double mass(double mz) const;
};

/// Reads `[M+H]+`, `[2M-H2O+H]+`, `[M+2H]2+`, OpenMS's `M+H;1+`, and a bare `M+Na` or `-H` whose charge is
/// beyond doubt. Empty for anything else.
std::optional<Ion> parse_ion(std::string_view text);

}  // namespace multipfa::annotate
