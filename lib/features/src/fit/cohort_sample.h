#pragma once

#include <functional>
#include <vector>

#include "apply/step_chain.h"
#include "multipfa/labels/assignment.h"

namespace multipfa::features {

/// A bounded sample of the labelled spectra, in pools. A pool is one unit, or a few in a large cohort, or
/// part of one where there are next to none. It depends neither on the order of files and spectra nor on a
/// class.
class CohortSample {
 public:
  using Visitor = std::function<void(std::size_t slot, const PreparedSpectrum&)>;

  /// Its spectra pass through the steps of `recipe`, in files that are not calibrated.
  CohortSample(const spectra::Cohort& cohort, const labels::Assignment& assignment, Recipe recipe);

  /// The same spectra through other steps, with one calibration for each file of the cohort.
  CohortSample through(Recipe recipe, std::vector<Calibration> calibrations) const;
  /// The same steps on a new sample, for other units of the same spectra.
  CohortSample pooled_by(const labels::Assignment& assignment) const;
  const Recipe& recipe() const { return recipe_; }

  /// The files with labelled spectra.
  std::vector<const spectra::FileIndex*> files() const;
  std::size_t pools() const { return pools_.size(); }

  /// The most slots that `visit` fills.
  std::size_t slots(std::size_t about) const { return std::max(about, pools()); }
  /// Visits about this many spectra, and at least one of each pool, on all threads. Those that a step rejects
  /// are passed over. Neighbouring slots come from different pools.
  void visit(std::size_t about, const Visitor& visitor) const;
  /// Visits all the sampled spectra of one pool, whose number is their slot.
  void visit_pool(std::size_t pool, const Visitor& visitor) const;

 private:
  struct Member {
    std::uint64_t key = 0;
    std::uint32_t file = 0;
    std::uint32_t spectrum = 0;
  };
  using Pool = std::vector<Member>;

  void pool_by(const labels::Assignment& assignment);
  std::vector<Pool> ranked_units(const labels::Assignment& assignment) const;
  void visit_first(std::size_t pool, std::size_t count, const Visitor& visitor) const;

  const spectra::Cohort& cohort_;
  Recipe recipe_;
  std::vector<std::size_t> used_files_;
  std::vector<Calibration> calibrations_;
  std::vector<Pool> pools_;
  std::size_t spectra_in_pool_ = 0;
};

}  // namespace multipfa::features
