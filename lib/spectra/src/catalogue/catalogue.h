#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "arrays/array_format.h"
#include "arrays/binary_file.h"
#include "markup/document.h"
#include "multipfa/spectra/spectrum_file.h"
#include "problems.h"

namespace multipfa::spectra {

struct ArrayPlace {
  std::uint64_t offset = 0;
  std::uint32_t length = 0;
  std::uint32_t bytes = 0;
  bool operator==(const ArrayPlace&) const = default;
};

/// All that is kept of a spectrum besides its id and pixel.
struct Record {
  ArrayPlace mz, intensity;
  ArrayFormat mz_format, intensity_format;
  std::optional<SpectrumType> type;
  bool shares_axis = false;
  bool has_mobility = false;
};
static_assert(sizeof(Record) == 40);

struct MzRange {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  /// Passes over values that are not finite.
  template <typename Value>
  void add(std::span<const Value> values) {
    for (const double value : values) {
      if (std::isfinite(value)) {
        low = std::min(low, value);
        high = std::max(high, value);
      }
    }
  }
  void add(const MzRange& other);
};

enum class Detector : std::uint8_t { Unknown, Linear, Reflector };

/// What may rule out a spectrum of a plate, once the whole cohort is known.
struct SpotKind {
  Detector detector = Detector::Unknown;
  bool is_standard = false;
};

/// Where the usable spectra of one file are.
struct Catalogue {
  FileIndex index;
  std::vector<Record> records;
  /// Holds the decoded arrays of an mzML. Those of an imzML stay in its .ibd.
  std::shared_ptr<BinaryFile> spool;
  MzRange range;
  bool has_positive = false;
  bool has_negative = false;
  Problems problems;
  /// One for each spectrum, or none.
  std::vector<SpotKind> spots;
  /// What was wrong with the first few damaged spectra.
  std::vector<io::Error> damage;

  bool has_points() const { return range.low <= range.high; }
  /// Such as "spectrum 'scan=7' at pixel (3, 1)".
  std::string describe(std::size_t spectrum) const;
  std::shared_ptr<const BinaryFile> open_arrays() const;
  void skip(Problem reason);
  /// Whether the damage stops the run is decided later, when it is known whether anything else can be used.
  void skip_damaged(const io::Error& cause);
  /// Takes out spectra that were added.
  void leave_out(const std::vector<bool>& marked, Problem reason);
  /// Takes the spectra in their order.
  void add_extent(std::size_t spectrum, const MzRange& extent);
};

/// What indexing one file takes.
struct IndexJob {
  DocumentSource source;
  const Header& header;
  const ReadOptions& options;
};

/// Whether the spectrum is MS1 and of the chosen polarity. If not, it is counted as skipped.
bool admit_spectrum(const SpectrumEntry& entry, const IndexJob& job, Catalogue& catalogue);

/// Whether two array lengths agree. If not, the spectrum is skipped as damaged.
bool admit_lengths(std::size_t mz, std::size_t intensity, const SpectrumEntry& entry, Catalogue& catalogue);

/// Such as "spectrum 'scan=7' at pixel (3, 1)".
std::string describe_entry(const SpectrumEntry& entry);

/// Appends the spectrum with the places and formats in `record`.
void add_spectrum(SpectrumEntry& entry, Record record, const IndexJob& job, Catalogue& catalogue);

/// Runs `take` on every spectrum of the document, and compares their number with the declared one.
void scan_document(const IndexJob& job, Catalogue& catalogue, const TakeSpectrum& take);

Catalogue index_imzml(const IndexJob& job, const std::filesystem::path& ibd);
Catalogue index_mzml(const IndexJob& job, const std::shared_ptr<BinaryFile>& spool);

}  // namespace multipfa::spectra
