#include "inspect/cohort_sample.h"

#include <algorithm>
#include <tuple>

#include "calibrate/lock_masses.h"
#include "inspect/sampling.h"
#include "multipfa/io/parallel.h"
#include "steps/step_chain.h"

namespace multipfa::features {

CohortSample::CohortSample(const spectra::Cohort& cohort, const FeatureOptions& options, io::Log& log)
    : options_(options) {
  for (const auto& file : cohort) {
    if (file->index().size > 0)
      files_.push_back(file.get());
  }
  std::ranges::sort(files_, {},
                    [](const auto* file) { return std::tie(file->index().name, file->index().path); });
  calibrations_.resize(files_.size());
  io::for_each_index(files_.size(), [&](std::size_t file) {
    calibrations_[file] = lock_calibration(*files_[file], options, log);
  });
}

std::map<std::filesystem::path, Calibration> CohortSample::calibrations() const {
  std::map<std::filesystem::path, Calibration> by_path;
  for (std::size_t file = 0; file < files_.size(); ++file)
    by_path[files_[file]->index().path] = calibrations_[file];
  return by_path;
}

void CohortSample::visit(std::size_t about, const Visitor& visitor) const {
  // Enough tries to find tissue where most of a slide is empty.
  constexpr std::size_t kTriesPerSlot = 16;
  constexpr std::size_t kSlotsPerTask = 8;
  const std::size_t share = share_of(about);
  std::vector<std::vector<std::size_t>> candidates(files_.size());
  io::for_each_index(files_.size(), [&](std::size_t file) {
    candidates[file] = sample_spectra(files_[file]->index(), share * kTriesPerSlot);
  });
  const std::size_t tasks = (share + kSlotsPerTask - 1) / kSlotsPerTask;
  io::for_each_index(tasks * files_.size(), [&](std::size_t task) {
    const std::size_t file = task % files_.size();
    const std::size_t first = task / files_.size() * kSlotsPerTask;
    StepChain chain(*files_[file], {files_[file]->index(), calibrations_[file], options_});
    for (std::size_t rank = first; rank < std::min(first + kSlotsPerTask, share); ++rank) {
      for (std::size_t next = rank; next < candidates[file].size(); next += share) {
        if (const PreparedSpectrum prepared = chain.prepare(candidates[file][next]);
            prepared.verdict == Verdict::Used) {
          visitor(rank * files_.size() + file, prepared.spectrum);
          break;
        }
      }
    }
  });
}

}  // namespace multipfa::features
