#pragma once

#include <span>

#include "catalogue/catalogue.h"

namespace multipfa::spectra {

struct Format;

/// One file or folder of a cohort.
struct CohortInput {
  std::filesystem::path path;
  std::string name;
  std::size_t bytes = 0;
  /// Null for a file of no bytes.
  const Format* format = nullptr;
  /// Of an imzML or mzML.
  Header header = {};
  std::filesystem::path ibd = {};
  /// What `inspect` found, where damaged files are left out.
  std::optional<io::Error> damage = {};
};

struct FormatJob {
  const CohortInput& input;
  const ReadOptions& options;
  io::Log& log;
  /// For decoded arrays. It is made on the first call.
  std::function<std::shared_ptr<BinaryFile>()> spool;
  std::function<void(std::size_t bytes_read)> progress;
};

struct Format {
  std::string_view name;
  /// For the help and for errors, where the name says too little.
  std::string_view description = {};
  std::vector<std::string> endings;
  /// `start` is that of the file, unpacked if it is gzipped, and empty for a folder.
  bool (*recognises)(const std::filesystem::path& path, std::string_view start);
  Catalogue (*index)(const FormatJob& job);
  /// Finds what faults show without a long read. May be null.
  void (*inspect)(CohortInput& input) = nullptr;
  /// It recognises a wide kind of file, such as any XML, so it is asked after the others.
  bool is_last_resort = false;
  FileFormat value = kOtherFormat;
};

std::span<const Format> all_formats();
/// `value` must not be kOtherFormat.
const Format& format_with(FileFormat value);

/// Refuses what no format recognises.
const Format& format_of(const std::filesystem::path& path);

/// One decoded spectrum.
struct DecodedSpectrum {
  std::string id;
  std::vector<double> mz;
  std::vector<double> intensity;
  /// Its type, polarity and MS level.
  Terms terms = {};
  Acquisition acquisition = {};
  SpotKind kind = {};
  /// Why it could not be decoded.
  std::optional<io::Error> damage = {};
};

/// Catalogues the spectra of a format that has to be decoded whole.
class Spooler {
 public:
  explicit Spooler(const FormatJob& job);
  void add(const DecodedSpectrum& spectrum);
  Catalogue catalogue;

 private:
  IndexJob job_;
  std::vector<double> last_axis_;
};

}  // namespace multipfa::spectra
