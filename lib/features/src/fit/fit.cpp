#include "calibrate/lock_masses.h"
#include "fit/align/cohort_alignment.h"
#include "fit/inspect/auto_mode.h"
#include "fit/links/links.h"
#include "fit/windows/choose_windows.h"
#include "model/stored_plan.h"
#include "multipfa/features/model.h"

namespace multipfa::features {
namespace {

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

/// Only the choice of peaks goes by the units, so that in the other modes windows from a run without labels
/// serve as well. A small cohort is then read whole, and its formats do not matter either.
Tiling tiling_for(Mode mode, const spectra::Cohort& cohort, const RankedFiles& files,
                  const labels::Assignment& assignment) {
  if (mode == Mode::Peaks)
    return tiled_units(cohort, files, assignment);
  return is_small(files) ? dealt_files(cohort, files) : tiled_files(cohort, files);
}

/// Each spectrum on its own, since the windows of nominal masses must not depend on the units.
Tiling single_spectra(const spectra::Cohort& cohort, const RankedFiles& files) {
  // With so many, a correlation has a standard error of 0.07.
  constexpr std::size_t kMost = 200;
  const Tiling dealt = dealt_files(cohort, files);
  Tiling singles;
  for (std::size_t turn = 0; turn < kMost; ++turn) {
    for (const Tile& tile : dealt.tiles) {
      if (turn < tile.spectra.size() && singles.tiles.size() < kMost)
        singles.tiles.push_back({{tile.spectra[turn]}, 1});
    }
  }
  return singles;
}

/// Bins and the points of a profile are no peaks, and listed masses are the user's own molecules.
std::vector<matrix::Link> links_of(const Plan& plan, const spectra::Cohort& cohort, const RankedFiles& files,
                                   const labels::Assignment& assignment, const FeatureOptions& options) {
  const bool is_profile = plan.peak_width.at_1000 > 0;
  if (plan.mode == Mode::Bins || plan.mode == Mode::List || (plan.mode == Mode::Native && is_profile) ||
      options.all_steps_off())
    return {};
  // The windows serve for any normalisation, and the pass repeats what calibrating has to say.
  const FeatureModel model(plan, {.min_tic = options.min_tic, .lock_tolerance = options.lock_tolerance});
  io::Log unheard;
  std::vector<Calibration> calibrations =
      plan.steps.aligns() ? std::vector<Calibration>(cohort.size(), {{}, 0, plan.steps.peptide_shift})
                          : calibrate_files(model, cohort, assignment, false, unheard);
  return find_links(
      *applied_spectra(model, cohort, std::move(calibrations)),
      plan.mode == Mode::Peptide ? single_spectra(cohort, files) : tiled_units(cohort, files, assignment));
}

Plan fitted_plan(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                 const FeatureOptions& options, io::Log& log) {
  const MassRange range = pruned_range(cohort, assignment, options, log);
  const RankedFiles files = ranked_files(cohort, assignment);
  const SpectrumTraits traits = inspect_spectra({cohort, dealt_files(cohort, files), first_look(options)});
  if (traits.mixed_types)
    log.warn("mixed_spectrum_types", kMixedTypesWarning);
  const auto [mode, reason] = options.mode == Mode::Auto ? choose_mode(traits, options)
                                                         : ModeChoice{options.mode, "It was asked for."};
  const CohortAlignment aligned = choose_alignment(
      cohort, assignment, options, range,
      {cohort, tiling_for(mode, cohort, files, assignment), second_look(mode, range, traits, options)},
      traits, log);
  WindowChoice choice = choose_windows(aligned.sample, aligned.traits, range, options, log);
  Steps steps = aligned.sample.recipe().steps;
  steps.peptide_shift = std::move(choice.peptide_shift);
  steps.quiet = std::move(choice.quiet);
  Plan plan{.mode = mode,
            .reason = reason,
            .mz_min = choice.range.low,
            .mz_max = choice.range.high,
            .width = choice.width.value,
            .unit = choice.width.unit,
            .windows = std::move(choice.windows),
            .peak_width = std::move(choice.peak_width),
            .lock_masses = sorted_lock_masses(options),
            .steps = std::move(steps)};
  plan.links = links_of(plan, cohort, files, assignment, options);
  return plan;
}

}  // namespace

Plan plan_from_files(const spectra::Cohort& cohort, const FeatureOptions& options, io::Log& log) {
  labels::Assignment all;
  all.groups.resize(1);
  all.unit_source = labels::UnitSource::Pixel;
  for (const auto& file : cohort)
    all.group_of.emplace_back(file->index().size, 0);
  return plan_from_units(cohort, all, options, log);
}

Plan plan_from_units(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                     const FeatureOptions& options, io::Log& log) {
  check_options(options);
  return options.windows_file.empty() ? fitted_plan(cohort, assignment, options, log)
                                      : stored_plan(cohort, assignment, options, log);
}

FeatureModel fit_features(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                          const FeatureOptions& options, io::Log& log) {
  return {plan_from_units(cohort, assignment, options, log), apply_options(options)};
}

}  // namespace multipfa::features
