#include "merging.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/groups.h"
#include "multipfa/labels/names.h"
#include "multipfa/labels/selection.h"

namespace multipfa::matrix {
namespace {

/// Allows for a matrix that went through a spreadsheet.
bool is_same_window(const Window& a, const Window& b) {
  const auto same = [](double x, double y) {
    return std::isnan(x) ? std::isnan(y) : std::abs(x - y) <= 1e-9 * std::abs(x);
  };
  return same(a.mz, b.mz) && same(a.low, b.low) && same(a.high, b.high);
}

std::string describe_making(const RowMaking& making) {
  return io::concat(
      making.medians ? "medians" : "means", making.pixels_as_units ? " of single pixels" : "",
      " with the normalisation ",
      making.normalization.empty() ? "unknown" : io::excerpt(making.normalization),
      making.steps.empty() ? " and no further steps" : " and the steps " + io::excerpt(making.steps));
}

/// Fills the columns in bands, which keeps both sides in the cache, and frees each row after use.
Eigen::MatrixXd take_values(std::vector<MatrixRow>& rows, std::size_t features) {
  constexpr std::size_t kBand = 32;
  Eigen::MatrixXd values(rows.size(), features);
  for (std::size_t first = 0; first < rows.size(); first += kBand) {
    const std::size_t last = std::min(first + kBand, rows.size());
    for (std::size_t feature = 0; feature < features; ++feature) {
      for (std::size_t row = first; row < last; ++row)
        values(static_cast<Eigen::Index>(row), static_cast<Eigen::Index>(feature)) =
            rows[row].values[feature];
    }
    for (std::size_t row = first; row < last; ++row)
      rows[row].values = std::vector<double>();
  }
  return values;
}

}  // namespace

void MatrixMerger::add(MatrixPart part) {
  const auto refuse = [&](const std::string& message) {
    throw io::Error(io::ErrorKind::Incompatible, part.path, message);
  };
  for (const std::filesystem::path& earlier : paths_) {
    if (std::error_code ignored; std::filesystem::equivalent(earlier, part.path, ignored))
      refuse("this matrix is given twice. Name each one once.");
  }
  if (paths_.empty())
    windows_ = part.windows;
  if (links_.empty())
    links_ = part.links;
  const auto [ours, theirs] = std::mismatch(windows_.begin(), windows_.end(), part.windows.begin(),
                                            part.windows.end(), is_same_window);
  if (ours != windows_.end() || theirs != part.windows.end())
    refuse(io::concat("its ", part.windows.size(), " windows are not the ", windows_.size(), " of ",
                      paths_.front().string(), ": they differ from m/z ",
                      (ours != windows_.end() ? ours : theirs)->mz,
                      " on. Make all matrices from the spectra, with the same `windows_file`."));
  if (rows_.empty()) {
    making_ = part.making;
  } else if (!part.rows.empty()) {
    const std::string other = paths_[rows_.front().part].string();
    if (part.making.peaks != making_.peaks && part.making.steps == making_.steps)
      refuse("its peaks were measured apart from those of " + other +
             ". Make all matrices with the same `windows_file`.");
    if (part.making != making_)
      refuse("it holds " + describe_making(part.making) + ", but " + other + " holds " +
             describe_making(making_) + ". Make all matrices with the same options.");
    if (making_.normalization == "median_ratio")
      refuse("it and " + other +
             " were each normalised by median_ratio to their own spectra, so their scales differ. Make one "
             "matrix of all files, or use another normalisation.");
  }
  for (MatrixRow& row : part.rows) {
    row.part = paths_.size();
    rows_.push_back(std::move(row));
  }
  paths_.push_back(part.path);
  has_pixels_ = has_pixels_ || part.has_pixels;
  classes_are_segments_ = classes_are_segments_ || part.classes_are_segments;
}

void MatrixMerger::select_rows(const labels::LabelOptions& options, io::Log& log) {
  const auto unify = [&](const auto& field, const std::string& what) {
    std::vector<labels::NameUse> uses;
    uses.reserve(rows_.size());
    for (MatrixRow& row : rows_)
      uses.push_back({field(row.group)});
    labels::unify_spellings(uses, what, log);
  };
  unify([](labels::Group& group) { return &group.class_name; }, "classes");
  unify([](labels::Group& group) { return &group.unit; }, "units");
  for (std::size_t column = 0; column < options.covariates.size(); ++column)
    unify([&](labels::Group& group) { return &group.covariates[column]; },
          "values of " + io::excerpt(options.covariates[column]));
  labels::Selection selection(options);
  for (const MatrixRow& row : rows_)
    selection.survey(row.group, row.tissue);
  selection.check_names(log);
  const auto lacks_class = [](const MatrixRow& row) { return row.group.class_name.empty(); };
  if (options.event_column.empty() && !std::all_of(rows_.begin(), rows_.end(), lacks_class)) {
    for (const MatrixRow& row : rows_) {
      if (lacks_class(row))
        log.tally("unlabelled_rows", "Matrix rows without a class were left out.", paths_[row.part]);
    }
    std::erase_if(rows_, lacks_class);
  }
  std::vector<MatrixRow> admitted;
  for (MatrixRow& row : rows_) {
    if (!selection.admit(row.group, row.tissue))
      continue;
    selection.add(row.group, row.tissue);
    admitted.push_back(std::move(row));
  }
  selection.report(log);
  if (const std::size_t excluded = rows_.size() - admitted.size(); excluded > 0)
    log.note(labels::left_out_note(options, io::counted(excluded, "row") + " of the matrix"));
  rows_ = std::move(admitted);
}

void MatrixMerger::absorb(MatrixRow& whole, const MatrixRow& more, std::size_t earlier_rows) const {
  const auto refuse = [&](const std::string& cause) {
    throw io::Error(
        io::ErrorKind::Incompatible, paths_[more.part],
        io::concat("the unit ", io::excerpt(more.group.unit), " has another row in ",
                   whole.part == more.part ? "this file" : paths_[whole.part].string(), ", and ", cause));
  };
  if (making_.medians)
    refuse(
        "medians of its parts cannot be merged. Make the matrices with `aggregate` mean, or put all its "
        "files in one job.");
  const bool counted = whole.spectra > 0 && more.spectra > 0;
  if (!counted && whole.part != more.part)
    refuse("there is no column 'spectra' by which to weigh them. Add it, or rename one of the units.");
  const double share =
      counted ? static_cast<double>(more.spectra) / static_cast<double>(whole.spectra + more.spectra)
              : 1 / static_cast<double>(earlier_rows + 1);
  for (std::size_t feature = 0; feature < whole.values.size(); ++feature)
    whole.values[feature] = std::lerp(whole.values[feature], more.values[feature], share);
  whole.spectra += more.spectra;
}

void MatrixMerger::merge_split_units(const std::vector<std::string>& covariates, io::Log& log) {
  // By the values too, so that not even the rounding depends on the order of the files or rows.
  std::sort(rows_.begin(), rows_.end(), [](const MatrixRow& a, const MatrixRow& b) {
    if (labels::precedes(a.group, b.group) || labels::precedes(b.group, a.group))
      return labels::precedes(a.group, b.group);
    return std::tie(a.spectra, a.values, a.part) < std::tie(b.spectra, b.values, b.part);
  });
  const auto copy =
      std::adjacent_find(rows_.begin(), rows_.end(), [](const MatrixRow& a, const MatrixRow& b) {
        return a.part != b.part && !labels::precedes(a.group, b.group) && a.spectra == b.spectra &&
               a.values == b.values;
      });
  if (copy != rows_.end())
    throw io::Error(io::ErrorKind::Incompatible, paths_[std::next(copy)->part],
                    "the row of the unit " + io::excerpt(copy->group.unit) + " is the same as in " +
                        paths_[copy->part].string() +
                        ", so the same spectra are given twice. Leave out one matrix.");
  std::vector<MatrixRow> merged;
  std::size_t earlier_rows = 0;
  for (MatrixRow& row : rows_) {
    labels::require_covariates(row.group, covariates);
    if (merged.empty() || labels::precedes(merged.back().group, row.group)) {
      merged.push_back(std::move(row));
      earlier_rows = 1;
      continue;
    }
    labels::require_same_covariates(merged.back().group, row.group, covariates);
    absorb(merged.back(), row, earlier_rows++);
    if (row.part == merged.back().part)
      log.tally("repeated_units", "Matrix rows that repeat a unit and class were averaged into one.",
                paths_[row.part]);
    else
      log.note("Units that span several matrices were averaged by their counts of spectra.");
  }
  rows_ = std::move(merged);
}

FeatureMatrix MatrixMerger::finish(const labels::LabelOptions& options, io::Log& log) {
  if (paths_.empty())
    throw io::Error(io::ErrorKind::MissingParameter, "no matrix is named. Give one with `matrix_paths`.");
  if (rows_.empty())
    throw io::Error(io::ErrorKind::Empty, paths_.front(),
                    "the matrix has a header but no rows. Make it again.");
  select_rows(options, log);
  const std::size_t given_rows = rows_.size();
  FeatureMatrix matrix;
  matrix.covariate_names = options.covariates;
  matrix.covariate_names.resize(labels::named_covariates(options));
  merge_split_units(matrix.covariate_names, log);
  if (has_pixels_ && 10 * rows_.size() >= 9 * given_rows && options.unit_column.empty() &&
      !options.pixels_as_units && !making_.pixels_as_units) {
    making_.pixels_as_units = true;
    log.warn("single_pixel_units",
             "The matrix has x and y, and nearly every row is a unit of its own, so the rows are probably "
             "pixels. Give those of one patient one unit. If each row is a sample of its own, confirm the "
             "column with `unit_column`.");
  }
  matrix.values = take_values(rows_, windows_.size());
  matrix.windows = std::move(windows_);
  const bool counted =
      std::all_of(rows_.begin(), rows_.end(), [](const MatrixRow& row) { return row.spectra > 0; });
  for (MatrixRow& row : rows_) {
    matrix.rows.push_back(std::move(row.group));
    if (counted)
      matrix.spectra.push_back(row.spectra);
  }
  matrix.classes_are_segments =
      (classes_are_segments_ && options.event_column.empty()) || io::folded(options.by) == "segment";
  matrix.normalization = making_.normalization;
  matrix.steps = making_.steps;
  matrix.links = std::move(links_);
  matrix.medians = making_.medians;
  matrix.pixels_as_units = making_.pixels_as_units || options.pixels_as_units;
  return matrix;
}

}  // namespace multipfa::matrix
