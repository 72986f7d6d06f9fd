#include "multipfa/features/mass_list.h"

#include <algorithm>
#include <tuple>

#include "multipfa/io/limits.h"
#include "multipfa/io/table_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

struct MassColumns {
  std::size_t mz = 0;
  std::optional<std::size_t> width;
  std::optional<std::size_t> name;
  /// Turns the width column into half a width.
  double width_factor = 1;
  bool width_in_ppm = false;
  /// The number of headings; 0 without a header.
  std::size_t count = 0;
};

std::optional<std::size_t> find_mz_column(const io::TableReader& table) {
  const auto mz =
      table.find_cell({"m/z", "mz", "m.z", "m_z", "m/z value", "mz value", "m/z (Da)", "mz (Da)"});
  return mz ? mz : table.find_cell({"mass", "masses", "mass (Da)", "centroid"});
}

MassColumns columns_from_header(const io::TableReader& table, std::size_t mz, io::Log& log) {
  MassColumns columns{mz, {},    table.find_cell({"name", "compound", "annotation", "label"}),
                      1,  false, table.cells().size()};
  std::vector<std::string> unused;
  for (std::size_t column = 0; column < table.cells().size(); ++column) {
    const std::string key = io::folded(table.cell(column));
    const auto holds = [&](std::string_view word) { return key.find(word) != std::string::npos; };
    const bool is_width = key.starts_with("intervalwidth") || key.starts_with("width") ||
                          key.starts_with("half") || key.starts_with("tolerance");
    if (is_width && !columns.width) {
      columns.width = column;
      columns.width_in_ppm = holds("ppm");
      const bool is_half = holds("half") || holds("tolerance") || holds("+/-") || holds("\u00B1");
      columns.width_factor = (is_half ? 1 : 0.5) * (holds("mda") ? 1e-3 : 1);
      log.note(io::concat("In the mass list, ", io::excerpt(table.cell(column)), " was read as ",
                          is_half ? "half" : "all", " of a window's width, in ",
                          columns.width_in_ppm ? "ppm."
                          : holds("mda")       ? "mDa."
                                               : "Da."));
    } else if (column != mz && column != columns.name && !key.empty()) {
      unused.push_back(io::excerpt(table.cell(column)));
    }
  }
  if (!unused.empty())
    log.note("No use is made of " + io::listed(unused) + " in the mass list.");
  return columns;
}

/// Without a header, a row is an m/z and perhaps a name; a second number could be anything.
void find_first_mass(io::TableReader& table, io::Log& log) {
  std::vector<std::string> titles;
  std::size_t rows_above = 0;
  const bool found = table.find_header([&] {
    if (io::parse_number(table.cell(0)))
      return true;
    titles.push_back(io::excerpt(table.cell(0)));
    // A row that starts like a number is a damaged mass and no title.
    rows_above += table.cell(0).find_first_of("0123456789") == 0 ? 1 : 0;
    return false;
  });
  if (!found || rows_above > 0 || (table.cells().size() > 1 && io::parse_number(table.cell(1))))
    throw io::Error(
        io::ErrorKind::Parse, table.path(),
        "it is unclear where the masses are. Give one m/z on each line, or a table with the heading "
        "'mz', and if you like 'half_width' and 'name'.");
  if (!titles.empty())
    log.warn("mass_list_title", "Above the first mass in " + table.path().filename().string() + ", " +
                                    io::listed(titles) +
                                    " was taken for a title. If it stands for a mass, write it as a number.");
}

ListedMass read_listed_mass(io::TableReader& table, const MassColumns& columns) {
  ListedMass mass{table.require_number(columns.mz, "the m/z"), {}, {}};
  if (mass.mz <= 0)
    table.fail("an m/z must be above 0. Correct it.");
  if (columns.width && !io::is_missing(table.cell(*columns.width))) {
    const double width = table.require_number(*columns.width, "the width") * columns.width_factor *
                         (columns.width_in_ppm ? mass.mz * 1e-6 : 1);
    if (!(width > 0 && width < mass.mz))
      table.fail("a width must be above 0 and below its m/z. Correct it, or leave it empty.");
    mass.half_width = width;
  }
  // SCiLS does not quote a name that holds a semicolon; any other surplus cell has shifted the row.
  const std::size_t surplus =
      columns.count > 0 ? std::max(table.cells().size(), columns.count) - columns.count : 0;
  if (surplus > 0 && (!columns.name || *columns.name < std::max(columns.mz, columns.width.value_or(0)) ||
                      io::parse_number(table.cell(*columns.name))))
    table.fail("the row has more cells than the header. Put quotes around a cell that holds the separator.");
  for (std::size_t part = 0; columns.name && part <= surplus; ++part)
    (mass.name += part > 0 ? ";" : "") += table.cell(*columns.name + part);
  return mass;
}

}  // namespace

std::vector<ListedMass> read_mass_list(const std::filesystem::path& path, io::Log& log) {
  io::TableReader table(path);
  MassColumns columns{0, {}, 1};
  bool has_row = true;
  if (table.find_header([&] { return find_mz_column(table).has_value(); })) {
    columns = columns_from_header(table, find_mz_column(table).value_or(0), log);
    if (table.find_cell({"mass", "masses", "mass (Da)"}) == columns.mz)
      log.warn("ambiguous_mass", "In " + path.filename().string() +
                                     ", 'mass' was read as the m/z of ions. Head the column 'mz' to confirm; "
                                     "neutral masses must be turned into those of their ions first.");
    has_row = table.next();
  } else if (table.find_header([&] {
               return table.find_cell({"neutral mass", "neutral_mass"}).has_value();
             })) {
    table.fail("neutral masses are not where their ions are measured. Give the m/z, under the heading 'mz'.");
  } else {
    find_first_mass(table, log);
  }
  std::vector<ListedMass> masses;
  for (; has_row; has_row = table.next()) {
    if (masses.size() == io::limits::kFeatures)
      table.fail(
          io::concat("there are more masses than the limit of ", io::limits::kFeatures, ". List fewer."));
    if (io::is_summary_word(table.cell(0)) ||
        (columns.count > 0 && columns.name && io::is_summary_word(table.cell(*columns.name))))
      log.note(io::concat("Line ", table.line(), " of ", path.filename().string(),
                          " sums up the others, and was left out."));
    else
      masses.push_back(read_listed_mass(table, columns));
  }
  if (masses.empty())
    throw io::Error(io::ErrorKind::Empty, path, "the list has a header but no masses. Fill it in.");
  table.report_doubts(log);
  table.report_other_sheets(log);
  std::sort(masses.begin(), masses.end(), [](const ListedMass& a, const ListedMass& b) {
    return std::tie(a.mz, b.half_width, a.name) < std::tie(b.mz, a.half_width, b.name);
  });
  const auto repeats = std::unique(masses.begin(), masses.end(),
                                   [](const ListedMass& a, const ListedMass& b) { return a.mz == b.mz; });
  log.tally("repeated_masses", "A mass that is listed more than once was used once, with its widest window.",
            path, static_cast<std::size_t>(masses.end() - repeats));
  masses.erase(repeats, masses.end());
  return masses;
}

}  // namespace multipfa::features
