#include "read/table_layout.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "match/file_names.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/selection.h"

namespace multipfa::labels {
namespace {

/// A wider table is a matrix of features.
constexpr std::size_t kMostLabelColumns = 10'000;

std::vector<Headings> file_headings() {
  return {{"file", "spectrafilepath", "comment[datafile]"},
          {"filepath", "path", "folder", "datafile", "rawfile", "imzml", "mzml", "imzmlfile", "mzmlfile"}};
}
std::vector<Headings> spectrum_headings() {
  return {{"spectrum"}, {"native", "spectrumnative"}};
}
std::vector<Headings> region_headings() {
  return {{"region"}, {"roi"}};
}

bool has_heading(const io::TableReader& table, const std::vector<Headings>& ranks) {
  return std::ranges::any_of(table.cells(),
                             [&](std::string_view cell) { return Header::is_among(cell, ranks); });
}

bool starts_with_pixel(const io::TableReader& table) {
  const auto is_whole = [&](std::size_t column) {
    const auto value = io::parse_number(table.cell(column));
    return value && *value == std::round(*value);
  };
  return table.cells().size() >= 3 && is_whole(0) && is_whole(1);
}

bool starts_with_file(const io::TableReader& table) {
  const std::string name = io::folded(table.cell(0));
  return table.cells().size() >= 2 && name.ends_with("mzml") && file_stem(name) != name;
}

/// The number of roles that the row has a usual heading for; 0 if none of them is a key.
int count_roles(const io::TableReader& table, const LabelOptions& options) {
  if (table.cells().size() < 2 || table.cells().size() > kMostLabelColumns || starts_with_pixel(table) ||
      starts_with_file(table))
    return 0;
  const auto has_named = [&](const std::string& name) { return !name.empty() && table.find_cell({name}); };
  const bool has_class = has_heading(table, Header::class_headings()) || has_named(options.class_column);
  const bool has_unit = has_heading(table, Header::unit_headings()) || has_named(options.unit_column);
  const int keys = has_heading(table, file_headings()) + has_heading(table, spectrum_headings()) +
                   has_heading(table, region_headings()) + has_heading(table, {{"spot"}}) +
                   2 * (has_heading(table, {{"x"}}) && has_heading(table, {{"y"}}));
  return keys > 0 ? keys + has_class + has_unit
                  : has_unit && (has_class || std::ranges::any_of(options.covariates, has_named));
}

KeyColumns take_key_columns(Header& header) {
  KeyColumns keys;
  keys.file = header.take_usual(file_headings());
  keys.spectrum = header.take_usual(spectrum_headings());
  keys.x = header.take_usual({{"x"}});
  keys.y = header.take_usual({{"y"}});
  if (keys.x || keys.y) {
    keys.z = header.take_usual({{"z"}});
    keys.spot_index = header.take_usual({{"spotindex"}});
  } else if (!keys.spectrum) {
    keys.spot_name = header.take_usual({{"spot"}});
  }
  // Cardinal calls a file a run. As the only other column, it would be the class.
  const auto is_run = [](const std::string& name) { return Header::key(name) == "run"; };
  if (!keys.file && keys.x && !keys.spot_index && header.free_columns().size() > 1 &&
      std::ranges::count_if(header.names(), is_run) == 1) {
    keys.file = header.take_usual({{"run"}});
    keys.runs_as_files = true;
  }
  if (!keys.names_spectra())
    keys.region = header.take_usual(region_headings());
  return keys;
}

/// For Galaxy's tables, whose header is optional and free: x and y, or a file name, come first.
TableLayout layout_from_content(io::TableReader& table) {
  std::vector<std::string> above;
  const bool found = table.find_header([&] {
    if (starts_with_pixel(table) || starts_with_file(table))
      return true;
    above.assign(table.cells().begin(), table.cells().end());
    return false;
  });
  if (!found || table.cells().size() > kMostLabelColumns) {
    std::string start = table.next() ? " It starts with " + io::excerpt(table.cell(0)) + "." : "";
    if (table.is_sheet())
      start += " Neither the first sheet nor a later one has their headings.";
    throw io::Error(
        io::ErrorKind::Parse, table.path(),
        "this is no known form of labels." + start +
            " A label table needs a header with 'class', and with 'file', 'spectrum' or 'x' and 'y'.");
  }
  if (above.size() < table.cells().size())
    above.assign(table.cells().size(), "");
  TableLayout layout{Header(table.path(), above), {}, true};
  if (starts_with_pixel(table)) {
    layout.keys.x = layout.header.take(0);
    layout.keys.y = layout.header.take(1);
  } else {
    layout.keys.file = layout.header.take(0);
  }
  return layout;
}

/// Moves to a header such as "patient, diagnosis", unless the rows start with pixels or files.
bool find_header_of_units(io::TableReader& table) {
  const bool has_keys =
      table.find_header([&] { return starts_with_pixel(table) || starts_with_file(table); });
  table.rewind();
  return !has_keys && table.find_header([&] {
    return table.cells().size() > 1 && table.cells().size() <= kMostLabelColumns &&
           has_heading(table, Header::unit_headings());
  });
}

/// Those that MultiPFALabels adds. None of them becomes the class unless it is named.
void take_slide_columns(TableLayout& layout, ValueColumns& values) {
  Header& header = layout.header;
  if (!layout.keys.x)
    return;
  values.segment = header.find_named("segment");
  if (!values.unit || !values.region || !header.find_named("slide"))
    return;
  values.tissue = values.tissue ? values.tissue : header.take_named("outline");
  header.take_named("slide");
  header.take_named("segment");
}

}  // namespace

void note_columns(const TableLayout& layout, const ValueColumns& values, const std::filesystem::path& path,
                  io::Log& log) {
  const Header& header = layout.header;
  std::vector<std::string> roles;
  if (layout.on_first_row)
    roles.emplace_back(layout.keys.x ? "the first two columns give x and y"
                                     : "the first column gives the file");
  for (const auto& [column, role] :
       {std::pair(values.class_name, "class"), {values.unit, "unit"}, {values.region, "region"}}) {
    if (column)
      roles.push_back((roles.empty() ? "the column " : "") + header.listed({*column}) + " gives the " + role);
  }
  const std::string file = path.filename().string();
  const auto unused = header.free_columns();
  if (!roles.empty())
    log.note(io::concat("In ", file, ", ", io::listed(roles), '.',
                        unused.empty() ? "" : " No use is made of " + header.listed(unused) + '.'));
  else if (!unused.empty())
    log.note(io::concat("In ", file, ", no use is made of ", header.listed(unused), '.'));
}

TableLayout find_layout(io::TableReader& table, const LabelOptions& options) {
  // A title such as "File; study.xlsx" has one role at most, so a row with more goes first.
  const bool has_roles = table.find_header([&] { return count_roles(table, options) > 1; }) ||
                         table.find_header([&] { return count_roles(table, options) > 0; });
  if (!has_roles && !find_header_of_units(table))
    return layout_from_content(table);
  const std::size_t line = table.line();
  TableLayout layout{
      Header(table.path(), {table.cells().begin(), table.cells().end()}), {}, false, !has_roles};
  KeyColumns& keys = layout.keys = take_key_columns(layout.header);
  if (keys.x.has_value() != keys.y.has_value())
    table.fail("pixels need both an 'x' and a 'y' column. Add the missing one.");
  if (keys.file || keys.region || keys.names_spectra())
    return layout;
  // Headings such as "col, row, sample, class": only the rows can tell what the key is.
  if (table.next() && (starts_with_pixel(table) || starts_with_file(table))) {
    table.rewind();
    return layout_from_content(table);
  }
  table.rewind();
  table.find_header([&] { return table.line() == line; });
  keys.file = Header(layout.header).take_usual({{"sample"}});
  keys.samples_as_files = keys.file.has_value();
  return layout;
}

ValueColumns choose_value_columns(TableLayout& layout, const std::filesystem::path& path, Reading& reading) {
  Header& header = layout.header;
  const LabelOptions& options = reading.options;
  const auto take_named = [&](const std::string& name) {
    const MaybeColumn column = name.empty() ? MaybeColumn() : header.take_named(name);
    if (column)
      reading.found_columns.insert(name);
    return column;
  };
  reading.headings +=
      io::concat(reading.headings.empty() ? "" : "; ", path.string(), " has ", header.listed());
  ValueColumns values;
  values.is_sdrf = header.find_named("comment[data file]").has_value();
  values.class_name = take_named(options.class_column);
  values.unit = take_named(options.unit_column);
  const auto carried = std::span(options.covariates).first(named_covariates(options));
  for (const std::string& name : carried)
    values.covariates.push_back(take_named(name));
  values.source = values.class_name             ? ClassSource::NamedColumn
                  : layout.keys.names_spectra() ? ClassSource::Place
                                                : ClassSource::Whole;
  if (values.class_name)
    values.tissue = header.take_usual({{"outline"}, {"class"}});
  else
    values.class_name = header.take_usual(Header::class_headings(), "`class_column`");
  values.unit_is_settled = values.unit || values.is_sdrf || header.find_named("unit");
  if (!values.unit && values.is_sdrf) {
    values.spare_unit = header.take_usual({{"source"}});
    values.unit = header.take_usual({{"characteristics[individual]"}});
    values.unit = values.unit ? values.unit : values.spare_unit;
  } else if (!values.unit) {
    values.unit = header.take_usual(Header::unit_headings(), "`unit_column`");
  }
  const bool is_design = header.find_named("Spectra_Filepath").has_value();
  values.unit_is_settled = values.unit_is_settled || is_design;
  if (is_design && !values.unit)
    values.unit = header.take_usual({{"fractiongroup"}});
  if (is_design) {
    for (const std::string_view key : {"fractiongroup", "fraction", "label", "sample"})
      header.take_usual({{key}});
  }
  if (layout.keys.names_spectra())
    values.region = header.take_usual(region_headings());
  // A condition may be about a column that has another role too.
  for (const std::string& name : std::span(options.covariates).subspan(carried.size()))
    values.covariates.push_back(take_named(name));
  take_slide_columns(layout, values);
  const std::vector<std::size_t> unused = header.free_columns();
  const bool needs_class =
      !values.class_name && options.class_column.empty() && !values.is_sdrf && options.event_column.empty();
  if (needs_class && layout.keys.names_anything()) {
    // R numbers the rows in a first column without a heading.
    const bool has_row_names = unused.size() == 2 && unused.front() == 0 && header.names().front().empty();
    if (unused.size() == 1 || has_row_names)
      values.class_name = header.take(unused.back());
    else if (!reading.has_classes && !values.region && !layout.keys.region && !layout.keys.spot_index)
      values.class_name = header.take_likely_class();
  } else if (needs_class && !reading.has_classes) {
    values.class_name = header.take_likely_class();
  }
  if (!layout.keys.names_anything() && layout.has_only_units && !values.class_name)
    reading.log.warn(
        "unused_label_table",
        io::concat(path.filename().string(),
                   " adds nothing to the labels. Name those of its columns that matter in `covariates`."));
  if (!values.class_name && !values.unit && !values.region && !unused.empty() && !layout.keys.spot_index &&
      options.class_column.empty() && options.covariates.empty())
    throw io::Error(
        io::ErrorKind::Parse, path,
        "it is unclear which of the columns " + header.listed(unused) +
            " gives the class. Name or number it with `class_column`, and the unit with `unit_column`.");
  return values;
}

}  // namespace multipfa::labels
