#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "multipfa/labels/placement.h"
#include "multipfa/slide/cores.h"

namespace multipfa::slide {

/// One place of a microarray that has a core.
struct MapPlace {
  int column = 0;
  int row = 0;
  /// By the map's headings, or else as B3 for the third of the second row.
  std::string name;
  std::string unit;
};

struct ArrayMap {
  std::filesystem::path path;
  /// Line by line.
  std::vector<MapPlace> places;
  int columns = 0;
  int rows = 0;
};

/// Reads a grid of ids from a workbook or text, with or without headings.
ArrayMap read_array_map(const std::filesystem::path& path, io::Log& log);

/// One way to lay the map on the slide.
struct MapFit {
  labels::Orientation orientation;
  /// For each core, its place in the map's list.
  std::vector<std::optional<std::size_t>> place_of_core;
  /// Whole cores where the map has none, and places of the map without a core.
  std::size_t strays = 0;
  std::size_t lost = 0;
};

struct MapOptions {
  std::optional<labels::Orientation> orientation;
  /// The name of the place of the slide's first core.
  std::string first_core;
};

struct MapFits {
  /// The best of each orientation and any that are as good, best first.
  std::vector<MapFit> all;
  /// How many of the first cannot be told apart. Only with 1 is the first the answer.
  std::size_t equal = 1;
};

/// Refuses a map that fits in no way that the options allow.
MapFits fit_map(const ArrayMap& map, const Cores& cores, const MapOptions& options, io::Log& log);

/// Says which fits cannot be told apart, and the options that choose each.
std::string describe_choices(const MapFits& fits, const ArrayMap& map);

}  // namespace multipfa::slide
