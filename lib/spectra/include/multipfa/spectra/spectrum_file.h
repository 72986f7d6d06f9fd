#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "multipfa/io/error.h"
#include "multipfa/io/log.h"
#include "multipfa/io/released.h"
#include "multipfa/spectra/file_index.h"
#include "multipfa/spectra/spectrum.h"

namespace multipfa::spectra {

enum class PolarityChoice {
  /// Refuse a mix of positive and negative spectra.
  Auto,
  Positive,
  Negative,
  Pool,
};

/// Which spectra of Bruker data to use.
enum class DetectorChoice {
  /// Those of the detector with more spectra, and the reflector's if they are as many.
  Auto,
  Linear,
  Reflector,
  Pool,
};

struct ReadOptions {
  /// Binary files that are not beside their imzML. Paired by UUID, then by name or order.
  std::vector<std::filesystem::path> ibd_paths;
  /// The files' original names, in their order, where they were renamed.
  std::vector<std::string> names;
  /// Overrides what the files declare.
  std::optional<SpectrumType> type;
  PolarityChoice polarity = PolarityChoice::Auto;
  /// Accept an .ibd whose UUID differs from the imzML's.
  bool ignore_uuid = false;
  /// Leave out spectra and files that prove to be damaged when they are opened.
  bool skip_damaged = false;
  /// Compare the .ibd with its stated checksum, at the cost of a full read.
  bool verify_checksum = false;
  DetectorChoice detector = DetectorChoice::Auto;

  MULTIPFA_BINDS(ibd_paths, names, type, polarity, ignore_uuid, skip_damaged, verify_checksum)
};

/// Reads spectra in any order. Each thread needs its own. It holds a file open, so keep few at a time.
class SpectrumReader {
 public:
  virtual ~SpectrumReader() = default;
  /// The view lasts until the next call.
  virtual Spectrum read(std::size_t spectrum) = 0;
};

class SpectrumFile {
 public:
  virtual ~SpectrumFile() = default;
  virtual const FileIndex& index() const = 0;
  virtual std::unique_ptr<SpectrumReader> reader() const = 0;
};

using Cohort = std::vector<std::unique_ptr<SpectrumFile>>;

/// Indexes and checks files and folders of every format, told apart by content. `log` must outlive the
/// result. A problem in one spectrum is counted once, however often the spectrum is read. A file with nothing
/// to use is left out with a warning, unless all are such.
Cohort open_cohort(const std::vector<std::filesystem::path>& paths, const ReadOptions& options, io::Log& log);

/// The polarity that all files declare, else Unknown.
Polarity polarity_of_all(const Cohort& cohort);

std::vector<const FileIndex*> index_of_each(const Cohort& cohort);

}  // namespace multipfa::spectra
