#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// The chemistry that OpenMS does for us. The first call loads its databases.
namespace multipfa::annotate {

inline constexpr std::size_t kShortestPeptide = 4;
inline constexpr std::size_t kLongestPeptide = 60;

/// Cuts a protein into views of its peptides.
using Protease = std::function<std::vector<std::string_view>(std::string_view protein)>;

/// Refuses a name that OpenMS does not know.
Protease protease_named(const std::string& enzyme, int missed_cleavages);

/// The mass of a sequence in OpenMS's notation, such as `PEPM(Oxidation)K`; empty where it has none.
std::optional<double> modified_peptide_mass(const std::string& sequence);

}  // namespace multipfa::annotate
