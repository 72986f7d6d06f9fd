#pragma once

#include <vector>

#include "multipfa/labels/header.h"
#include "read/readers.h"

namespace multipfa::labels {

/// The columns that say which spectra a row is about.
struct KeyColumns {
  MaybeColumn file;
  MaybeColumn spectrum;
  MaybeColumn x;
  MaybeColumn y;
  MaybeColumn z;
  MaybeColumn spot_name;
  /// With it, x and y are positions on the stage.
  MaybeColumn spot_index;
  MaybeColumn region;

  /// The file is the column of samples.
  bool samples_as_files = false;
  /// The file is the column of runs.
  bool runs_as_files = false;

  bool names_anything() const { return file || region || names_spectra(); }
  bool names_spectra() const { return spectrum || x || spot_name; }
};

/// The columns that say something about them.
struct ValueColumns {
  MaybeColumn class_name;
  MaybeColumn unit;
  MaybeColumn region;
  std::vector<MaybeColumn> covariates;
  MaybeColumn tissue;
  /// In a table of pixels.
  MaybeColumn segment;
  ClassSource source = ClassSource::Place;
  bool is_sdrf = false;
  /// In SDRF, the sample, for a row that names no individual.
  MaybeColumn spare_unit;
  /// The user has said which column gives the unit, by its heading or an option.
  bool unit_is_settled = false;
};

struct TableLayout {
  Header header;
  KeyColumns keys;
  /// The table has no header, and the reader stands on its first row.
  bool on_first_row = false;
  /// Of the usual headings, it has only that of the unit.
  bool has_only_units = false;
};

/// Finds the header, or else tells the key columns from what they hold.
TableLayout find_layout(io::TableReader& table, const LabelOptions& options);

/// Says which columns were chosen.
void note_columns(const TableLayout& layout, const ValueColumns& values, const std::filesystem::path& path,
                  io::Log& log);

/// Chooses among the columns that are still free.
ValueColumns choose_value_columns(TableLayout& layout, const std::filesystem::path& path, Reading& reading);

}  // namespace multipfa::labels
