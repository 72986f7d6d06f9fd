#pragma once

#include <cstddef>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "multipfa/io/log.h"
#include "multipfa/labels/labels.h"
#include "multipfa/matrix/matrix.h"

namespace multipfa::matrix {

struct MatrixRow {
  labels::Group group;
  /// 0 where the file does not say.
  std::size_t spectra = 0;
  std::vector<double> values;
  /// Which of the files it comes from.
  std::size_t part = 0;
  /// Its part of the tissue, where another column gives the class.
  std::string tissue = {};
};

/// How the values of a row were made.
struct RowMaking {
  std::string normalization;
  bool medians = false;
  bool pixels_as_units = false;
  std::string steps = {};
  /// As in peak_notes.h.
  std::string peaks = {};
  bool operator==(const RowMaking&) const = default;
};

/// One matrix file as it was read.
struct MatrixPart {
  std::filesystem::path path;
  std::vector<Window> windows;
  std::vector<MatrixRow> rows;
  RowMaking making;
  /// It has the columns x and y.
  bool has_pixels = false;
  /// Those of the options' columns that it has itself, where there are labels too.
  std::set<std::string> named_columns = {};
  std::vector<Link> links = {};
  bool classes_are_segments = false;
};

/// Gathers the parts of one cohort into one matrix.
class MatrixMerger {
 public:
  /// Refuses a part that does not fit the earlier ones.
  void add(MatrixPart part);
  /// `options` have the columns of their conditions.
  FeatureMatrix finish(const labels::LabelOptions& options, io::Log& log);

 private:
  void select_rows(const labels::LabelOptions& options, io::Log& log);
  void absorb(MatrixRow& whole, const MatrixRow& more, std::size_t earlier_rows) const;
  void merge_split_units(const std::vector<std::string>& covariates, io::Log& log);

  std::vector<std::filesystem::path> paths_;
  std::vector<Window> windows_;
  std::vector<Link> links_;
  std::vector<MatrixRow> rows_;
  RowMaking making_;
  bool has_pixels_ = false;
  bool classes_are_segments_ = false;
};

}  // namespace multipfa::matrix
