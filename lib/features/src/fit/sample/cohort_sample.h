#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "apply/step_chain.h"
#include "fit/sample/tiles.h"

namespace multipfa::features {

/// Some spectra of every tile, after some steps. It depends neither on the order of files and spectra nor on
/// a class.
class CohortSample {
 public:
  using Visitor = std::function<void(std::size_t slot, const PreparedSpectrum&)>;

  /// One thread's open file, which saves its buffers from tile to tile.
  struct OpenFile {
    std::optional<PreparedReader> reader;
    std::size_t file = 0;
  };

  /// Its spectra pass through the steps of `recipe`, in files that are not calibrated.
  CohortSample(const spectra::Cohort& cohort, Tiling tiling, Recipe recipe);

  /// The same spectra through other steps, with one calibration for each file of the cohort.
  CohortSample through(Recipe recipe, std::vector<Calibration> calibrations) const;
  const Recipe& recipe() const { return recipe_; }

  /// The files with labelled spectra.
  std::vector<const spectra::FileIndex*> files() const;
  std::size_t units() const { return tiling_->units; }
  std::size_t tiles() const { return tiling_->tiles.size(); }

  /// How many spectra show what is usual: at least `least`, and one of each tile while those are few.
  std::size_t usual_slots(std::size_t least) const;
  /// Visits one spectrum for each slot, on all threads. Those that a step leaves out are passed over, so a
  /// slot may stay empty. The slots take the tiles in turn.
  void visit(std::size_t slots, const Visitor& visitor) const;
  /// Visits the sampled spectra of one tile, whose number is their slot.
  void visit_tile(std::size_t tile, OpenFile& open, const Visitor& visitor) const;

 private:
  /// Whether the steps kept the spectrum, and so it was visited.
  bool offer(const RankedSpectrum& spectrum, std::size_t slot, OpenFile& open, const Visitor& visitor) const;

  const spectra::Cohort& cohort_;
  std::shared_ptr<const Tiling> tiling_;
  Recipe recipe_;
  std::vector<Calibration> calibrations_;
};

}  // namespace multipfa::features
