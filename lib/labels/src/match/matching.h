#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "match/spectrum_labels.h"

/// One way for each kind of sheet to mark the spectra that it is about.
namespace multipfa::labels {

/// The part of a sheet that found no spectrum.
struct Unmatched {
  std::size_t rows = 0;
  /// What the labels have and what the spectra have, as whole sentences.
  std::string comparison;
  /// The rows name units that were not measured, and every measured one has a row, so none is misspelt.
  bool is_surplus = false;
};

/// The nearest pixel to where a transform takes this one.
spectra::Pixel placed(const spectra::Pixel& pixel, const Transform& transform);

/// Settles where the pixels of rows lie in each file, and warns where they would fit better elsewhere.
/// `file_of_sheet` has the file of each sheet whose rows name none, or kNone.
void place_rows(const LabelSet& set, const std::vector<std::int32_t>& file_of_sheet, SpectrumLabels& labelled,
                io::Log& log);

/// `scope` holds the files that rows without a file name may be about.
Unmatched match_rows(const Sheet& sheet, const std::vector<std::size_t>& scope, SpectrumLabels& labelled,
                     io::Log& log);

/// Adds to the labels of the spectra that already have a row's unit.
Unmatched match_units(const Sheet& sheet, SpectrumLabels& labelled);

Unmatched match_shapes(const Sheet& sheet, std::size_t file, const LabelOptions& options,
                       SpectrumLabels& labelled, io::Log& log);

struct SpotSheet {
  const Sheet* sheet = nullptr;
  std::string region;
};

/// Places all the SCiLS regions of one file on its pixels together.
void match_spots(const std::vector<SpotSheet>& sheets, std::size_t file, const LabelOptions& options,
                 SpectrumLabels& labelled, io::Log& log);

/// Turns the labels of the spectra into units and groups.
Assignment form_units(const LabelSet& set, SpectrumLabels& labelled, io::Log& log);

}  // namespace multipfa::labels
