#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "multipfa/io/released.h"
#include "multipfa/spectra/spectrum.h"

namespace multipfa::spectra {

enum class FileFormat { ImzML, MzML, MzXml, BrukerFlex, FlexWorkbook, Text };

/// A new format needs no value of its own: `format_name` tells them all apart.
inline constexpr FileFormat kOtherFormat{-1};

/// When and where a spectrum was measured. Each is empty where the file does not tell.
struct Acquisition {
  std::string date;
  std::string plate = {};
};

/// A position as the imzML gives it. z is 1 where the file has none.
struct Pixel {
  std::int32_t x = 0;
  std::int32_t y = 0;
  std::int32_t z = 1;
  bool operator==(const Pixel&) const = default;
};

/// The lowest and highest m/z of some consecutive spectra.
struct Extent {
  std::size_t first_spectrum = 0;
  double low = 0;
  double high = 0;
};

/// What is known of a file's usable MS1 spectra without their arrays.
struct FileIndex {
  std::filesystem::path path;
  /// The binary file of an imzML.
  std::filesystem::path ibd_path;
  /// What labels and outputs call the file: its file name, unless the user gave another.
  std::string name;
  /// Names stored inside (document id, run id, source files), which survive renaming by a workflow engine.
  std::vector<std::string> aliases;
  FileFormat format = FileFormat::ImzML;
  /// The type of most of its spectra.
  SpectrumType type = SpectrumType::Profile;
  Polarity polarity = Polarity::Unknown;
  std::size_t size = 0;
  /// Spectra that are not part of `size`: not MS1, another polarity, a repeated pixel, or damaged.
  std::size_t skipped = 0;
  /// One for each spectrum of an imzML; empty for other formats.
  std::vector<Pixel> pixels;
  /// The native id of each spectrum.
  std::vector<std::string> ids;
  /// The lowest and highest m/z over all spectra.
  double mz_min = 0;
  double mz_max = 0;
  /// In the order of the spectra, passing over empty ones. Where there is none, all span the file's range.
  std::vector<Extent> extents = {};
  /// Its profiles leave out the points without signal, so they end at their outermost peaks.
  bool has_gaps = false;
  /// Its profiles have so few points that they may do the same.
  bool is_sparse = false;
  /// One for each spectrum, one for all, or none.
  std::vector<Acquisition> acquisitions = {};
  /// For Bruker data: the folder or archive below which the ids are paths.
  std::filesystem::path folder = {};
  /// The name of the format, where `format` is kOtherFormat.
  std::string other_format = {};
  /// In micrometres; 0 where the file does not tell.
  double pixel_width = 0;

  MULTIPFA_BINDS(path, ibd_path, name, aliases, format, type, polarity, size, skipped, pixels, ids, mz_min,
                 mz_max MULTIPFA_SINCE_1_1(extents, has_gaps, is_sparse, acquisitions, folder))
};

/// Peak lists, and profiles without their zeros, do not show where the measurement ended.
inline bool ends_at_peaks(const FileIndex& index) {
  return index.type == SpectrumType::Centroid || index.has_gaps || index.is_sparse;
}

}  // namespace multipfa::spectra
