#pragma once

#include <functional>
#include <map>
#include <vector>

#include "multipfa/labels/assignment.h"
#include "steps/step_chain.h"

namespace multipfa::features {

/// A bounded sample of the labelled spectra, in pools. A pool is one unit, or a few in a large cohort, or
/// part of one where there are next to none. It depends neither on the order of files and spectra nor on a
/// class.
class CohortSample {
 public:
  using Visitor = std::function<void(std::size_t slot, const PreparedSpectrum&)>;

  CohortSample(const spectra::Cohort& cohort, const labels::Assignment& assignment,
               const FeatureOptions& options);

  /// Draws the sample anew, for other units of the same spectra.
  void pool_by(const labels::Assignment& assignment);
  /// From here on, spectra pass through the steps that the plan has at the time.
  void follow(const Plan& plan) { plan_ = &plan; }
  /// Measures each file's errors anew, for later visits.
  void calibrate(const std::function<Calibration(std::size_t file)>& measure);
  std::map<std::filesystem::path, Calibration> calibrations() const;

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

  std::vector<Pool> ranked_units(const labels::Assignment& assignment) const;
  void visit_first(std::size_t pool, std::size_t count, const Visitor& visitor) const;

  const spectra::Cohort& cohort_;
  const FeatureOptions& options_;
  const Plan* plan_ = nullptr;
  std::vector<std::size_t> used_files_;
  std::vector<Calibration> calibrations_;
  std::vector<Pool> pools_;
  std::size_t spectra_in_pool_ = 0;
};

}  // namespace multipfa::features
