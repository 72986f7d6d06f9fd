#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

#include "multipfa/io/log.h"
#include "multipfa/io/output_files.h"
#include "multipfa/io/released.h"

namespace multipfa::simulate {

enum class Analytes { Peptides, Proteins, Lipids };

struct CohortOptions {
  std::uint64_t seed = 1;
  /// Markers differ from their level in the first class.
  std::vector<std::string> classes = {"control", "tumour_a", "tumour_b"};
  /// For each class.
  std::size_t units = 20;
  /// For each unit and class.
  std::size_t pixels = 9;
  /// For each class after the first. Some go up and some go down.
  std::size_t markers = 10;
  /// The size of a marker's log2 fold change.
  double effect = 1.5;
  /// Every unit has tissue of every class.
  bool paired = false;
  /// Each file holds one class, in place of an even share of all.
  bool file_per_class = false;
  double mz_min = 500;
  double mz_max = 2300;
  /// Other molecules may overlap a marker's isotopes, and markers are as unequal as the rest.
  bool overlaps = false;
  /// Markers are among the tallest peaks, and all rise.
  bool tall_markers = false;

  MULTIPFA_BINDS(seed, classes, units, pixels, markers, effect, paired, file_per_class, mz_min,
                 mz_max MULTIPFA_SINCE_1_1(overlaps, tall_markers))
};

struct SpectraOptions {
  Analytes analytes = Analytes::Peptides;
  /// Centroids with jitter share no m/z array, and are stored as processed whatever this says.
  bool continuous = true;
  bool centroid = false;
  bool zlib = false;
  /// In each profile spectrum. Fewer points also mean fewer and wider peaks.
  std::size_t points = 18000;
  /// Added to every peak's m/z: none, one value for all files, or one for each.
  std::vector<double> drift_da;
  std::vector<double> drift_ppm;
  /// The standard deviation of each spectrum's own mass error.
  double jitter_ppm = 0;
  /// Like the drift: how many times the usual baseline a file has, and the share of its spectra without
  /// peaks.
  std::vector<double> file_baselines = {};
  std::vector<double> failed = {};
  /// Molecules give further peaks that are no isotopes, and the detector stray counts.
  bool artefacts = false;

  MULTIPFA_BINDS(analytes, continuous, centroid, zlib, points, drift_da, drift_ppm,
                 jitter_ppm MULTIPFA_SINCE_1_1(file_baselines, failed))
};

struct CohortFile {
  /// Ends in .imzML or .mzML.
  std::filesystem::path path;
  /// Beside the imzML when empty.
  std::filesystem::path ibd_path = {};
};

/// One peak that truly differs between a class and the first class.
struct Marker {
  double mz = 0;
  std::string class_name;
  double log2_fold_change = 0;
  int isotope = 0;
  double monoisotopic_mz = 0;
  /// Empty unless it is a peptide.
  std::string sequence = {};
  std::string protein = {};
};

struct Protein {
  std::string name;
  std::string sequence;
};

struct Truth {
  /// In rising m/z, before drift.
  std::vector<Marker> markers;
  /// Those that hold the marker peptides, then decoys that are in no spectrum.
  std::vector<Protein> proteins;
};

/// Streams simulated spectra into `outputs`, and their labels into `labels` unless it is null.
/// The storage options and the file format change no intensity. Throws io::Error for unfit options.
Truth write_cohort(const CohortOptions& cohort, const SpectraOptions& instrument,
                   const std::vector<CohortFile>& files, io::OutputFiles& outputs, std::ostream* labels,
                   io::Log& log);

/// Streams a matrix file of simulated units, with no spectra behind it.
Truth write_cohort_matrix(const CohortOptions& cohort, std::size_t features, std::ostream& out);

void write_truth(std::ostream& out, const Truth& truth);
void write_fasta(std::ostream& out, const Truth& truth);

}  // namespace multipfa::simulate
