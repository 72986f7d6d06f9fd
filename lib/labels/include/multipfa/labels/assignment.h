#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "multipfa/io/released.h"

namespace multipfa::labels {

/// One unit in one class: a row of the feature matrix.
struct Group {
  std::string unit;
  /// Empty where there are no labels; written as `NA`.
  std::string class_name;
  /// As text, in the order of the covariate names.
  std::vector<std::string> covariates;
};

/// What stands for an independent observation.
enum class UnitSource { Column, Spectrum, Region, File, Pixel };

/// Which group each spectrum belongs to.
struct Assignment {
  static constexpr std::int32_t kNoGroup = -1;

  /// Sorted by class, then unit, so that the order of the inputs does not matter.
  std::vector<Group> groups;
  std::vector<std::string> covariate_names;
  /// For each file and spectrum, an index into `groups` or kNoGroup.
  std::vector<std::vector<std::int32_t>> group_of;
  UnitSource unit_source = UnitSource::Column;
  std::size_t labelled_spectra = 0;
  std::size_t unlabelled_spectra = 0;
  /// Spectra of excluded classes.
  std::size_t excluded_spectra = 0;
  std::size_t unmatched_rows = 0;
  /// Whether the labels would meet the measured pixels far better after a shift, a flip or a turn.
  bool misplaced = false;
  /// The classes were found in these same spectra, so a comparison of them is circular.
  bool classes_are_segments = false;

  MULTIPFA_BINDS(groups, covariate_names, group_of, unit_source, labelled_spectra, unlabelled_spectra,
                 excluded_spectra, unmatched_rows)
};

}  // namespace multipfa::labels
