#include "calibrate/lock_masses.h"
#include "fit/align/cohort_alignment.h"
#include "fit/inspect/auto_mode.h"
#include "fit/windows/choose_windows.h"
#include "model/stored_plan.h"
#include "multipfa/features/model.h"

namespace multipfa::features {
namespace {

/// The same spectra with each file as a unit.
labels::Assignment by_file(const labels::Assignment& assignment) {
  labels::Assignment files;
  files.groups.resize(assignment.group_of.size());
  files.group_of = assignment.group_of;
  for (std::int32_t file = 0; file < std::ssize(files.groups); ++file) {
    for (std::int32_t& group : files.group_of[file])
      group = group == labels::Assignment::kNoGroup ? group : file;
  }
  return files;
}

/// The steps that need nothing from the cohort.
Recipe first_look(const FeatureOptions& options) {
  return {.mode = options.mode,
          .steps = {.mend_axes = !options.all_steps_off(), .opening = false},
          .min_tic = options.min_tic};
}

/// Those and the ones that the first look settles.
Recipe second_look(Mode mode, signal::Interval range, const SpectrumTraits& traits,
                   const FeatureOptions& options) {
  Steps steps = first_look(options).steps;
  if (steps.mend_axes && mode != Mode::Native)
    steps.axis_steps = traits.axis_steps;
  return {mode, range, traits.peak_width, std::move(steps), options.min_tic, true};
}

Plan fitted_plan(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                 const FeatureOptions& options, io::Log& log) {
  const MassRange range = pruned_range(cohort, assignment, options, log);
  // Only the choice of peaks goes by the units, so that windows from a run without labels serve as well.
  const CohortSample sample(cohort, by_file(assignment), first_look(options));
  const SpectrumTraits traits = inspect_spectra(sample);
  if (traits.mixed_types)
    log.warn("mixed_spectrum_types", kMixedTypesWarning);
  const auto [mode, reason] = options.mode == Mode::Auto ? choose_mode(traits, options)
                                                         : ModeChoice{options.mode, "It was asked for."};
  const CohortAlignment aligned = choose_alignment(
      cohort, assignment, options, range,
      sample.through(second_look(mode, range, traits, options), std::vector<Calibration>(cohort.size())),
      traits, log);
  WindowChoice choice =
      choose_windows(mode == Mode::Peaks ? aligned.sample.pooled_by(assignment) : aligned.sample,
                     aligned.traits, range, options, log);
  Steps steps = aligned.sample.recipe().steps;
  steps.peptide_shift = std::move(choice.peptide_shift);
  steps.quiet = std::move(choice.quiet);
  return {.mode = mode,
          .reason = reason,
          .mz_min = choice.range.low,
          .mz_max = choice.range.high,
          .width = choice.width.value,
          .unit = choice.width.unit,
          .windows = std::move(choice.windows),
          .peak_width = std::move(choice.peak_width),
          .lock_masses = sorted_lock_masses(options),
          .steps = std::move(steps)};
}

}  // namespace

Plan plan_windows(const spectra::Cohort& cohort, const FeatureOptions& options, io::Log& log) {
  labels::Assignment all;
  for (const auto& file : cohort)
    all.group_of.emplace_back(file->index().size, 0);
  return plan_windows(cohort, by_file(all), options, log);
}

Plan plan_windows(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                  const FeatureOptions& options, io::Log& log) {
  check_options(options);
  return options.windows_file.empty() ? fitted_plan(cohort, assignment, options, log)
                                      : stored_plan(cohort, assignment, options, log);
}

FeatureModel fit_features(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                          const FeatureOptions& options, io::Log& log) {
  return {plan_windows(cohort, assignment, options, log), apply_options(options)};
}

}  // namespace multipfa::features
