#include "answer.h"

#include <algorithm>
#include <array>

#include "result_phrases.h"

namespace multipfa::report {
namespace {

/// The kinds of warning that bear on the list, gravest first. The first voids it, whatever the statistics
/// say.
constexpr auto kGravestFirst = std::to_array<std::string_view>({"misplaced_labels",
                                                                "single_pixel_units",
                                                                "pixels_as_units",
                                                                "units_not_independent",
                                                                "shuffle_check",
                                                                "adjusted_rejection",
                                                                "uuid_mismatch",
                                                                "labels_off_tissue",
                                                                "regions_as_units",
                                                                "partial_units",
                                                                "recurring_names",
                                                                "class_follows_plate",
                                                                "class_follows_date",
                                                                "class_follows_file",
                                                                "unit_guessed",
                                                                "possible_pairs",
                                                                "spots_placed_by_index",
                                                                "regions_as_classes",
                                                                "similar_classes",
                                                                "log_values",
                                                                "scaled_features",
                                                                "features_without_mz",
                                                                "unshared_features",
                                                                "pooled_polarities",
                                                                "pooled_detectors",
                                                                "finer_calibration",
                                                                "mixed_spectrum_types",
                                                                "drift_follows_class",
                                                                "mass_drift",
                                                                "failures_follow_class",
                                                                "normalization_check",
                                                                "uncertain_scale",
                                                                "large_mass_shift",
                                                                "separated_features"});

std::string false_phrase(const stats::PairResult& result) {
  const auto count = static_cast<double>(result.discoveries);
  const long wrong = std::lround(result.fdp * count);
  std::string phrase =
      result.discoveries == 1 ? (wrong == 0 ? "it is probably true" : "it may well be false")
      : wrong == 0            ? "probably none of them is false"
                   : io::concat("about ", wrong, " of them ", wrong == 1 ? "is" : "are", " probably false");
  if (result.shuffle_check && !std::isnan(result.shuffle_check->fdp_bound) && result.discoveries > 1) {
    // 100 shuffles cannot tell a rare false discovery from none.
    const long most =
        std::max({std::lround(std::floor(result.shuffle_check->fdp_bound * count + 1e-9)), wrong, 1L});
    phrase += io::concat(" (at most ", most, ", with 95% confidence)");
  }
  return phrase;
}

std::string shuffle_sentence(const Run& run) {
  int shuffles = 0;
  for (const analysis::Comparison& comparison : run.analysis.comparisons)
    shuffles += comparison.result.shuffle_check.value_or(stats::ShuffleCheck()).shuffles;
  return shuffles > 0 ? "Shuffled labels gave no more discoveries than chance explains."
                      : "The labels were not shuffled as a check.";
}

}  // namespace

std::string outcome_sentence(const Run& run, const analysis::Comparison& comparison) {
  const stats::PairResult& result = comparison.result;
  const std::size_t tested = run.analysis.tested_count();
  if (result.discoveries == 0)
    return io::concat("none of ", io::counted(tested, tested_noun(run.analysis)), " was shown to differ.");
  const std::string some =
      io::concat(io::counted(result.discoveries, tested_noun(run.analysis)), " of ", tested);
  if (verdict_of(run).level == Verdict::Level::Unsound)
    return some + " may differ; how many of them are false is unknown.";
  return io::concat(some, result.discoveries == 1 ? " differs; " : " differ; ", false_phrase(result), '.');
}

std::string reach_sentence(const Run& run, const analysis::Comparison& comparison) {
  using Forecast = stats::PowerForecast;
  if (!comparison.forecast || verdict_of(run).level == Verdict::Level::Unsound)
    return {};
  const auto& [share, points, least, units, common] = *comparison.forecast;
  const char* each =
      comparison.result.pairing == stats::Pairing::Paired ? " pairs." : " units in each class.";
  const char* study = common ? "Of what most units have, this study " : "This study ";
  return (least ? io::concat(study, "could have found most ", std::ceil(*least * 10) / 10, "-fold changes.")
                : io::concat(study, "would miss many changes even of ", Forecast::kLargestFoldChange,
                             "-fold.")) +
         io::concat(" Finding most twofold changes takes ", units ? "about " : "over ",
                    units.value_or(Forecast::kMostUnits), each);
}

Verdict verdict_of(const Run& run) {
  const std::vector<io::Warning> warnings = run.log.warnings();
  const auto rank = [](const io::Warning& warning) { return std::ranges::find(kGravestFirst, warning.kind); };
  const auto gravest = std::ranges::min_element(warnings, {}, rank);
  const bool is_grave = gravest != warnings.end() && rank(*gravest) != kGravestFirst.end();
  if (!run.error_rate_holds() || (is_grave && rank(*gravest) == kGravestFirst.begin()))
    return {Verdict::Level::Unsound, "Do not publish this result.",
            is_grave ? gravest->text : "The error rate does not hold for this analysis.", is_grave};
  if (is_grave)
    return {Verdict::Level::Doubtful, "Check this before you publish.", gravest->text, true};
  if (std::ranges::all_of(run.analysis.comparisons,
                          [](const auto& pair) { return pair.result.discoveries == 0; }))
    return {Verdict::Level::Sound, "No check found a problem.",
            "That nothing was found does not show that the classes are the same. More units help; more "
            "pixels hardly do."};
  return {Verdict::Level::Sound, "No check found a problem.",
          shuffle_sentence(run) +
              " The error rate holds for each pair of classes, if the units are independent and the classes "
              "were prepared alike."};
}

}  // namespace multipfa::report
