#include "cautions.h"

#include <cmath>

#include "multipfa/io/wording.h"
#include "multipfa/stats/methods.h"

namespace multipfa::analysis {
namespace {

/// Features near the threshold come and go with any change, so a few lost discoveries mean nothing.
constexpr std::size_t kFewestLost = 5;
constexpr double kShareLost = 0.25;

/// What `describe` says of each comparison, where it says anything.
template <typename Describe>
std::string for_each_pair(const Analysis& analysis, Describe describe) {
  std::vector<std::string> parts;
  for (const Comparison& comparison : analysis.comparisons) {
    if (const std::string part = describe(comparison); !part.empty())
      parts.push_back(part + " for " + (analysis.asked ? "this question" : comparison.title()));
  }
  return io::listed(parts);
}

std::size_t count_untested(const stats::PairResult& result, bool constant) {
  std::size_t count = 0;
  for (std::size_t j = 0; j < result.effects.size(); ++j) {
    if (std::isnan(result.tests[j].z) && (result.effects[j].status == stats::Status::Constant) == constant)
      ++count;
  }
  return count;
}

void log_untested(const Analysis& analysis, io::Log& log) {
  const auto untested = [&](bool constant) {
    return for_each_pair(analysis, [&](const Comparison& comparison) {
      const std::size_t count = count_untested(comparison.as_tested(), constant);
      return count > 0 ? io::counted(count, analysis.molecules ? "molecule" : "feature") : "";
    });
  };
  if (const std::string constant = untested(true); !constant.empty())
    log.note("Not tested, because the values do not vary: " + constant + ".");
  if (const std::string separated = untested(false); !separated.empty())
    log.warn("separated_features",
             "Some features separate the classes completely and have no Z: " + separated +
                 ". These are often the best markers. See the status column of `write_all_results`; the "
                 "default method "
                 "tests them.");
}

void warn_of_shuffles(const Analysis& analysis, const AnalysisOptions& options, io::Log& log) {
  const std::string failed = for_each_pair(analysis, [](const Comparison& comparison) {
    const auto& check = comparison.result.shuffle_check;
    return check && check->too_liberal ? describe_shuffles(*check) : "";
  });
  if (failed.empty())
    return;
  const stats::MethodInfo& usual = stats::all_methods().front();
  log.warn("shuffle_check",
           io::concat(
               "The stated error rate does not hold on these data. Shuffled labels, which mean nothing, gave "
               "discoveries too often: ",
               failed, ". Do not publish this list as it is. ",
               options.test.method != usual.method ? io::concat("Use `method` ", usual.name, '.')
                                                   : "Choose a stricter level, or go by the q_by column."));
}

void warn_of_scale(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options,
                   const Analysis& analysis, io::Log& log) {
  if (!stats::method_info(options.test.method).rescales || keeps_scale(matrix, options))
    return;
  const std::string doubtful = for_each_pair(analysis, [](const Comparison& comparison) -> std::string {
    const auto& scale = comparison.result.scale;
    if (comparison.result.discoveries == 0 || (scale && scale->well_determined()))
      return {};
    if (!scale)
      return "too few features are commonly above 0 to find it";
    return io::concat(std::floor(100 * scale->agreeing), "% of the features agree on it",
                      scale->has_rival() ? ", and a second large group on another," : "");
  });
  if (!doubtful.empty())
    log.warn(
        "uncertain_scale",
        "The scale between the classes is not well determined: " + doubtful +
            ". All fold changes may be off by one common factor, so small ones may be false or point the "
            "wrong way. Go by the largest, or normalise to an internal standard.");
}

void warn_of_normalization(const matrix::FeatureMatrix& matrix, const Analysis& analysis, io::Log& log) {
  const std::string lost = for_each_pair(analysis, [](const Comparison& comparison) {
    const std::size_t found = comparison.result.discoveries;
    const std::size_t gone =
        comparison.normalization_check ? found - comparison.normalization_check->holding : 0;
    const bool many =
        gone >= kFewestLost && static_cast<double>(gone) > kShareLost * static_cast<double>(found);
    return many ? io::concat(gone, " of ", found) : "";
  });
  if (lost.empty())
    return;
  log.warn(
      "normalization_check",
      io::concat(
          "Many discoveries do not hold under another normalisation: ", lost, ". ",
          matrix.normalization == "none"
              ? "They may only reflect how much signal each unit has overall. "
              : "When a few tall peaks change, scaling by the total makes all other features "
                "seem to change too. ",
          "Prefer the rows that do hold (holds_under_median_ratio in the tables), or run from the spectra "
          "with `normalization` median_ratio. Even then, doubt small changes that all go the same way."));
}

void warn_of_options(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options, io::Log& log) {
  const QuestionKind kind = options.question.kind;
  const bool takes_baseline = kind == QuestionKind::Pairs || kind == QuestionKind::Interaction;
  if ((options.all_pairs && kind != QuestionKind::Pairs) || (!options.baseline.empty() && !takes_baseline))
    log.note("`baseline` and `all_pairs` are about pairs of classes, and had no effect.");
  if (matrix.pixels_as_units)
    log.warn("pixels_as_units", matrix::kPixelsAsUnitsWarning);
  // Segments that saw no patient do not make them differ in how the segments do.
  if (matrix.classes_are_segments && kind != QuestionKind::Interaction)
    log.warn("circular_segments",
             "The error rate does not hold, because the classes are segments that were found in these same "
             "spectra. Such segments differ even in uniform tissue, so the list only describes them. To test "
             "patients within one segment, use `where`.");
  if (options.test.reject_on == stats::RejectOn::Adjusted)
    log.warn("adjusted_rejection",
             "Features were selected by their adjusted p-values, and the stated error rate does not hold for "
             "such a list: with strongly correlated features, over half of it can be false. Use "
             "`reject_on` raw for results that you publish.");
}

void warn_of_fewer_factors(const Analysis& analysis, const AnalysisOptions& options, io::Log& log) {
  const int wanted = options.test.pfa.factors.value_or(0);
  const std::string used = for_each_pair(analysis, [&](const Comparison& comparison) {
    return comparison.result.factors < wanted ? io::concat(comparison.result.factors) : "";
  });
  if (!used.empty())
    log.warn("fewer_factors", io::concat("The features are too few or too alike for the ", wanted,
                                         " factors of `factors`. The run used ", used, '.'));
}

}  // namespace

std::string describe_shuffles(const stats::ShuffleCheck& check) {
  return io::concat(check.meeting_alpha, " of ", io::counted(check.shuffles, "shuffle"),
                    " gave a discovery (chance explains up to ", check.allowed, ')');
}

void warn_of_confounded_files(const labels::Assignment& assignment, io::Log& log) {
  bool some_file_has_several_units = false;
  for (const auto& groups : assignment.group_of) {
    const labels::Group* first = nullptr;
    for (const std::int32_t index : groups) {
      if (index == labels::Assignment::kNoGroup)
        continue;
      const labels::Group* group = &assignment.groups[index];
      first = first != nullptr ? first : group;
      if (group->class_name != first->class_name)
        return;
      some_file_has_several_units = some_file_has_several_units || group != first;
    }
  }
  if (some_file_has_several_units)
    log.warn("class_follows_file",
             "Each file holds only one class. If the files were measured on separate slides or days, a "
             "difference between those cannot be told from a difference between the classes, and no check "
             "here would show it.");
}

void log_cautions(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options,
                  const Analysis& analysis, io::Log& log) {
  warn_of_options(matrix, options, log);
  warn_of_fewer_factors(analysis, options, log);
  warn_of_shuffles(analysis, options, log);
  warn_of_scale(matrix, options, analysis, log);
  warn_of_normalization(matrix, analysis, log);
  log_untested(analysis, log);
}

}  // namespace multipfa::analysis
