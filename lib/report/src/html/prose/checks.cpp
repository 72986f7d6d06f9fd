#include "answer.h"
#include "class_order.h"
#include "html/markup.h"
#include "multipfa/io/wording.h"
#include "prose.h"
#include "result_phrases.h"

namespace multipfa::report::html {
namespace {

std::string shuffle_outcome(const stats::PairResult& result) {
  if (!result.shuffle_check)
    return "Not run";
  const stats::ShuffleCheck& check = *result.shuffle_check;
  return (check.too_liberal ? "Failed: " : "Passed: ") + analysis::describe_shuffles(check);
}

std::string normalization_outcome(const Run& run, const analysis::Comparison& comparison) {
  if (const auto& scale = comparison.result.scale)
    return io::concat(
        scale->well_determined() ? "Passed: " : "In doubt: ", std::floor(100 * scale->agreeing),
        "% of the features agree on a scale of ", scale_factor_text(*scale), ", which was taken out",
        scale->has_rival() ? ", but a second large group agrees on another scale" : "",
        comparison.normalization_check && was_renormalised(run, comparison)
            ? io::concat(". With another normalisation, ", comparison.normalization_check->holding, " of ",
                         comparison.result.discoveries, " discoveries were found again")
            : "");
  if (comparison.result.discoveries == 0)
    return "No discovery to check";
  if (run.matrix.normalization == "median_ratio")
    return "Not needed: the analysis used median ratios";
  if (!comparison.normalization_check)
    return "Not possible with these values";
  return io::concat(comparison.normalization_check->holding, " of ", comparison.result.discoveries,
                    " found again");
}

}  // namespace

std::string checks_section(const Run& run) {
  std::vector<std::vector<std::string>> rows = {{"Comparison", "Shuffle check", "Normalisation check"}};
  for (const std::size_t index : comparison_order(run.analysis)) {
    const analysis::Comparison& comparison = run.analysis.comparisons[index];
    rows.push_back(
        {comparison.title(), shuffle_outcome(comparison.result), normalization_outcome(run, comparison)});
  }
  std::string note =
      "The shuffle check repeats the test with the class labels mixed up. It fails when more shuffles give a "
      "discovery than chance explains at the stated error rate.";
  const auto rescaled = [](const analysis::Comparison& pair) { return pair.result.scale.has_value(); };
  if (std::ranges::any_of(run.analysis.comparisons, rescaled))
    note +=
        run.analysis.asked
            ? " Features that do not truly differ can still be higher in some units, all by the same factor. "
              "The scale is the largest such factor between the groups that are compared. The test takes it "
              "out."
            : " Features that do not truly differ can still be higher in one class, all by the same factor. "
              "The scale is that factor, for the first class over the second. The test takes it out.";
  if (std::ranges::any_of(run.analysis.comparisons,
                          [&](const auto& pair) { return was_renormalised(run, pair); }))
    note +=
        " The normalisation check repeats the test with another normalisation, which a few tall peaks cannot "
        "sway: each unit is divided by its median ratio to the other units.";
  return text_table(rows) + text_element("p class=\"note\"", note);
}

}  // namespace multipfa::report::html
