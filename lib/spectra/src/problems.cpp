#include "problems.h"

namespace multipfa::spectra {
namespace {

io::Warning warning_for(Problem problem) {
  switch (problem) {
    case Problem::WrongEncoding:
      return {"xml_encoding", "Files declared as UTF-8 hold other bytes, and were read as Windows-1252."};
    case Problem::WrongSpectrumCount:
      return {"spectrum_count",
              "Files hold more or fewer spectra than they declare. Check that the export is complete."};
    case Problem::NotMs1:
      return {"not_ms1", "Spectra that are not MS1 were left out."};
    case Problem::Calibration:
      return {"calibration_spectra", "Calibration spectra were left out."};
    case Problem::FinerCalibration:
      return {"finer_calibration",
              "Bruker spectra use a cubic or high-precision calibration in a form that cannot be read, so it "
              "was not applied. Their m/z values may be far off: export them as mzML."};
    case Problem::OtherPolarity:
      return {"other_polarity", "Spectra of the other polarity were left out."};
    case Problem::OtherDetector:
      return {"other_detector",
              "Linear and reflector spectra cannot be averaged, so those of one detector were left out. Set "
              "`detector` to linear or reflector to choose which are used."};
    case Problem::Damaged:
      return {"damaged_spectra", "Damaged spectra or files were left out."};
    case Problem::EmptyFile:
      return {"empty_files", "Files that hold no spectrum, or only empty ones, were left out."};
    case Problem::RepeatedPixel:
      return {"repeated_pixels",
              "Spectra at the position of an earlier spectrum were left out: each pixel keeps its first."};
    case Problem::RepeatedId:
      return {"repeated_ids",
              "Spectra have the id of an earlier spectrum, so labels by id cannot tell them apart."};
    case Problem::NotContinuous:
      return {"not_continuous",
              "Files declared as continuous hold several m/z arrays. Each spectrum was read with its own."};
    case Problem::ConflictingTypes:
      return {"conflicting_types",
              "Arrays are declared with two number types. The one that fits their size was used."};
    case Problem::WrongArrayLength:
      return {"array_length", "Spectra hold more or fewer points than they declare. All points were read."};
    case Problem::WrappedOffsets:
      return {"wrapped_offsets", "Array offsets had overflowed past 2 GiB, and were restored."};
    case Problem::SharedIntensities:
      return {"shared_intensities",
              "Spectra point to the stored intensities of another spectrum, so they are copies of it."};
    case Problem::IonMobility:
      return {"ion_mobility", "Spectra have an ion mobility array. Intensities were summed over mobility."};
    case Problem::NoUuid:
      return {"no_uuid", "imzML files state no UUID, so nothing shows that the .ibd belongs to them."};
    case Problem::WrongUuid:
      return {"uuid_mismatch",
              "imzML files and their .ibd have different UUIDs. If an .ibd is the wrong one, so are the "
              "results."};
    case Problem::NoChecksum:
      return {"no_checksum", "imzML files state no checksum, so their .ibd could not be verified."};
    case Problem::WrongChecksum:
      return {"checksum_mismatch",
              "The .ibd of imzML files does not have the stated checksum. Some programs state a wrong one, "
              "but the data may be damaged: compare with the original."};
    case Problem::GuessedType:
      return {"spectrum_type_guessed",
              "Files do not say clearly whether they hold profile or centroid data, so the spacing of their "
              "m/z values decided. Set `type` to decide yourself."};
    case Problem::WrongType:
      return {"spectrum_type_corrected",
              "Files say that they hold profile data but hold peak lists, or the other way round. They were "
              "read as what they really hold. Set `type` to decide yourself."};
    case Problem::Unsorted:
      return {"unsorted_mz", "Spectra had their m/z values out of order, and were sorted."};
    case Problem::RepeatedCentroids:
      return {"repeated_centroids",
              "Centroids were stored twice, with the same m/z and intensity, as in some SCiLS exports. Each "
              "was counted once."};
    case Problem::NotFinite:
      return {"non_finite_points", "Points with a missing or infinite m/z or intensity were left out."};
    case Problem::OutsideRange:
    case Problem::Count:
      break;
  }
  return {"outside_range",
          "Unsorted spectra reach beyond the m/z range found for their file, and points beyond it may be "
          "lost. Export the data again with sorted m/z values."};
}

}  // namespace

void report(Problem problem, std::size_t count, const std::filesystem::path& file, io::Log& log) {
  if (count == 0)
    return;
  io::Warning warning = warning_for(problem);
  log.tally(std::move(warning.kind), std::move(warning.text), file, count);
}

void Problems::report_all(const std::filesystem::path& file, io::Log& log) const {
  for (std::size_t problem = 0; problem < counts_.size(); ++problem)
    report(static_cast<Problem>(problem), counts_[problem], file, log);
}

}  // namespace multipfa::spectra
