#include "windows/stored_plan.h"

#include <algorithm>

#include "calibrate/lock_masses.h"
#include "inspect/mass_range.h"
#include "multipfa/features/mass_list.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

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

/// The options that ask for something else than the file holds. A job may well repeat those that made it.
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
  const auto contradicts = [](Switch choice, bool taken) {
    return choice == (taken ? Switch::Off : Switch::On);
  };
  check("`align`", contradicts(options.align, plan.steps.aligns()));
  check("`remove_baseline`",
        plan.peak_width.at_1000 > 0 && contradicts(options.remove_baseline, plan.removes_baseline()));
  check("`failed_spectra`", contradicts(options.failed_spectra, plan.steps.least_peaks > 0));
  return overruled;
}

}  // namespace

std::string steps_label(const Plan& plan) {
  std::string label;
  for (const auto& [taken, name] : {std::pair{plan.steps.aligns(), "align"},
                                    {!plan.steps.quiet.empty(), "baseline"},
                                    {plan.steps.least_peaks > 0, "failed_spectra"}}) {
    if (taken)
      (label += label.empty() ? "" : " ") += name;
  }
  return label;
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
           mode_name(options.mode) + ". Leave out one of the two.");
  if (const auto overruled = overruled_options(plan, options, log); !overruled.empty())
    log.warn("ignored_options",
             "The windows file sets the range, the windows and the steps, so these had no effect: " +
                 io::listed(overruled, overruled.size()) + ". Give them when the windows are chosen.");
  require_coverage(cohort, assignment, plan);
  return plan;
}

}  // namespace multipfa::features
