#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "multipfa/io/log.h"
#include "multipfa/io/released.h"
#include "multipfa/labels/geometry.h"

namespace multipfa::labels {

/// An annotation or a microarray core, in the coordinates of the image on which it was drawn.
struct Outline {
  std::vector<Polygon> polygons;
  std::string class_name;
  std::string name;
  bool is_core = false;
  /// Of a core: QuPath's case id, and whether it is marked as missing.
  std::string unit = {};
  bool is_missing = false;
  /// What does not belong to it: the annotations that are its children, and those of ignored classes.
  std::vector<Polygon> cut_out = {};

  MULTIPFA_BINDS(polygons, class_name, name, is_core, unit, is_missing)
};

/// Reads GeoJSON as QuPath exports it, plain, zipped or gzipped, and refuses a file without a usable outline.
std::vector<Outline> read_outlines(const std::filesystem::path& path, io::Log& log);

}  // namespace multipfa::labels
