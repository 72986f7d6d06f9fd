#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "multipfa/io/log.h"
#include "multipfa/io/released.h"
#include "multipfa/labels/assignment.h"
#include "multipfa/spectra/file_index.h"

namespace multipfa::labels {

/// Keeps the spectra or rows that have one of these values in a column.
struct Condition {
  std::string column;
  std::vector<std::string> values;

  bool operator==(const Condition&) const = default;
};

struct LabelOptions {
  /// Header names, where the usual ones are absent or ambiguous.
  std::string class_column;
  std::string unit_column;
  /// Classes to leave out.
  std::vector<std::string> exclude;
  /// Columns to carry along as covariates.
  std::vector<std::string> covariates;
  bool pixels_as_units = false;
  /// a b c d e f, from the positions of the labels to imzML coordinates: x' = a x + b y + c, y' = d x + e y +
  /// f.
  std::optional<std::array<double, 6>> transform;
  /// Choosing windows needs none, so it takes labels that give only units.
  bool needs_classes = true;
  /// All must hold.
  std::vector<Condition> where = {};
  /// The columns that a question is about. Each must be among `covariates` too, which carries it along.
  /// With `by`, a row's class names both factors. With `event_column`, it names the outcome.
  std::string by = {};
  std::string time_column = {};
  std::string event_column = {};
  /// As for a trend along a quantity, where every unit may have a value of its own.
  bool classes_are_amounts = false;

  MULTIPFA_BINDS(class_column, unit_column, exclude, covariates, pixels_as_units, transform)
};

/// Parsed label files that are not yet matched to spectra.
struct LabelSet;

/// Reads label files of any supported form, told apart by content. Needs no spectra, so faults show early.
std::shared_ptr<const LabelSet> read_labels(const std::vector<std::filesystem::path>& paths,
                                            const LabelOptions& options, io::Log& log);

Assignment assign_labels(const LabelSet& labels, const std::vector<const spectra::FileIndex*>& files,
                         io::Log& log);

/// Labels the rows of a matrix, whose names are their `unit`, by tables that have those names in any column.
/// A later table may name the units that an earlier one gave.
std::vector<Group> label_rows(std::vector<Group> rows, const std::vector<std::filesystem::path>& paths,
                              const LabelOptions& options, io::Log& log);

/// Drafts a label table for Bruker data whose folders are class/sample/spot or class/spot.
void write_folder_labels(std::ostream& out, const std::vector<const spectra::FileIndex*>& files,
                         io::Log& log);

/// Makes each spectrum a group of its own with no class, named for its file and its id or pixel.
Assignment assign_without_labels(const std::vector<const spectra::FileIndex*>& files);

}  // namespace multipfa::labels
