// Labels for the rows of a matrix.

#include "multipfa/labels/named_rows.h"

#include <algorithm>
#include <map>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/header.h"

namespace multipfa::labels {
namespace {

using RowsByName = std::multimap<std::string, std::size_t>;

/// The column that holds the most names of rows or, in a later table, of their units.
std::size_t key_column(io::TableReader& table, std::size_t columns, const RowsByName& rows) {
  std::vector<std::size_t> matches(columns);
  while (table.next()) {
    for (std::size_t column = 0; column < columns; ++column)
      matches[column] += rows.contains(io::folded(table.cell(column))) ? 1 : 0;
  }
  const auto best = std::ranges::max_element(matches);
  if (*best == 0)
    throw io::Error(io::ErrorKind::Incompatible, table.path(),
                    "no column holds the names of the matrix's rows, such as " +
                        io::excerpt(rows.begin()->first) + ". Add one.");
  return static_cast<std::size_t>(best - matches.begin());
}

bool find_row_label_header(io::TableReader& table, const LabelOptions& options) {
  const auto is_named = [&](std::string_view cell) {
    const auto same = [&](const std::string& name) { return io::folded(cell) == io::folded(name); };
    return !cell.empty() && (same(options.class_column) || same(options.unit_column) ||
                             std::ranges::any_of(options.covariates, same));
  };
  const auto is_header = [&] {
    return table.cells().size() > 1 && std::ranges::any_of(table.cells(), [&](std::string_view cell) {
             return Header::is_among(cell, Header::class_headings()) ||
                    Header::is_among(cell, Header::unit_headings()) || Header::is_likely_class(cell) ||
                    is_named(cell);
           });
  };
  return table.find_header(is_header);
}

/// Moves to the header on the first sheet that has one, and returns that sheet.
std::size_t open_row_labels(io::TableReader& table, const LabelOptions& options) {
  std::size_t sheet = 0;
  while (!find_row_label_header(table, options)) {
    if (++sheet >= table.sheets().size())
      throw io::Error(io::ErrorKind::Parse, table.path(),
                      "labels for a matrix need a header, with the names of its rows and 'class' or 'unit'. "
                      "Name a column with another heading in `class_column`.");
    table.open_sheet(sheet);
  }
  return sheet;
}

class RowLabeller {
 public:
  RowLabeller(std::vector<Group> rows, std::set<std::string> own_columns, const LabelOptions& options)
      : rows_(std::move(rows)), given_(rows_.size()), options_(options), found_(std::move(own_columns)) {
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      names_.emplace(io::folded(rows_[row].unit), row);
      given_[row].covariates.resize(options.covariates.size());
    }
  }

  void read(const std::filesystem::path& path, io::Log& log) {
    io::TableReader table(path);
    const std::size_t sheet = open_row_labels(table, options_);
    Header header(path, {table.cells().begin(), table.cells().end()});
    const std::size_t key = header.take(key_column(table, header.names().size(), names_));
    const auto take = [&](const std::string& name, const std::vector<Headings>& usual,
                          std::string_view option) {
      const MaybeColumn column = name.empty() ? header.take_usual(usual, option) : header.take_named(name);
      found_.insert(column ? name : "");
      return column;
    };
    const MaybeColumn class_name = take(options_.class_column, Header::class_headings(), "`class_column`");
    const MaybeColumn unit = take(options_.unit_column, Header::unit_headings(), "`unit_column`");
    std::vector<MaybeColumn> covariates;
    covariates.reserve(options_.covariates.size());
    for (const std::string& name : options_.covariates)
      covariates.push_back(name.empty() ? MaybeColumn() : header.take_named(name));
    MaybeColumn likely;
    if (!class_name && options_.class_column.empty() && options_.event_column.empty())
      likely = header.take_likely_class();
    table.rewind();
    find_row_label_header(table, options_);
    std::size_t unmatched = 0;
    while (table.next()) {
      header.require_fit(table);
      const auto [first, last] = names_.equal_range(io::folded(table.cell(key)));
      unmatched += first == last ? 1 : 0;
      for (auto entry = first; entry != last; ++entry) {
        Group& row = given_[entry->second];
        fill(row.class_name, class_name ? table.cell(*class_name) : "", table);
        fill(row.unit, unit ? table.cell(*unit) : "", table);
        if (likely && !io::is_missing(table.cell(*likely)))
          likely_classes_[entry->second].emplace(table.cell(*likely));
        for (std::size_t i = 0; i < covariates.size(); ++i) {
          if (const MaybeColumn& column = covariates[i])
            fill(row.covariates[i], covariate_text(table, *column), table, kOneValueEach);
        }
      }
    }
    if (likely)
      likely_columns_.push_back(io::excerpt(header.names()[*likely]) + " in " + path.filename().string());
    for (std::size_t row = 0; unit && row < rows_.size(); ++row)
      names_.emplace(io::folded(given_[row].unit), row);
    names_.erase("");
    log.tally("unmatched_label_rows", "Some labels name no row of the matrix.", path, unmatched);
    table.report_doubts(log);
    table.report_other_sheets(log, {sheet});
  }

  std::vector<Group> finish(io::Log& log) {
    for (const auto& [name, option] :
         {std::pair{options_.class_column, "`class_column`"}, {options_.unit_column, "`unit_column`"}}) {
      if (!name.empty() && !found_.contains(name))
        throw io::Error(io::ErrorKind::IllegalParameter, io::concat(option, " names ", io::excerpt(name),
                                                                    ", but no label table has that column."));
    }
    const auto has_class = [](const Group& row) { return !row.class_name.empty(); };
    if (std::ranges::none_of(given_, has_class) && std::ranges::none_of(rows_, has_class))
      take_likely_classes(log);
    const bool has_classes = std::ranges::any_of(given_, has_class);
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      Group& given = given_[row];
      given.unit = given.unit.empty() ? rows_[row].unit : given.unit;
      given.class_name = has_classes ? given.class_name : rows_[row].class_name;
      for (std::size_t i = 0; i < given.covariates.size(); ++i)
        given.covariates[i] = given.covariates[i].empty() ? rows_[row].covariates[i] : given.covariates[i];
    }
    return std::move(given_);
  }

 private:
  /// Only where one column offers itself, and gives each row one value.
  void take_likely_classes(io::Log& log) {
    if (likely_columns_.size() != 1 ||
        std::ranges::any_of(likely_classes_, [](const auto& row) { return row.second.size() > 1; }))
      return;
    for (const auto& [row, classes] : likely_classes_)
      given_[row].class_name = *classes.begin();
    log.note("The column " + likely_columns_.front() + " gives the class.");
  }

  static constexpr const char* kOneValueEach =
      "A row of a matrix is an average, and has one value. To choose among its spectra, run from the spectra "
      "or "
      "a pixel store.";

  static void fill(std::string& known, std::string_view value, const io::TableReader& table,
                   const char* advice = "Correct one.") {
    if (io::is_missing(value))
      return;
    if (!known.empty() && io::folded(known) != io::folded(value))
      table.fail(io::concat("the labels contradict each other: ", io::excerpt(value), " here and ",
                            io::excerpt(known), " elsewhere. ", advice),
                 io::ErrorKind::Incompatible);
    known = value;
  }

  std::vector<Group> rows_;
  std::vector<Group> given_;
  const LabelOptions& options_;
  RowsByName names_;
  std::set<std::string> found_;
  /// Columns that give the class if nothing else does, and their values for each row.
  std::vector<std::string> likely_columns_;
  std::map<std::size_t, std::set<std::string>> likely_classes_;
};

}  // namespace

std::vector<Group> label_rows(std::vector<Group> rows, const std::vector<std::filesystem::path>& paths,
                              const LabelOptions& options, io::Log& log) {
  return label_rows_with_columns(std::move(rows), {}, paths, options, log);
}

std::vector<Group> label_rows_with_columns(std::vector<Group> rows, std::set<std::string> own_columns,
                                           const std::vector<std::filesystem::path>& paths,
                                           const LabelOptions& options, io::Log& log) {
  RowLabeller labeller(std::move(rows), std::move(own_columns), options);
  for (const std::filesystem::path& path : paths)
    labeller.read(path, log);
  return labeller.finish(log);
}

}  // namespace multipfa::labels
