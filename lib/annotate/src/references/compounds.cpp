#include "compounds.h"

#include <array>
#include <sstream>
#include <stdexcept>

#include "multipfa/io/table_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::annotate {
namespace {

constexpr const char* kBuiltInContaminants =
#include "contaminants.inc"
    ;

/// In Da, far above anything that MALDI measures.
constexpr double kLargestMass = 1e7;

struct CompoundColumns {
  using Index = std::optional<std::size_t>;

  explicit CompoundColumns(const io::TableReader& table)
      : name(first_of(table, {"name", "compound", "compound name", "compound_name", "molecule", "metabolite",
                              "lipid", "glycan", "description", "id"})),
        kind(first_of(table, {"kind"})),
        mz(first_of(table, {"mz", "m/z", "m.z", "m_z"})),
        formula(first_of(table, {"formula", "sum formula", "sum_formula", "molecular formula",
                                 "molecular_formula", "chemical formula", "chemical_formula"})),
        mass(first_of(table, {"neutral mass", "neutral_mass", "monoisotopic mass", "monoisotopic_mass",
                              "exact mass", "exact_mass", "mass", "mass (Da)"})),
        sequence(first_of(table, {"sequence", "peptide"})),
        ion(first_of(table, {"ion", "adduct"})),
        width(table.cells().size()) {}

  static Index first_of(const io::TableReader& table, std::initializer_list<std::string_view> headings) {
    for (const std::string_view heading : headings) {
      if (const Index column = table.find_cell({heading}))
        return column;
    }
    return std::nullopt;
  }

  bool give_a_mass() const { return mz || formula || mass || sequence; }

  Index name, kind, mz, formula, mass, sequence, ion;
  std::size_t width;
};

/// Empty where the column or the value is missing.
std::string_view value_in(const io::TableReader& table, CompoundColumns::Index column) {
  return column && !io::is_missing(table.cell(*column)) ? table.cell(*column) : "";
}

void read_mass(io::TableReader& table, const CompoundColumns& columns, Compound& compound) {
  const std::string_view formula = value_in(table, columns.formula);
  std::optional<double> mass;
  if (columns.mz && !value_in(table, columns.mz).empty()) {
    mass = table.require_number(*columns.mz, "the m/z");
    compound.is_mz = true;
  } else if (!formula.empty()) {
    mass = formula_mass(formula);
    if (!mass)
      table.fail(io::concat(io::excerpt(formula),
                            " is not a neutral sum formula of known elements, such as "
                            "C6H12O6. Mend it, or give only the mass."));
  } else if (columns.mass && !value_in(table, columns.mass).empty()) {
    mass = table.require_number(*columns.mass, "the mass");
  } else if (!compound.sequence.empty()) {
    mass = peptide_mass(compound.sequence);
    if (!mass)
      table.fail(io::concat(io::excerpt(compound.sequence),
                            " is not an unmodified peptide in capital letters. "
                            "Mend it, or give its mass."));
  } else {
    table.fail("this row has no m/z, formula, mass or sequence. Fill one in, or remove the row.");
  }
  compound.mass = mass.value_or(0);
  if (compound.mass <= 0 || compound.mass > kLargestMass)
    table.fail(io::concat(compound.mass, " cannot be a mass. Mend this row."));
}

Compound read_compound(io::TableReader& table, const CompoundColumns& columns) {
  if (table.cells().size() > columns.width)
    table.fail("this row has more cells than the header. Put quotes around a name that holds the separator.");
  Compound compound;
  compound.name = columns.name ? table.cell(*columns.name) : "";
  compound.kind = value_in(table, columns.kind);
  compound.sequence = value_in(table, columns.sequence);
  read_mass(table, columns, compound);
  if (const std::string_view ion = value_in(table, columns.ion); !ion.empty()) {
    compound.ion = parse_ion(ion);
    if (!compound.ion)
      table.fail(
          io::concat(io::excerpt(ion), " is not an ion. Write one such as [M+H]+, [2M+Na]+ or [M-H]-."));
  }
  if (compound.name.empty())
    compound.name = compound.sequence.empty() ? value_in(table, columns.formula) : compound.sequence;
  if (compound.name.empty())
    compound.name = io::concat(compound.is_mz ? "m/z " : "mass ", compound.mass);
  return compound;
}

}  // namespace

std::vector<Compound> read_compounds(const std::filesystem::path& path, io::Log& log) {
  io::require_input(path);
  io::TableReader table(path);
  if (!table.find_header([&] { return CompoundColumns(table).give_a_mass(); }))
    throw io::Error(
        io::ErrorKind::Parse, path,
        "no column is headed mz, formula, mass or sequence. Add a header row; 'mz' is the m/z of an "
        "ion, and 'mass' is a neutral monoisotopic mass.");
  const CompoundColumns columns(table);
  if (!columns.mz && !columns.formula && !columns.ion && columns.mass &&
      columns.mass == table.find_cell({"mass", "mass (Da)"}))
    log.warn("ambiguous_mass", "In " + path.filename().string() +
                                   ", 'mass' was read as a neutral mass. Head the column 'mz' if it holds "
                                   "the m/z of ions, or 'neutral_mass' to confirm.");
  std::vector<Compound> compounds;
  while (table.next()) {
    if (io::is_summary_word(table.cell(0)) || io::is_summary_word(value_in(table, columns.name)))
      log.note(io::concat("Line ", table.line(), " of ", path.filename().string(),
                          " sums up the others, and was left out."));
    else
      compounds.push_back(read_compound(table, columns));
  }
  table.require_clear_decimal_mark();
  table.report_doubts(log);
  table.report_other_sheets(log);
  if (compounds.empty())
    throw io::Error(io::ErrorKind::Empty, path, "the table has a header but no rows. Add the compounds.");
  return compounds;
}

std::vector<Compound> built_in_contaminants() {
  std::vector<Compound> compounds;
  std::istringstream rows(kBuiltInContaminants);
  for (std::string row; std::getline(rows, row);) {
    if (row.starts_with('#') || row.starts_with("name\t"))
      continue;
    std::istringstream row_cells(row);
    std::array<std::string, 5> cells;
    for (std::string& cell : cells)
      std::getline(row_cells, cell, '\t');
    const auto& [name, kind, sequence, formula, ion] = cells;
    const auto mass = formula.empty() ? peptide_mass(sequence) : formula_mass(formula);
    if (!mass)
      throw std::logic_error("a built-in contaminant has no mass: " + row);
    compounds.push_back({name, kind, sequence, *mass, false, parse_ion(ion)});
  }
  return compounds;
}

}  // namespace multipfa::annotate
