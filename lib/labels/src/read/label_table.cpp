#include <algorithm>
#include <cmath>
#include <limits>
#include <unordered_map>

#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/names.h"
#include "read/grouping_column.h"
#include "read/readers.h"
#include "read/table_layout.h"

namespace multipfa::labels {
namespace {

bool is_reserved_in_sdrf(std::string_view value) {
  const std::string key = io::folded(value);
  return key == "notavailable" || key == "notapplicable" || key == "anonymized" || key == "pooled";
}

/// Tells whether the classes are the segments under other names.
class SegmentClasses {
 public:
  void add(std::string_view segment, const Label& label) {
    if (segment.empty() || label.class_name.empty() || has_two_classes_)
      return;
    const auto differs = [&](auto& class_of, std::string_view key) {
      return class_of.try_emplace(std::string(key), label.class_name).first->second != label.class_name;
    };
    has_two_classes_ = differs(of_segment_, segment);
    parts_a_unit_ = differs(of_unit_, label.unit) || parts_a_unit_;
  }

  /// Classes of whole units come from elsewhere, however well the segments match them.
  bool are_the_classes() const { return parts_a_unit_ && !has_two_classes_; }

 private:
  std::unordered_map<std::string, std::string> of_segment_;
  std::unordered_map<std::string, std::string> of_unit_;
  bool has_two_classes_ = false;
  bool parts_a_unit_ = false;
};

/// Turns the rows of a table into those of a sheet.
class SheetBuilder {
 public:
  SheetBuilder(io::TableReader& table, Reading& reading) : table_(table), reading_(reading) {
    sheet_.path = table.path();
  }

  void read_table(TableLayout& layout) {
    ValueColumns values = choose_value_columns(layout, table_.path(), reading_);
    adopt_grouping_column(layout, values);
    note_columns(layout, values, table_.path(), reading_.log);
    sheet_.keyed_by_unit = !layout.keys.names_anything();
    sheet_.samples_as_files = layout.keys.samples_as_files;
    sheet_.runs_as_files = layout.keys.runs_as_files;
    sheet_.on_raster = layout.keys.spot_name.has_value();
    key_file_ = layout.keys.file;
    sheet_.has_z = layout.keys.z.has_value();
    sheet_.keyed_by_region = layout.keys.region.has_value();
    for (bool has_row = layout.on_first_row || table_.next(); has_row; has_row = table_.next()) {
      if (layout.header.is_repeated_by(table_))
        continue;
      layout.header.require_fit(table_);
      if (sheet_.keyed_by_unit)
        sheet_.rows.push_back({{}, kNone, read_label(values), line()});
      else if (layout.keys.spot_index)
        add_spot(layout.keys, read_label(values));
      else
        add_row(layout.keys, read_label(values));
    }
    if (values.segment && (values.segment == values.class_name || segments_.are_the_classes()))
      sheet_.segments_as = values.source;
  }

  /// Reads an OpenMS design of files and then samples. False, with nothing read, if no second table follows.
  bool read_two_tables(const TableLayout& files) {
    const MaybeColumn sample = files.header.find_named("Sample");
    const MaybeColumn key = sample ? sample : files.header.find_named("Fraction_Group");
    if (!key || !files.keys.file)
      return false;
    std::multimap<std::string, std::string> files_of_sample;
    while (table_.next() && (!table_.find_cell({"Sample"}) || files.header.is_repeated_by(table_))) {
      if (!files.header.is_repeated_by(table_))
        files_of_sample.emplace(table_.cell(*key), table_.cell(*files.keys.file));
    }
    const MaybeColumn sample_key = table_.find_cell({"Sample"});
    if (!sample_key)
      return false;
    TableLayout samples{Header(table_.path(), {table_.cells().begin(), table_.cells().end()}), files.keys,
                        false};
    const ValueColumns values = choose_value_columns(samples, table_.path(), reading_);
    note_columns(samples, values, table_.path(), reading_.log);
    std::set<std::string> described;
    while (table_.next()) {
      samples.header.require_fit(table_);
      const std::string name(table_.cell(*sample_key));
      if (!described.insert(name).second)
        table_.fail("the sample " + io::excerpt(name) + " has a second row. Remove one.");
      const auto [first, last] = files_of_sample.equal_range(name);
      for (auto file = first; file != last; ++file)
        sheet_.rows.push_back({{}, file_number(file->second), read_label(values), line()});
    }
    return true;
  }

  Sheet finish() {
    table_.require_clear_decimal_mark();
    table_.report_doubts(reading_.log);
    return std::move(sheet_);
  }

 private:
  void adopt_grouping_column(TableLayout& layout, ValueColumns& values) {
    const bool rows_are_pixels = layout.keys.x || layout.keys.spot_name;
    if (values.unit_is_settled || !values.class_name || layout.header.free_columns().empty() ||
        !layout.keys.names_anything() || reading_.options.pixels_as_units ||
        !reading_.options.unit_column.empty() || (rows_are_pixels && !values.unit))
      return;
    const MaybeColumn column = find_grouping_column(table_, layout, values, reading_.options);
    table_.rewind();
    find_layout(table_, reading_.options);
    if (!column)
      return;
    values.unit = layout.header.take(*column);
    reading_.log.warn(
        "unit_guessed",
        "The column " + layout.header.listed({*column}) +
            " groups the spectra within each class, so it was taken for the unit. Otherwise replicates would "
            "count as separate patients. Confirm it, or choose another, with `unit_column`.");
  }

  std::uint32_t line() const { return static_cast<std::uint32_t>(table_.line()); }

  std::string_view text(MaybeColumn column) const {
    const std::string_view cell = column ? io::trimmed(table_.cell(*column)) : "";
    return io::is_missing(cell) ? "" : cell;
  }

  std::int32_t read_label(const ValueColumns& values) {
    label_.class_name = text(values.class_name);
    label_.unit = text(values.unit);
    label_.region = text(values.region);
    label_.tissue = text(values.tissue);
    label_.segment = text(values.segment);
    label_.source = values.source;
    label_.covariates.clear();
    for (const MaybeColumn& column : values.covariates) {
      const bool is_given = column && !(values.is_sdrf && is_reserved_in_sdrf(text(column)));
      label_.covariates.push_back(is_given ? covariate_text(table_, *column) : "");
    }
    if (values.is_sdrf && is_reserved_in_sdrf(label_.class_name))
      label_.class_name.clear();
    if (values.spare_unit && (label_.unit.empty() || is_reserved_in_sdrf(label_.unit)))
      label_.unit = text(values.spare_unit);
    if (values.is_sdrf && is_reserved_in_sdrf(label_.unit))
      label_.unit.clear();
    // MultiPFALabels names a region so where it does not know the patient, which another table may tell.
    // Among several slides, the region itself has the file's name.
    const std::string_view after_file =
        std::string_view(label_.unit)
            .substr(label_.unit.starts_with(text(key_file_)) ? text(key_file_).size() : label_.unit.size());
    const bool stands_in = !label_.region.empty() && after_file.starts_with(':') &&
                           (after_file.substr(1) == label_.region || label_.unit == label_.region);
    if (stands_in)
      label_.unit.clear();
    else if (values.unit && label_.unit.empty() && !label_.class_name.empty() &&
             !reading_.options.pixels_as_units && !is_excluded(label_.class_name, reading_.options.exclude))
      table_.fail("the row has a class but no unit. Fill in the unit on every row.");
    // An outline that agrees with the segments was still drawn apart from them.
    if (label_.class_name != label_.tissue)
      segments_.add(text(values.segment), label_);
    return reading_.pool.add(label_);
  }

  std::int32_t whole_number(std::size_t column, std::string_view what) {
    const double value = table_.require_number(column, what);
    if (value != std::round(value) || std::abs(value) > std::numeric_limits<std::int32_t>::max())
      table_.fail(io::concat(what, " is ", io::excerpt(table_.cell(column)),
                             ". Give the whole numbers that the imzML has, not positions on the stage."));
    return static_cast<std::int32_t>(value);
  }

  std::int32_t file_number(std::string_view name) {
    if (!sheet_.rows.empty() && sheet_.files[sheet_.rows.back().file] == name)
      return sheet_.rows.back().file;
    const auto [entry, is_new] = file_numbers_.try_emplace(std::string(name), sheet_.files.size());
    if (is_new)
      sheet_.files.emplace_back(name);
    return entry->second;
  }

  void add_spot(const KeyColumns& keys, std::int32_t label) {
    if (keys.x && keys.y && keys.spot_index)
      sheet_.spots.push_back({{table_.require_number(*keys.x, "x"), table_.require_number(*keys.y, "y")},
                              whole_number(*keys.spot_index, "the spot index"),
                              label,
                              line()});
  }

  void add_row(const KeyColumns& keys, std::int32_t label) {
    Row row{{}, kNone, label, line()};
    if (keys.file) {
      if (text(keys.file).empty() && !keys.runs_as_files)
        table_.fail("the row names no file. Fill in the file on every row.");
      row.file = file_number(text(keys.file));
    }
    std::string_view id = text(keys.region ? keys.region : keys.spectrum);
    if (keys.x && keys.y && !(text(keys.x).empty() && text(keys.y).empty())) {
      row.pixel = {whole_number(*keys.x, "x"), whole_number(*keys.y, "y"),
                   keys.z ? whole_number(*keys.z, "z") : 1};
      row.has_pixel = true;
    } else if (keys.spot_name) {
      id = text(keys.spot_name);
      const auto spot = parse_spot_name(id);
      row.pixel = spot ? spot->pixel : row.pixel;
      row.has_pixel = spot.has_value();
    }
    if (id.size() > std::numeric_limits<std::uint16_t>::max() ||
        sheet_.ids.size() + id.size() > std::numeric_limits<std::uint32_t>::max())
      table_.fail("the id " + io::excerpt(id) + " is too long. Check that this is the right file.");
    row.id_start = static_cast<std::uint32_t>(sheet_.ids.size());
    row.id_length = static_cast<std::uint16_t>(id.size());
    sheet_.ids += id;
    check_extent(row, keys);
    sheet_.rows.push_back(row);
  }

  /// A row with empty keys labels a whole file, which is only plausible if no row labels a part of it.
  void check_extent(const Row& row, const KeyColumns& keys) {
    const bool is_whole = !row.has_pixel && row.id_length == 0;
    if (row.file != kNone && static_cast<std::size_t>(row.file) == labelled_whole_.size())
      labelled_whole_.push_back(is_whole);
    if (row.file == kNone || keys.region ? is_whole : labelled_whole_[row.file] != is_whole)
      table_.fail("some rows name a spectrum, pixel or region and others do not. Fill in the empty cells.");
  }

  io::TableReader& table_;
  Reading& reading_;
  Sheet sheet_;
  Label label_;
  SegmentClasses segments_;
  MaybeColumn key_file_;
  std::unordered_map<std::string, std::int32_t> file_numbers_;
  std::vector<bool> labelled_whole_;
};

/// The usual headings of the open sheet; none where it holds no labels.
std::vector<std::string> label_headings(io::TableReader& table, const LabelOptions& options,
                                        bool units_suffice) {
  std::vector<std::string> names;
  try {
    if (const TableLayout layout = find_layout(table, options);
        !layout.on_first_row && (units_suffice || !layout.has_only_units))
      names = layout.header.names();
  } catch (const io::Error& error) {
    if (error.kind() != io::ErrorKind::Parse)
      throw;
  }
  table.rewind();
  return names;
}

/// The first sheet with the headings of labels and all that have the same, or else the first.
std::vector<std::size_t> label_sheets(io::TableReader& table, const LabelOptions& options) {
  std::vector<std::size_t> sheets;
  std::vector<std::string> first;
  const std::size_t count = table.sheets().size();
  for (const bool units_suffice : {false, true}) {
    const bool is_needed = count > 1 && sheets.empty();
    for (std::size_t sheet = 0; is_needed && sheet < count; ++sheet) {
      table.open_sheet(sheet);
      const std::vector<std::string> names = label_headings(table, options, units_suffice);
      first = first.empty() ? names : first;
      if (!names.empty() && names == first)
        sheets.push_back(sheet);
    }
  }
  return sheets.empty() ? std::vector<std::size_t>{0} : sheets;
}

Sheet read_open_sheet(io::TableReader& table, Reading& reading) {
  SheetBuilder builder(table, reading);
  TableLayout layout = find_layout(table, reading.options);
  if (layout.header.find_named("Spectra_Filepath")) {
    if (builder.read_two_tables(layout))
      return builder.finish();
    table.rewind();
    layout = find_layout(table, reading.options);
  }
  builder.read_table(layout);
  return builder.finish();
}

}  // namespace

bool describes_units_without_class(const std::filesystem::path& path, const LabelOptions& options) {
  io::TableReader table(path);
  table.open_sheet(label_sheets(table, options).front());
  const TableLayout layout = find_layout(table, options);
  return !layout.keys.names_anything() && options.class_column.empty() &&
         std::ranges::none_of(layout.header.names(), [](const std::string& name) {
           return Header::is_among(name, Header::class_headings());
         });
}

std::vector<Sheet> read_label_table(const std::filesystem::path& path, Reading& reading) {
  io::TableReader table(path);
  const std::vector<std::size_t> numbers = label_sheets(table, reading.options);
  std::vector<Sheet> sheets;
  for (const std::size_t number : numbers) {
    table.open_sheet(number);
    if (Sheet sheet = read_open_sheet(table, reading);
        sheets.empty() || !sheet.rows.empty() || !sheet.spots.empty())
      sheets.push_back(std::move(sheet));
  }
  table.report_other_sheets(reading.log, numbers);
  return sheets;
}

}  // namespace multipfa::labels
