#pragma once

#include <filesystem>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "multipfa/slide/array_map.h"
#include "multipfa/slide/landmarks.h"
#include "multipfa/slide/regions.h"

namespace multipfa::slide {

struct SlideOptions {
  /// Each may be empty.
  std::filesystem::path map;
  std::vector<std::filesystem::path> regions;
  std::filesystem::path landmarks;
  TissueOptions tissue;
  MapOptions map_fit;
  /// The classes of a mask's values.
  std::map<std::string, std::string> mask_names;
};

/// What the label table says of a core. Without a region, it is left out.
struct CoreLabel {
  std::string region;
  std::string unit;
};

struct Slide {
  std::string file_name;
  Tissue tissue;
  Cores cores;
  Regions regions;
  std::optional<Registration> registration = {};
  std::optional<ArrayMap> map = {};
  MapFits fits = {};

  /// The map fits in several ways, so the labels must not be used.
  bool is_undecided() const { return map && fits.equal > 1; }
  /// For each core, under one of `fits.all`, where there is a map.
  std::vector<CoreLabel> labels(std::size_t fit = 0) const;
};

/// Finds the tissue and its cores, and joins them to the map and the outlines.
Slide label_slide(const spectra::SpectrumFile& file, const SlideOptions& options, io::Log& log);

/// The table of write_label_table.
void write_slide_labels(std::ostream& out, const Slide& slide);

}  // namespace multipfa::slide
