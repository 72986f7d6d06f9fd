#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "label_set.h"

/// One reader for each form of label file.
namespace multipfa::labels {

/// What the readers of one run share.
struct Reading {
  const LabelOptions& options;
  LabelPool& pool;
  io::Log& log;
  /// The columns named in the options that some table had.
  std::set<std::string> found_columns;
  /// The headings of all tables, for a message.
  std::string headings;
  /// Whether other files may give classes. That is certain only for the tables of units, which are read last.
  bool has_classes = false;
};

/// Plain and Galaxy tables, SCiLS region spots, OpenMS experimental designs and SDRF.
std::vector<Sheet> read_label_table(const std::filesystem::path& path, Reading& reading);

/// Whether the table is about units, as a clinical one is, and has no heading that says "class". One of its
/// columns is then the class only if no other file gives any.
bool describes_units_without_class(const std::filesystem::path& path, const LabelOptions& options);

Sheet read_spot_list(const std::filesystem::path& path, Reading& reading);
Sheet read_roi_xml(const std::filesystem::path& path, bool names_are_regions, Reading& reading);
std::vector<Sheet> read_geojson(const std::filesystem::path& path, Reading& reading);

struct SpotName {
  spectra::Pixel pixel;
  /// Such as R00; may be empty.
  std::string_view area;
};

/// Reads a Bruker spot name such as R00X412Y187.
std::optional<SpotName> parse_spot_name(std::string_view name);

/// Whether the line is a row of a flexImaging spot list.
bool is_spot_list_row(std::string_view line);

}  // namespace multipfa::labels
