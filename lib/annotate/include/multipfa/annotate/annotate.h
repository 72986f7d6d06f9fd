#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "multipfa/annotate/annotation.h"
#include "multipfa/features/matrix.h"
#include "multipfa/io/log.h"
#include "multipfa/io/released.h"
#include "multipfa/spectra/spectrum.h"

namespace multipfa::annotate {

struct ReferenceOptions {
  /// Replaces the built-in table.
  std::filesystem::path contaminants;
  /// Three sources of candidates.
  std::filesystem::path fasta;
  std::filesystem::path identifications;
  std::filesystem::path mass_table;
  std::string enzyme = "Trypsin";
  int missed_cleavages = 1;
  /// The ions to try for a mass table; the usual ones for the polarity when empty.
  std::vector<std::string> adducts;
};

/// The known masses that features are matched against.
struct References;

/// Reads and checks every source. Needs no spectra, so faults show early.
std::shared_ptr<const References> load_references(const ReferenceOptions& options, io::Log& log);

struct AnnotateOptions {
  /// In ppm; follows the windows when empty.
  std::optional<double> tolerance;
  spectra::Polarity polarity = spectra::Polarity::Unknown;
  /// The features of each molecule that was tested, its monoisotopic one first. Without them, isotopes are
  /// grouped here.
  std::vector<std::vector<std::size_t>> molecules = {};

  MULTIPFA_BINDS(tolerance, polarity MULTIPFA_SINCE_1_1(molecules))
};

Annotations annotate_features(const matrix::FeatureMatrix& matrix,
                              const std::vector<std::size_t>& significant, const References& references,
                              const AnnotateOptions& options, io::Log& log);

}  // namespace multipfa::annotate
