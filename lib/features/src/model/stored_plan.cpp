#include "model/stored_plan.h"

#include <algorithm>

#include "apply/step.h"
#include "calibrate/lock_masses.h"
#include "multipfa/features/mass_list.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "range_ends.h"
#include "sampling.h"

namespace multipfa::features {
namespace {

bool has_listed_masses(const Plan& plan, const std::filesystem::path& mass_list, io::Log& log) {
  std::vector<ListedMass> masses = read_mass_list(mass_list, log);
  // Aligning may have narrowed the range since the list was pruned to it.
  std::erase_if(masses, [&](const ListedMass& mass) {
    return mass.mz < std::min(plan.mz_min, plan.windows.front().low) ||
           mass.mz > std::max(plan.mz_max, plan.windows.back().high);
  });
  return plan.mode == Mode::List &&
         std::ranges::equal(masses, plan.windows, [](const ListedMass& mass, const Window& window) {
           return std::abs(mass.mz - window.mz) < 1e-6;
         });
}

}  // namespace

std::vector<std::string> overruled_options(const Plan& plan, const FeatureOptions& options, io::Log& log) {
  std::vector<std::string> overruled;
  const auto check = [&](const char* option, bool differs) {
    if (differs)
      overruled.emplace_back(option);
  };
  check("`mz_min`", options.mz_min && *options.mz_min > plan.mz_min);
  check("`mz_max`", options.mz_max && *options.mz_max < plan.mz_max);
  check("`width`", options.width && (*options.width != plan.width || options.unit != plan.unit));
  check("`mass_list`", !options.mass_list.empty() && !has_listed_masses(plan, options.mass_list, log));
  for (const StepKind& kind : step_kinds()) {
    if (const std::optional<bool> taken = kind.is_taken != nullptr ? kind.is_taken(plan) : std::nullopt)
      check(kind.option, options.*kind.control.choice == (*taken ? Switch::Off : Switch::On));
  }
  return overruled;
}

void require_coverage(const spectra::Cohort& cohort, const labels::Assignment& assignment, const Plan& plan) {
  for (std::size_t file = 0; file < cohort.size(); ++file) {
    const spectra::FileIndex& index = cohort[file]->index();
    if (!has_labelled_spectra(assignment, file) || index.mz_max <= 0)
      continue;
    const double first = plan.windows.front().mz;
    const double last = plan.windows.back().mz;
    // Aligning may have carried the outermost windows beyond this file's own axis.
    const double slack = plan.steps.aligns() ? kRangeSlack : 1e-6;
    const bool covered = !ends_at_peaks(index)
                             ? index.mz_min <= first * (1 + slack) && last * (1 - slack) <= index.mz_max
                             : index.mz_min <= plan.mz_max && plan.mz_min <= index.mz_max;
    if (!covered)
      throw io::Error(io::ErrorKind::Incompatible, index.path,
                      "it covers " + range_text(index.mz_min, index.mz_max) +
                          ", but the windows were chosen for " + range_text(first, last) +
                          ". Choose the windows again from all files of the cohort.");
  }
}

Plan stored_plan(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                 const FeatureOptions& options, io::Log& log) {
  Plan plan = read_plan(options.windows_file);
  const auto refuse = [&](const std::string& cause) {
    throw io::Error(io::ErrorKind::Incompatible, options.windows_file, cause);
  };
  if (plan.lock_masses != sorted_lock_masses(options))
    refuse("these windows were chosen with other lock masses. Give every job the same `lock_masses`.");
  if (options.mode != Mode::Auto && options.mode != plan.mode)
    refuse("these are windows of the mode " + mode_name(plan.mode) + ", but `mode` asks for " +
           mode_name(options.mode) + ". Leave out `mode`.");
  if (const auto overruled = overruled_options(plan, options, log); !overruled.empty())
    log.warn("ignored_options",
             "The windows file sets the range, the windows and the steps, so these had no effect: " +
                 io::listed(overruled, overruled.size()) + ". Give them when the windows are chosen.");
  require_coverage(cohort, assignment, plan);
  return plan;
}

}  // namespace multipfa::features
