#pragma once

#include <optional>
#include <string>
#include <vector>

#include "multipfa/pixels/store.h"

namespace multipfa::pixels {

/// What a store knows of its run, beside the model's windows and the values of each pixel.
struct Record {
  features::ApplyOptions options;
  /// Without the pixels and ids of their spectra.
  std::vector<spectra::FileIndex> files;
  std::vector<features::Calibration> calibrations;
  /// For each file, whether its spectra have positions.
  std::vector<bool> has_pixels;
  io::Messages messages;
  std::optional<StoreLabels> labels;
  /// Without `group_of`.
  labels::Assignment assignment;
};

/// As JSON.
std::string record_text(const Record& record);

/// Empty where the text is no record.
std::optional<Record> parse_record(const std::string& text);

}  // namespace multipfa::pixels
