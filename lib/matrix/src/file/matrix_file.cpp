#include "multipfa/matrix/matrix_file.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <tuple>

#include "heading.h"
#include "layout.h"
#include "log_values.h"
#include "merging.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/table_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/header.h"
#include "multipfa/labels/named_rows.h"
#include "multipfa/labels/selection.h"
#include "peak_notes.h"
#include "pixel_columns.h"
#include "shared_features.h"

namespace multipfa::matrix {
namespace {

/// Beyond any study, and still exact in a double.
constexpr double kMostSpectraInRow = 1e12;

struct MatrixColumns {
  std::size_t unit = 0;
  labels::MaybeColumn class_name;
  /// The usual column of classes, where another is named.
  labels::MaybeColumn tissue;
  labels::MaybeColumn spectra;
  labels::MaybeColumn normalization;
  labels::MaybeColumn aggregate;
  labels::MaybeColumn unit_kind;
  labels::MaybeColumn steps;
  labels::MaybeColumn peaks;
  std::vector<labels::MaybeColumn> covariates;
  bool has_pixels = false;
  /// In rising m/z.
  std::vector<std::size_t> features;
};

bool needs_classes(const labels::LabelOptions& options) {
  return options.needs_classes && options.event_column.empty();
}

/// 1,025 is not m/z 1.025, unless other headings show a decimal comma. Then neither reading is safe.
void settle_thousands(const io::TableReader& table, const labels::Header& header,
                      std::vector<std::pair<Window, std::size_t>>& found) {
  const auto heading = [&](const auto& feature) { return without_name(header.names()[feature.second]); };
  const auto has_group_after = [&](const auto& feature, char mark) {
    const std::string_view name = heading(feature);
    const std::size_t at = name.rfind(mark);
    return std::isnan(feature.first.low) && feature.first.mz >= 1 && feature.first.mz < kLightestIon &&
           at != std::string::npos &&
           std::min(name.find_first_not_of("0123456789", at + 1), name.size()) == at + 4;
  };
  const auto any = [&](const auto& holds) { return std::ranges::any_of(found, holds); };
  const bool decimal_commas = any([&](const auto& feature) {
    return heading(feature).find(',') != std::string::npos &&
           heading(feature).find('.') == std::string::npos && !has_group_after(feature, ',');
  });
  const bool only_whole =
      any([](const auto& feature) { return feature.first.mz >= 100; }) && !any([&](const auto& feature) {
        return feature.first.mz != std::round(feature.first.mz) && !has_group_after(feature, '.');
      });
  for (auto& feature : found) {
    if ((has_group_after(feature, ',') && decimal_commas) ||
        (has_group_after(feature, '.') && (decimal_commas || only_whole)))
      table.fail("it is unclear whether the mark in the heading " + io::excerpt(heading(feature)) +
                 " stands for decimals or for thousands. Write the m/z values with a decimal point and no "
                 "thousands separator.");
    if (has_group_after(feature, ','))
      feature.first.mz = std::round(1000 * feature.first.mz);
  }
}

/// Ion mobility gives isomers a feature each. The results must tell them apart.
void name_shared_masses(std::vector<Window>& windows, const std::filesystem::path& path, io::Log& log) {
  std::size_t sharing = 0;
  for (auto first = windows.begin(), last = first; first != windows.end(); first = last) {
    last = std::find_if(first, windows.end(), [&](const Window& window) { return window.mz != first->mz; });
    sharing += last - first > 1 ? last - first : 0;
    if (std::ranges::adjacent_find(first, last, {}, &Window::name) == last &&
        (last - first == 1 || !first->name.empty()))
      continue;
    for (auto window = first; window != last; ++window)
      window->name = io::on_one_line(io::concat(window->name, " isomer ", window - first + 1));
  }
  if (sharing > 0)
    log.note(io::concat(sharing, " features of ", path.filename().string(),
                        " share their m/z with another. Each is tested on its own, and has its own name."));
}

/// Takes every free column with an m/z for its heading.
void take_feature_columns(const io::TableReader& table, labels::Header& header, MatrixColumns& columns,
                          std::vector<Window>& windows) {
  std::vector<std::pair<Window, std::size_t>> found;
  for (const std::size_t column : header.free_columns()) {
    if (const auto window = parse_window_heading(header.names()[column]))
      found.emplace_back(*window, header.take(column));
  }
  settle_thousands(table, header, found);
  if (found.empty() || found.size() > io::limits::kFeatures)
    table.fail(io::concat("there are ", found.size(), " features, and a matrix needs from 1 to the limit of ",
                          io::limits::kFeatures, ". Check the header."));
  std::stable_sort(found.begin(), found.end(), [](const auto& a, const auto& b) {
    return std::tie(a.first.mz, a.first.name) < std::tie(b.first.mz, b.first.name);
  });
  for (const auto& [window, column] : found) {
    if (!windows.empty() && windows.back().mz == window.mz &&
        !(std::isnan(window.low) && std::isnan(windows.back().low)))
      table.fail(io::concat("the columns ", columns.features.back() + 1, " and ", column + 1,
                            " are windows with the same m/z, ", window.mz, ". Remove one."));
    windows.push_back(window);
    columns.features.push_back(column);
  }
}

MatrixColumns choose_matrix_columns(const io::TableReader& table, labels::Header& header,
                                    const labels::LabelOptions& options, bool has_labels, MatrixPart& part,
                                    io::Log& log) {
  const auto named = [&](const std::string& name, std::string_view option, bool is_class) {
    if (name.empty())
      return labels::MaybeColumn();
    if (!has_labels)
      return labels::MaybeColumn(header.require_named(name, option));
    // Beside labels, a number counts their columns, and the rows keep the names by which they are labelled.
    if (io::parse_number(name) || !header.find_named(name) ||
        (!is_class && !labels::Header::is_among(name, labels::Header::unit_headings())))
      return labels::MaybeColumn();
    part.named_columns.insert(name);
    return header.take_named(name);
  };
  MatrixColumns columns;
  labels::MaybeColumn class_name = named(options.class_column, "`class_column`", true);
  labels::MaybeColumn unit = named(options.unit_column, "`unit_column`", false);
  // Only a matrix of segments has this column.
  const bool has_segments = header.take_usual({{"classkind"}}).has_value();
  part.classes_are_segments =
      class_name ? labels::Header::key(header.names()[*class_name]) == "segment" : has_segments;
  labels::Header as_given = header;
  for (std::size_t i = 0; i < options.covariates.size(); ++i) {
    const std::string& name = options.covariates[i];
    const bool means_class = has_segments && io::folded(name) == "segment" && !header.find_named(name);
    columns.covariates.push_back(means_class    ? header.find_named("class")
                                 : name.empty() ? labels::MaybeColumn()
                                 : has_labels
                                     ? header.find_named(name)
                                     : as_given.require_named(name, labels::option_of_column(options, i)));
    // A condition may be about the column of units or classes, which keeps its role.
    const labels::MaybeColumn& column = columns.covariates.back();
    const bool keeps_role =
        means_class || (i >= labels::named_covariates(options) &&
                        (labels::Header::is_among(name, labels::Header::unit_headings()) ||
                         labels::Header::is_among(name, matrix_class_headings())));
    if (column && !keeps_role)
      header.take(*column);
  }
  take_feature_columns(table, header, columns, part.windows);
  name_shared_masses(part.windows, table.path(), log);
  if (class_name)
    columns.tissue = header.take_usual({{"class"}});
  else
    class_name = header.take_usual(matrix_class_headings(), "`class_column`");
  std::vector<labels::Headings> unit_ranks = labels::Header::unit_headings();
  unit_ranks.insert(
      unit_ranks.end(),
      {{"id", "name"}, {"file"}, {"spectrum"}, {"mz", "m/z", "mass", "feature", "peak", "samples"}});
  if (!unit)
    unit = header.take_usual(unit_ranks, "`unit_column`");
  // R and pandas write the names of the rows first, under no heading.
  if (!unit && header.names().front().empty())
    unit = header.take(0);
  columns.has_pixels = header.find_named("x") && header.find_named("y");
  if (!unit && columns.has_pixels)
    table.fail(
        "the rows are pixels, which are not independent. Add a column 'unit' that says whose each pixel is.",
        io::ErrorKind::Incompatible);
  if (const auto unused = header.free_columns();
      !unit && has_labels && !unused.empty() && unused.front() == 0)
    unit = header.take(0);
  if (!unit || (!class_name && !has_labels && needs_classes(options)))
    table.fail(
        "a matrix needs the columns 'unit' and 'class'. Name others with `unit_column` and `class_column`.");
  columns.unit = *unit;
  columns.class_name = class_name;
  columns.spectra = header.take_usual({{"spectra"}});
  columns.normalization = header.take_usual({{"normalization", "normalisation"}});
  columns.aggregate = header.take_usual({{"aggregate"}});
  columns.unit_kind = header.take_usual({{"unitkind"}});
  columns.steps = header.take_usual({{"steps"}});
  columns.peaks = header.take_usual({{"peaknotes"}});
  if (const auto unused = header.free_columns(); !unused.empty()) {
    const std::string text = "No use is made of the matrix columns " + header.listed(unused) +
                             ", which have no m/z for a heading and are not in `covariates`.";
    if (unused.back() > *std::min_element(columns.features.begin(), columns.features.end()))
      log.warn("unused_matrix_columns", text);
    else
      log.note(text);
  }
  return columns;
}

RowMaking read_making(const io::TableReader& table, const MatrixColumns& columns) {
  const auto text = [&](labels::MaybeColumn column) {
    return column && !io::is_missing(table.cell(*column)) ? std::string(table.cell(*column)) : "";
  };
  RowMaking making{text(columns.normalization), io::folded(text(columns.aggregate)) == "median",
                   io::folded(text(columns.unit_kind)) == "pixel", text(columns.steps), text(columns.peaks)};
  for (char& letter : making.normalization)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return making;
}

/// A failed formula is a fault, not a value that was not detected.
bool is_gap(std::string_view cell) {
  return io::is_missing(cell) && !cell.ends_with('!') && !cell.ends_with('?');
}

MatrixRow read_matrix_row(io::TableReader& table, const labels::Header& header,
                          const MatrixColumns& columns) {
  header.require_fit(table);
  MatrixRow row;
  row.group.unit = table.cell(columns.unit);
  if (columns.class_name && !io::is_missing(table.cell(*columns.class_name)))
    row.group.class_name = io::trimmed(table.cell(*columns.class_name));
  if (columns.tissue && !io::is_missing(table.cell(*columns.tissue)))
    row.tissue = io::trimmed(table.cell(*columns.tissue));
  if (io::trimmed(row.group.unit).empty() || row.group.unit == "NA")
    table.fail("the row has no unit. Fill it in.");
  for (const labels::MaybeColumn& column : columns.covariates)
    row.group.covariates.push_back(column ? labels::covariate_text(table, *column) : "");
  if (columns.spectra) {
    const double count = table.require_number(*columns.spectra, "the count of spectra");
    if (count < 1 || count > kMostSpectraInRow || count != std::round(count))
      table.fail("the count of spectra must be a whole number from 1. Correct it, or remove the column.");
    row.spectra = static_cast<std::size_t>(count);
  }
  row.values = table.numbers(columns.features);
  for (std::size_t feature = row.values.size(); feature < columns.features.size(); ++feature) {
    const std::size_t column = columns.features[feature];
    // Our own matrices have no gaps, and a line of text that ends early was cut.
    const bool may_be_missing = !columns.normalization && (column < table.stored_cells() || table.is_sheet());
    if (const auto value = table.number(column); value || (may_be_missing && is_gap(table.cell(column)))) {
      row.values.push_back(value.value_or(NAN));
      continue;
    }
    table.fail(io::concat("the cell of the unit ", io::excerpt(row.group.unit), " under ",
                          io::excerpt(header.names()[column]), " (column ", column + 1, ") is ",
                          table.cell(column).empty() ? "empty" : io::excerpt(table.cell(column)),
                          ". Every cell needs a number: write 0 where nothing was detected, and check that "
                          "the file is complete."));
  }
  return row;
}

MatrixPart read_matrix_part(const std::filesystem::path& path, const labels::LabelOptions& options,
                            const ForeignOptions& foreign, io::Log& log) {
  io::TableReader table(path);
  const bool has_labels = !foreign.label_paths.empty();
  MatrixLayout layout = find_matrix_layout(table, options, !has_labels && needs_classes(options), log);
  labels::Header header(path, std::move(layout.headings));
  MatrixPart part{path, {}, {}, {}};
  const MatrixColumns columns = choose_matrix_columns(table, header, options, has_labels, part, log);
  while (table.next()) {
    if (layout.describing.contains(table.line()))
      continue;
    const bool is_joined = table.cell(columns.unit) == header.names()[columns.unit] &&
                           table.cell(columns.features[0]) == header.names()[columns.features[0]];
    if (is_joined)
      table.fail(
          "a second header starts here. Give the matrices as separate files, so that their fit is checked.");
    const RowMaking making = read_making(table, columns);
    if (!part.rows.empty() && making != part.making)
      table.fail(
          "the row has another normalisation, aggregate, steps or kind of unit than those above. Make all "
          "rows with the same options.",
          io::ErrorKind::Incompatible);
    if (part.rows.empty() && !apply_peak_notes(making.peaks, part.windows, part.links))
      table.fail("the cell under peak_notes is damaged. Make the matrix again, or remove that column.");
    part.making = making;
    part.rows.push_back(read_matrix_row(table, header, columns));
  }
  table.require_clear_decimal_mark();
  table.report_doubts(log);
  table.report_other_sheets(log);
  part.has_pixels = columns.has_pixels;
  return part;
}

void label_parts(std::vector<MatrixPart>& parts, const std::vector<std::filesystem::path>& label_paths,
                 const labels::LabelOptions& options, io::Log& log) {
  std::vector<labels::Group> groups;
  std::set<std::string> named_columns;
  for (const MatrixPart& part : parts) {
    std::ranges::transform(part.rows, std::back_inserter(groups), &MatrixRow::group);
    named_columns.insert(part.named_columns.begin(), part.named_columns.end());
  }
  if (groups.empty() || label_paths.empty())
    return;
  groups =
      labels::label_rows_with_columns(std::move(groups), std::move(named_columns), label_paths, options, log);
  auto next = groups.begin();
  for (MatrixPart& part : parts) {
    const bool is_relabelled = !std::ranges::equal(part.rows, std::span(next, part.rows.size()),
                                                   [](const MatrixRow& row, const labels::Group& group) {
                                                     return row.group.class_name == group.class_name;
                                                   });
    part.classes_are_segments = part.classes_are_segments && !is_relabelled;
    for (MatrixRow& row : part.rows) {
      row.tissue = is_relabelled && row.tissue.empty() ? row.group.class_name : row.tissue;
      row.group = std::move(*next++);
    }
  }
}

}  // namespace

void write_matrix(std::ostream& out, const FeatureMatrix& matrix) {
  std::vector<std::pair<std::string_view, std::string_view>> constants;
  if (!matrix.normalization.empty())
    constants.emplace_back("normalization", matrix.normalization);
  if (matrix.medians)
    constants.emplace_back("aggregate", "median");
  if (matrix.pixels_as_units)
    constants.emplace_back("unit_kind", "pixel");
  if (matrix.classes_are_segments)
    constants.emplace_back("class_kind", "segment");
  if (!matrix.steps.empty())
    constants.emplace_back("steps", matrix.steps);
  const std::string peaks = peak_notes(matrix.windows, matrix.links);
  if (!peaks.empty())
    constants.emplace_back("peak_notes", peaks);
  io::TsvWriter writer(out);
  writer.text("unit").text("class");
  const PixelColumns pixels(matrix);
  if (!matrix.spectra.empty())
    writer.text("spectra");
  for (const auto& constant : constants)
    writer.text(constant.first);
  for (const std::string& name : matrix.covariate_names)
    writer.text(name);
  pixels.write_headings(writer);
  for (const Window& window : matrix.windows)
    writer.text(window_heading(window));
  writer.end_row();
  for (std::size_t row = 0; row < matrix.rows.size(); ++row) {
    const labels::Group& group = matrix.rows[row];
    writer.text(group.unit).text(group.class_name.empty() ? "NA" : group.class_name);
    if (!matrix.spectra.empty())
      writer.integer(static_cast<long long>(matrix.spectra[row]));
    for (const auto& constant : constants)
      writer.text(constant.second);
    for (const std::string& value : group.covariates) {
      // As a number, so that a negative one is not guarded like a formula.
      const auto number = value.starts_with('-') ? io::parse_number(value) : std::nullopt;
      number ? writer.number(*number) : writer.text(value);
    }
    pixels.write_cells(writer, row);
    for (const double value : matrix.values.row(static_cast<Eigen::Index>(row)))
      writer.number(value);
    writer.end_row();
  }
}

FeatureMatrix read_matrices_as_they_are(const std::vector<std::filesystem::path>& paths,
                                        const labels::LabelOptions& options, io::Log& log) {
  return read_any_matrices(paths, options, {Scale::AsItIs}, log);
}

FeatureMatrix read_matrices(const std::vector<std::filesystem::path>& paths,
                            const labels::LabelOptions& options, const ForeignOptions& foreign,
                            io::Log& log) {
  return read_any_matrices(paths, options, foreign, log);
}

FeatureMatrix read_any_matrices(const std::vector<std::filesystem::path>& paths,
                                const labels::LabelOptions& options, const ForeignOptions& foreign,
                                io::Log& log) {
  const labels::LabelOptions reading = labels::with_condition_columns(options);
  std::vector<MatrixPart> parts;
  parts.reserve(paths.size());
  for (const std::filesystem::path& path : paths)
    parts.push_back(read_matrix_part(path, reading, foreign, log));
  label_parts(parts, foreign.label_paths, reading, log);
  keep_shared_features(parts, log);
  MatrixMerger merger;
  for (MatrixPart& part : parts) {
    make_linear(part, foreign.scale, log);
    merger.add(std::move(part));
  }
  return merger.finish(reading, log);
}

}  // namespace multipfa::matrix
