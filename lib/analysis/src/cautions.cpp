#include "cautions.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/wording.h"
#include "multipfa/stats/methods.h"

namespace multipfa::analysis {
namespace {

/// Features near the threshold come and go with any change, so a few lost discoveries mean nothing.
constexpr std::size_t kFewestLost = 5;
/// A quarter of the list is more than twice the share of false ones that the default alpha allows.
constexpr double kShareLost = 0.25;

/// What `describe` says of each comparison, where it says anything.
template <typename Describe>
std::string for_each_pair(const Analysis& analysis, Describe describe) {
  std::vector<std::string> parts;
  for (const Comparison& comparison : analysis.comparisons) {
    if (const std::string part = describe(comparison); !part.empty())
      parts.push_back(analysis.asked ? part : part + " for " + comparison.title());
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
             "Some features separate the classes completely, and this method cannot test such features: " +
                 separated +
                 ". These are often the best markers. The column status of `write_all_results` marks them, "
                 "and the default method does test them.");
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
           io::concat("The stated error rate does not hold on these data. Shuffled labels, which mean "
                      "nothing, gave discoveries too often: ",
                      failed, ". Do not publish this list as it is. ",
                      options.test.method != usual.method
                          ? io::concat("Use `method` ", usual.name, '.')
                          : "Lower `alpha`, or go by the column q_by, which is a more cautious estimate."));
}

void warn_of_scale(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options,
                   const Analysis& analysis, io::Log& log) {
  if (!stats::method_info(options.test.method).rescales || keeps_scale(matrix, options))
    return;
  bool has_rival = false;
  const std::string shares = for_each_pair(analysis, [&](const Comparison& comparison) -> std::string {
    const auto& scale = comparison.result.scale;
    if (comparison.result.discoveries == 0 || (scale && scale->well_determined()))
      return {};
    has_rival = has_rival || (scale && scale->has_rival());
    return scale ? io::concat(std::floor(100 * scale->agreeing), '%')
                 : "unknown (too few features are above 0 in most units)";
  });
  if (!shares.empty())
    log.warn(
        "uncertain_scale",
        io::concat(
            "The scale between the classes is not well determined. The test assumes that most features do "
            "not differ, and uses them to bring the classes to the same scale. Here, the share of the "
            "features that agree on one scale is ",
            shares, has_rival ? ", and a second large group agrees on another" : "",
            ". All fold changes may thus be off by one common factor, and small ones may be false or point "
            "the wrong way. Trust the largest changes most, or normalise to an internal standard."));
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
          matrix.normalization == "none" ? "They may only reflect how much signal each unit has overall. "
                                         : "When a few tall peaks change, dividing by the total signal makes "
                                           "all other features seem to change too. ",
          "Prefer the discoveries that the column holds_under_median_ratio marks, or run from the spectra "
          "with `normalization` median_ratio. Even then, doubt small changes that all go the same way."));
}

/// There the ions of the MALDI matrix run together into humps, which the grouping cannot part into molecules.
bool is_among_matrix_humps(const matrix::Window& window) {
  // The usual matrices and their dimers are lighter.
  constexpr double kHeaviest = 500;
  // A window that holds a single nominal mass is narrower.
  constexpr double kNarrowest = 1.1;
  return window.mz < kHeaviest && window.high - window.low > kNarrowest;
}

void warn_of_matrix_humps(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options,
                          const Analysis& analysis, io::Log& log) {
  if (!analysis.molecules)
    return;
  double heaviest = 0;
  const std::string counts = for_each_pair(analysis, [&](const Comparison& comparison) -> std::string {
    const stats::PairResult& result = comparison.as_tested();
    std::vector<double> ends;
    for (std::size_t j = 0; j < result.tests.size(); ++j) {
      if (const matrix::Window& window = matrix.windows[analysis.first_feature(j)];
          result.tests[j].significant && is_among_matrix_humps(window))
        ends.push_back(window.high);
    }
    if (static_cast<double>(ends.size()) <= options.test.alpha * static_cast<double>(result.discoveries))
      return {};
    heaviest = std::max(heaviest, std::ranges::max(ends));
    return io::concat(ends.size(), " of ", result.discoveries);
  });
  if (!counts.empty())
    log.warn("matrix_humps",
             io::concat("Some discoveries are broad peaks below m/z ", std::ceil(heaviest), ": ", counts,
                        ". The MALDI matrix makes humps there, and one hump can become several rows. Unless "
                        "you are after such light molecules, leave that range out with `mz_min`."));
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
             "spectra. Such segments differ even in uniform tissue, so the list only describes them. To "
             "compare patients within one segment, use `where`.");
  if (options.test.reject_on == stats::RejectOn::Adjusted)
    log.warn("adjusted_rejection",
             "Features were selected by their adjusted p-values, and the stated error rate does not hold for "
             "such a list: with strongly correlated features, over half of it can be false. Use `reject_on` "
             "raw for results that you publish.");
}

void warn_of_fewer_factors(const Analysis& analysis, const AnalysisOptions& options, io::Log& log) {
  const int wanted = options.test.pfa.factors.value_or(0);
  const std::string used = for_each_pair(analysis, [&](const Comparison& comparison) {
    return comparison.result.factors < wanted ? io::concat(comparison.result.factors) : "";
  });
  if (!used.empty())
    log.warn(
        "fewer_factors",
        io::concat("`factors` asks for ", wanted,
                   " common factors, but the features are too few or too alike for so many. The run used ",
                   used, '.'));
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
  warn_of_matrix_humps(matrix, options, analysis, log);
  log_untested(analysis, log);
}

}  // namespace multipfa::analysis
