#pragma once

#include <ostream>

#include "multipfa/simulate/microarray.h"

namespace multipfa::simulate {

/// Slides whose cores or sections hold several types of tissue.
struct TissueStudyOptions {
  /// The classes' markers differ only in the first.
  std::vector<std::string> types = {"tumour", "stroma"};
  /// The usual share of the first type in a patient's tissue: one value, or one for each class.
  std::vector<double> shares = {0.5};
  /// The usual log2 fold change of the molecules that set a type apart.
  double contrast = 1.5;
  /// Standard deviations of the log2 of a molecule's level. The patients' adds to that of any cohort.
  double slide_effect = 0.5;
  double patient_effect = 0.3;
  /// Lobed sections in place of round cores. None is lost, broken or touching.
  bool sections = false;
  /// The last slide holds nothing but the first type.
  bool one_type_slide = false;
  MicroarrayOptions array = {};
};

/// Each is written unless it is null.
struct TissueStudyTables {
  /// None, or the grid of patients of each slide.
  std::vector<std::ostream*> maps = {};
  /// The class of each patient.
  std::ostream* clinical = nullptr;
  /// The true class, patient and type of each pixel of tissue.
  std::ostream* labels = nullptr;
  /// As write_truth, the peaks that set each type apart.
  std::ostream* type_markers = nullptr;
};

/// Streams one imzML for each file, with about `cohort.pixels` pixels of each patient on one of them.
Truth write_tissue_study(const CohortOptions& cohort, const SpectraOptions& instrument,
                         const TissueStudyOptions& options, const std::vector<CohortFile>& files,
                         io::OutputFiles& outputs, const TissueStudyTables& tables, io::Log& log);

}  // namespace multipfa::simulate
