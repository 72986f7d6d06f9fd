#include "chemistry.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>
#include <vector>

namespace multipfa::annotate {
namespace {

template <typename Value>
using Named = std::pair<std::string_view, Value>;

// The most abundant isotope of each element, and D for deuterium.
constexpr auto kElements = std::to_array<Named<double>>({
    {"H", 1.00782503207},  {"C", 12.0},           {"N", 14.0030740048},  {"O", 15.99491461956},
    {"S", 31.972071},      {"P", 30.97376163},    {"Na", 22.9897692809}, {"K", 38.96370668},
    {"Cl", 34.96885268},   {"F", 18.99840322},    {"Br", 78.9183371},    {"I", 126.904473},
    {"D", 2.0141017778},   {"Li", 7.01600455},    {"B", 11.0093054},     {"Mg", 23.9850417},
    {"Al", 26.98153863},   {"Si", 27.9769265325}, {"Ca", 39.96259098},   {"Mn", 54.9380451},
    {"Fe", 55.9349375},    {"Co", 58.933195},     {"Ni", 57.9353429},    {"Cu", 62.9295975},
    {"Zn", 63.9291422},    {"As", 74.9215965},    {"Se", 79.9165213},    {"Ag", 106.905097},
    {"Cs", 132.905451933}, {"Pt", 194.9647911},   {"Au", 196.9665687},
});

constexpr auto kResidues = std::to_array<Named<char>>({
    {"C3H5NO", 'A'},   {"C3H5NOS", 'C'},   {"C4H5NO3", 'D'},  {"C5H7NO3", 'E'},    {"C9H9NO", 'F'},
    {"C2H3NO", 'G'},   {"C6H7N3O", 'H'},   {"C6H11NO", 'I'},  {"C6H11NO", 'J'},    {"C6H12N2O", 'K'},
    {"C6H11NO", 'L'},  {"C5H9NOS", 'M'},   {"C4H6N2O2", 'N'}, {"C12H19N3O2", 'O'}, {"C5H7NO", 'P'},
    {"C5H8N2O2", 'Q'}, {"C6H12N4O", 'R'},  {"C3H5NO2", 'S'},  {"C4H7NO2", 'T'},    {"C3H5NOSe", 'U'},
    {"C5H9NO", 'V'},   {"C11H10N2O", 'W'}, {"C9H9NO2", 'Y'},
});

// What the parts of an ion carry, for ions that are written without their charge.
constexpr auto kPartCharges = std::to_array<Named<int>>({
    {"H", 1},
    {"Li", 1},
    {"Na", 1},
    {"K", 1},
    {"NH4", 1},
    {"Ag", 1},
    {"Cl", -1},
    {"Br", -1},
    {"HCOO", -1},
    {"CH3COO", -1},
    {"H2O", 0},
    {"NH3", 0},
    {"CO2", 0},
});

// Matrices and solvents as ions name them. All are neutral.
constexpr auto kAbbreviations = std::to_array<Named<std::string_view>>({
    {"DHB", "C7H6O4"},
    {"CHCA", "C10H7NO3"},
    {"HCCA", "C10H7NO3"},
    {"SA", "C11H12O5"},
    {"DAN", "C10H10N2"},
    {"DHAP", "C8H8O3"},
    {"FA", "CH2O2"},
    {"ACN", "C2H3N"},
    {"TFA", "C2HF3O2"},
    {"MeOH", "CH4O"},
    {"EtOH", "C2H6O"},
    {"AcOH", "C2H4O2"},
    {"HAc", "C2H4O2"},
    {"Hac", "C2H4O2"},
    {"IPA", "C3H8O"},
    {"IsoProp", "C3H8O"},
    {"DMSO", "C2H6OS"},
});

/// Capitals that happen to be elements, such as DCB, are the name of something.
bool is_unknown_abbreviation(std::string_view part) {
  return part.size() > 2 && part.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") == std::string_view::npos &&
         part.find_first_of("BD") != std::string_view::npos;
}

template <typename Value, std::size_t Size>
std::optional<Value> look_up(const std::array<Named<Value>, Size>& table, std::string_view name) {
  const auto found =
      std::find_if(table.begin(), table.end(), [&](const auto& row) { return row.first == name; });
  return found != table.end() ? std::optional(found->second) : std::nullopt;
}

/// Takes up to five leading digits off `text`; 1 where there are none.
int take_count(std::string_view& text) {
  const std::size_t digits = std::min({text.find_first_not_of("0123456789"), text.size(), std::size_t{5}});
  int count = digits == 0 ? 1 : 0;
  for (const char digit : text.substr(0, digits))
    count = 10 * count + (digit - '0');
  text.remove_prefix(digits);
  return count;
}

/// Reads `+`, `2-` or `+2`; 0 for anything else.
int parse_charge(std::string_view text) {
  const std::size_t at = text.find_first_of("+-");
  if (at == std::string_view::npos || (at != 0 && at + 1 != text.size()))
    return 0;
  std::string_view digits = at == 0 ? text.substr(1) : text.substr(0, at);
  const int size = take_count(digits);
  return digits.empty() ? (text[at] == '+' ? size : -size) : 0;
}

/// Adds parts such as `-H2O+2Na` to `ion`. Its charge becomes theirs, or 0 where one part's is not known.
bool add_parts(std::string_view parts, Ion& ion) {
  bool charge_known = true;
  ion.charge = 0;
  while (!parts.empty()) {
    if (parts[0] != '+' && parts[0] != '-')
      return false;
    const int sign = parts[0] == '+' ? 1 : -1;
    parts.remove_prefix(1);
    const int count = sign * take_count(parts);
    const std::string_view formula = parts.substr(0, parts.find_first_of("+-"));
    parts.remove_prefix(formula.size());
    const auto known = look_up(kAbbreviations, formula);
    const auto mass = formula_mass(known.value_or(formula));
    if (!mass || (!known && is_unknown_abbreviation(formula)))
      return false;
    const auto charge = known ? std::optional(0) : look_up(kPartCharges, formula);
    charge_known = charge_known && charge;
    ion.gain += count * *mass;
    ion.charge += count * charge.value_or(0);
  }
  if (!charge_known)
    ion.charge = 0;
  return true;
}

}  // namespace

std::optional<double> formula_mass(std::string_view formula) {
  // Far beyond any real formula. It bounds the nesting of brackets.
  constexpr std::size_t kLongestFormula = 200;
  if (formula.size() > kLongestFormula)
    return std::nullopt;
  std::vector<double> open_brackets{0};
  while (!formula.empty()) {
    const std::size_t length = formula.size() > 1 && formula[1] >= 'a' && formula[1] <= 'z' ? 2 : 1;
    const std::string_view symbol = formula.substr(0, length);
    formula.remove_prefix(length);
    if (symbol == "(") {
      open_brackets.push_back(0);
    } else if (symbol == ")" && open_brackets.size() > 1) {
      const double inside = open_brackets.back();
      open_brackets.pop_back();
      open_brackets.back() += inside * take_count(formula);
    } else if (const auto mass = look_up(kElements, symbol)) {
      open_brackets.back() += *mass * take_count(formula);
    } else if (symbol != " ") {
      return std::nullopt;
    }
  }
  return open_brackets.size() == 1 && open_brackets[0] > 0 ? std::optional(open_brackets[0]) : std::nullopt;
}

std::optional<double> peptide_mass(std::string_view sequence) {
  static const auto residue_masses = [] {
    std::array<double, 256> masses{};
    for (const auto& [formula, letter] : kResidues)
      masses[static_cast<unsigned char>(letter)] = formula_mass(formula).value_or(0);
    return masses;
  }();
  static const double water = formula_mass("H2O").value_or(0);
  double mass = water;
  for (const char letter : sequence) {
    const double residue = residue_masses[static_cast<unsigned char>(letter)];
    if (residue == 0)
      return std::nullopt;
    mass += residue;
  }
  return sequence.empty() ? std::nullopt : std::optional(mass);
}

double Ion::mz(double mass) const {
  return (molecules * mass + gain - charge * kElectronMass) / std::abs(charge);
}

double Ion::mass(double mz) const {
  return (mz * std::abs(charge) + charge * kElectronMass - gain) / molecules;
}

std::optional<Ion> parse_ion(std::string_view text) {
  // Far beyond any real ion.
  constexpr std::size_t kLongestIon = 100;
  std::string body(text);
  std::erase(body, ' ');
  if (body.empty() || body.size() > kLongestIon)
    return std::nullopt;
  // Text copied from a paper has a minus sign or a dash in place of the hyphen.
  for (const std::string_view dash : {"\u2212", "\u2013"}) {
    for (auto at = body.find(dash); at != std::string::npos; at = body.find(dash))
      body.replace(at, dash.size(), 1, '-');
  }
  const bool bracketed = body.starts_with('[');
  const std::size_t end = body.find(bracketed ? ']' : ';');
  if (bracketed && end == std::string::npos)
    return std::nullopt;
  const std::string stated_charge = end == std::string::npos ? "" : body.substr(end + 1);
  body = bracketed ? body.substr(1, end - 1) : body.substr(0, end);
  if (body.starts_with('+') || body.starts_with('-'))
    body.insert(body.begin(), 'M');

  Ion ion;
  std::string_view parts = body;
  ion.molecules = take_count(parts);
  if (ion.molecules == 0 || !parts.starts_with('M') || !add_parts(parts.substr(1), ion))
    return std::nullopt;
  if (!stated_charge.empty()) {
    const int stated = parse_charge(stated_charge);
    const bool lost_hydride = ion.charge == -1 && stated == 1 && body.ends_with("-H");
    if (ion.charge != 0 && ion.charge != stated && !lost_hydride)
      return std::nullopt;
    ion.charge = stated;
  }
  if (ion.charge == 0)
    return std::nullopt;
  const int size = std::abs(ion.charge);
  ion.name = '[' + body + ']' + (size > 1 ? std::to_string(size) : "") + (ion.charge > 0 ? '+' : '-');
  return ion;
}

}  // namespace multipfa::annotate
