#include <algorithm>

#include "multipfa/io/error.h"
#include "multipfa/io/line_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/io/workbook.h"
#include "multipfa/labels/names.h"
#include "multipfa/labels/selection.h"
#include "read/json_text.h"
#include "read/readers.h"

namespace multipfa::labels {
namespace {

enum class Form { Table, SpotList, RoiXml, GeoJson };

Form detect_form(const std::filesystem::path& path) {
  if (is_packed_json(path))
    return Form::GeoJson;
  if (io::is_workbook(path))
    return Form::Table;
  io::LineReader lines(path);
  while (const auto line = lines.next()) {
    const std::string_view text = io::trimmed(*line);
    if (text.empty() || text.front() == '#')
      continue;
    if (text.front() == '<')
      return Form::RoiXml;
    if (starts_like_json(text))
      return Form::GeoJson;
    return is_spot_list_row(text) ? Form::SpotList : Form::Table;
  }
  return Form::Table;
}

void check_named_columns(const Reading& reading) {
  const auto check = [&](const std::string& name, std::string_view option) {
    if (!name.empty() && !reading.found_columns.contains(name))
      throw io::Error(io::ErrorKind::IllegalParameter,
                      io::concat(option, " names ", io::excerpt(name), ", but no label table has that column",
                                 reading.headings.empty() ? "" : ": ", reading.headings, '.'));
  };
  check(reading.options.class_column, "`class_column`");
  check(reading.options.unit_column, "`unit_column`");
  for (std::size_t column = 0; column < reading.options.covariates.size(); ++column)
    check(reading.options.covariates[column], option_of_column(reading.options, column));
}

void unify_label_spellings(LabelPool& pool, const LabelOptions& options, io::Log& log) {
  const auto unify = [&](const auto& field, const std::string& what) {
    std::vector<NameUse> uses;
    for (std::size_t label = 0; label < pool.labels.size(); ++label)
      uses.push_back({&field(pool.labels[label]), pool.uses[label]});
    unify_spellings(uses, what, log);
  };
  unify([](Label& label) -> std::string& { return label.class_name; }, "classes");
  unify([](Label& label) -> std::string& { return label.tissue; }, "classes");
  unify([](Label& label) -> std::string& { return label.unit; }, "units");
  unify([](Label& label) -> std::string& { return label.region; }, "regions");
  for (Label& label : pool.labels)
    label.covariates.resize(options.covariates.size());
  for (std::size_t column = 0; column < options.covariates.size(); ++column)
    unify([&](Label& label) -> std::string& { return label.covariates[column]; },
          "values of " + io::excerpt(options.covariates[column]));
}

bool any_label_has(const LabelPool& pool, std::string Label::*field) {
  return std::any_of(pool.labels.begin(), pool.labels.end(),
                     [&](const Label& label) { return !(label.*field).empty(); });
}

bool outlines_regions(const LabelSet& set) {
  return any_label_has(set.pool, &Label::region) ||
         std::any_of(set.sheets.begin(), set.sheets.end(),
                     [](const Sheet& sheet) { return !sheet.spots.empty(); });
}

void check_class_source(LabelSet& set, const Reading& reading) {
  std::map<std::string_view, ClassSource> sources;
  for (const Label& label : set.pool.labels) {
    if (!label.class_name.empty() &&
        sources.try_emplace(label.class_name, label.source).first->second != label.source)
      set.sources_share_classes = true;
  }
  if (!sources.empty() || !set.options.event_column.empty()) {
    Selection selection(set.options);
    for (const Label& label : set.pool.labels)
      selection.survey({label.unit, label.class_name, label.covariates}, label.tissue);
    selection.check_names(reading.log);
    return;
  }
  set.has_only_units =
      !set.options.needs_classes && set.options.exclude.empty() && any_label_has(set.pool, &Label::unit);
  if (set.has_only_units)
    return;
  if (!outlines_regions(set))
    throw io::Error(io::ErrorKind::Parse,
                    "the labels give no class: " + reading.headings +
                        ". Fill in a column 'class', or name another with `class_column`.");
  set.regions_are_classes = true;
  reading.log.warn(
      "regions_as_classes",
      "The labels have regions but no classes, so each region's name was taken as its class. To "
      "group regions, add a table with the columns 'region', 'class' and 'unit' to `label_paths`.");
}

}  // namespace

std::shared_ptr<const LabelSet> read_labels(const std::vector<std::filesystem::path>& paths,
                                            const LabelOptions& options, io::Log& log) {
  if (paths.empty())
    throw io::Error(io::ErrorKind::MissingParameter, "no label file is named. Give one with `label_paths`.");
  auto set = std::make_shared<LabelSet>();
  set->options = with_condition_columns(options);
  Reading reading{set->options, set->pool, log, {}, {}, paths.size() > 1};
  std::vector<std::filesystem::path> roi_files;
  std::vector<std::filesystem::path> tables_of_units;
  for (const std::filesystem::path& path : paths) {
    const Form form = detect_form(path);
    if (form == Form::RoiXml)
      roi_files.push_back(path);
    else if (form == Form::Table && describes_units_without_class(path, set->options))
      tables_of_units.push_back(path);
    else if (form == Form::Table)
      std::ranges::move(read_label_table(path, reading), std::back_inserter(set->sheets));
    else if (form == Form::GeoJson)
      std::ranges::move(read_geojson(path, reading), std::back_inserter(set->sheets));
    else
      set->sheets.push_back(read_spot_list(path, reading));
  }
  const bool lacks_regions =
      !outlines_regions(*set) && std::any_of(set->sheets.begin(), set->sheets.end(),
                                             [](const Sheet& sheet) { return sheet.keyed_by_region; });
  for (const std::filesystem::path& path : roi_files)
    set->sheets.push_back(read_roi_xml(path, lacks_regions, reading));
  for (const std::filesystem::path& path : tables_of_units) {
    reading.has_classes = any_label_has(set->pool, &Label::class_name);
    std::ranges::move(read_label_table(path, reading), std::back_inserter(set->sheets));
  }
  for (const Sheet& sheet : set->sheets) {
    if (sheet.rows.empty() && sheet.spots.empty() && sheet.shapes.empty())
      throw io::Error(io::ErrorKind::Empty, sheet.path,
                      "the file labels nothing. Fill it in or export it again.");
    if (sheet.keyed_by_region && !outlines_regions(*set))
      throw io::Error(
          io::ErrorKind::Incompatible, sheet.path,
          "the table describes regions, but nothing says where they lie. Add the spot list or the "
          "region export to `label_paths`, or rename the column 'region'.");
  }
  if (std::ranges::all_of(set->sheets, &Sheet::keyed_by_unit))
    throw io::Error(io::ErrorKind::Parse, paths.front(),
                    "no column says which spectra a row is about. Add 'file', 'spectrum', or 'x' and 'y', or "
                    "a second table that "
                    "gives these their unit. A feature matrix belongs in `matrix_paths`.");
  check_named_columns(reading);
  unify_label_spellings(set->pool, set->options, log);
  check_class_source(*set, reading);
  return set;
}

}  // namespace multipfa::labels
