#include "answer.h"

#include <algorithm>
#include <array>

#include "result_phrases.h"

namespace multipfa::report {
namespace {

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

std::string checked_sentence(const Run& run) {
  const auto any_pair = [&](auto holds) { return std::ranges::any_of(run.analysis.comparisons, holds); };
  const bool shuffled = any_pair([](const auto& pair) { return pair.result.shuffle_check.has_value(); });
  std::vector<std::string> subjects;
  if (any_pair([](const auto& pair) { return pair.normalization_check.has_value(); }))
    subjects.emplace_back("the normalisation");
  std::ranges::copy(run.analysis.checked, std::back_inserter(subjects));
  return (shuffled ? "The test was repeated with shuffled labels as a check. "
                   : "The labels were not shuffled as a check. ") +
         (subjects.empty() ? ""
                           : "The run looked for false differences that come from " +
                                 io::listed(subjects, subjects.size()) + ". ");
}

}  // namespace

std::string outcome_sentence(const Run& run, const analysis::Comparison& comparison) {
  const stats::PairResult& result = comparison.result;
  const std::size_t tested = run.analysis.tested_count();
  const auto [one_does, many_do] =
      run.analysis.asked ? run.analysis.asked->verb : std::array<std::string, 2>{"differs", "differ"};
  if (result.discoveries == 0)
    return io::concat("none of ", io::counted(tested, tested_noun(run.analysis)), " was shown to ", many_do,
                      '.');
  const std::string some =
      io::concat(io::counted(result.discoveries, tested_noun(run.analysis)), " of ", tested);
  if (verdict_of(run).level == Verdict::Level::Unsound)
    return some + " may " + many_do + "; how many of them are false is unknown.";
  return io::concat(
      some, ' ', result.discoveries == 1 ? one_does : many_do, "; ", false_phrase(result),
      verdict_of(run).level == Verdict::Level::Doubtful ? ", unless the warning applies." : ".");
}

const char* advice_for(io::Consequence consequence) {
  return std::array{"Do not publish this result.", "Check this before you publish.",
                    "The list is valid, but some molecules or names may be missing from it.",
                    "The list is not affected."}
      .at(static_cast<std::size_t>(consequence));
}

std::optional<Verdict> verdict_of_warnings(const io::Log& log) {
  const io::Consequence gravest = io::gravest_consequence(log);
  if (gravest > io::Consequence::Doubt)
    return std::nullopt;
  return Verdict{gravest == io::Consequence::Void ? Verdict::Level::Unsound : Verdict::Level::Doubtful,
                 advice_for(gravest), io::gravest_first(log.warnings()).front().text, true};
}

Verdict verdict_of(const Run& run) {
  using io::Consequence;
  const Consequence gravest = io::gravest_consequence(run.log);
  if (gravest != Consequence::Void && !run.error_rate_holds())
    return {Verdict::Level::Unsound, advice_for(Consequence::Void),
            "The error rate does not hold for this analysis."};
  if (const auto verdict = verdict_of_warnings(run.log))
    return *verdict;
  if (std::ranges::all_of(run.analysis.comparisons,
                          [](const auto& pair) { return pair.result.discoveries == 0; }))
    return {Verdict::Level::Sound, "No check found a problem.",
            checked_sentence(run) +
                (run.analysis.asked ? "Finding nothing does not prove that there is no such effect."
                                    : "Finding nothing does not prove that the classes are the same.") +
                " More units would help, but more pixels of the same units hardly would."};
  return {Verdict::Level::Sound, "No check found a problem.",
          checked_sentence(run) + (run.analysis.asked
                                       ? "The error rate holds for the whole list, if the units are "
                                         "independent and were prepared alike."
                                       : "The error rate holds for each pair of classes, if the units are "
                                         "independent and the classes were prepared alike.")};
}

}  // namespace multipfa::report
