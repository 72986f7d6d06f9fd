#pragma once

#include <array>
#include <cstddef>
#include <filesystem>

#include "multipfa/io/log.h"

namespace multipfa::spectra {

/// Faults that reading can work around. Each gives one warning, with a count.
enum class Problem {
  WrongEncoding,
  WrongSpectrumCount,
  NotMs1,
  Calibration,
  FinerCalibration,
  OtherPolarity,
  OtherDetector,
  Damaged,
  EmptyFile,
  RepeatedPixel,
  RepeatedId,
  NotContinuous,
  ConflictingTypes,
  WrongArrayLength,
  WrappedOffsets,
  SharedIntensities,
  IonMobility,
  NoUuid,
  WrongUuid,
  NoChecksum,
  WrongChecksum,
  GuessedType,
  WrongType,
  Unsorted,
  RepeatedCentroids,
  NotFinite,
  OutsideRange,
  Count,
};

void report(Problem problem, std::size_t count, const std::filesystem::path& file, io::Log& log);

/// The counts of one file. Files are opened side by side, and reported in their order.
class Problems {
 public:
  void add(Problem problem, std::size_t count = 1) { counts_[static_cast<std::size_t>(problem)] += count; }
  std::size_t count(Problem problem) const { return counts_[static_cast<std::size_t>(problem)]; }
  void report_all(const std::filesystem::path& file, io::Log& log) const;

 private:
  std::array<std::size_t, static_cast<std::size_t>(Problem::Count)> counts_{};
};

}  // namespace multipfa::spectra
