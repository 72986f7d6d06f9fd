#include "markup.h"
#include "multipfa/io/wording.h"
#include "prose.h"

namespace multipfa::report::html {
namespace {

std::string shuffle_outcome(const stats::PairResult& result) {
  if (!result.shuffle_check)
    return "Not run";
  const stats::ShuffleCheck& check = *result.shuffle_check;
  return io::concat(check.too_liberal ? "Failed: " : "No sign of trouble: ", check.with_discoveries, " of ",
                    io::counted(check.shuffles, "shuffle"), " gave a discovery");
}

std::string normalization_outcome(const Run& run, const analysis::Comparison& comparison) {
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
  for (const analysis::Comparison& comparison : run.analysis.comparisons)
    rows.push_back(
        {comparison.title(), shuffle_outcome(comparison.result), normalization_outcome(run, comparison)});
  return text_table(rows) +
         text_element(
             "p class=\"note\"",
             "The shuffle check repeats the test with the class labels mixed up, which should seldom "
             "give a discovery. The normalisation check repeats it with each unit scaled by its median "
             "ratio to the others, which a few tall peaks cannot sway.");
}

}  // namespace multipfa::report::html
