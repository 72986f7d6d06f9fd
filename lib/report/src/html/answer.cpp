#include <algorithm>
#include <map>
#include <set>

#include "markup.h"
#include "multipfa/io/wording.h"
#include "prose.h"
#include "result_phrases.h"

namespace multipfa::report::html {
namespace {

/// Whether a significant feature stands for what was tested.
bool leads(const Run& run, std::size_t feature) {
  return run.analysis.first_feature(run.analysis.tested_as(feature).value()) == feature;
}

std::size_t count_isotope_groups(const Run& run, const std::vector<std::size_t>& features) {
  std::set<int> groups;
  std::size_t ungrouped = 0;
  for (const std::size_t feature : features) {
    const auto found = run.annotations.features.find(feature);
    if (found == run.annotations.features.end())
      ++ungrouped;
    else
      groups.insert(found->second.isotope_group);
  }
  return groups.size() + ungrouped;
}

std::string headline(const Run& run, std::size_t found) {
  const auto& comparisons = run.analysis.comparisons;
  const std::string total =
      io::counted(run.analysis.tested_count(), run.analysis.molecules ? "molecule" : "m/z feature");
  const std::string between =
      "between " + comparisons.front().class_name + " and " + comparisons.front().baseline;
  if (found == 0)
    return io::concat("None of ", total, " was shown to differ ",
                      comparisons.size() == 1 ? between : "in any comparison", '.');
  const char* verb = found == 1 ? " differs " : " differ ";
  return io::concat(found, " of ", total, run.error_rate_holds() ? verb : " may differ ",
                    comparisons.size() == 1 ? between : "in at least one comparison", '.');
}

std::string study_sentence(const Run& run) {
  std::vector<std::string> sizes;
  sizes.reserve(run.analysis.units_per_class.size());
  for (std::size_t c = 0; c < run.analysis.units_per_class.size(); ++c)
    sizes.push_back(
        io::concat(run.analysis.design.class_names[c], " (", run.analysis.units_per_class[c], ')'));
  return io::concat(
      "Units in each class: ", io::listed(sizes, 12), ". ",
      run.matrix.pixels_as_units ? "Here a unit is a single pixel."
                                 : "A unit is one independent observation, such as a patient.",
      run.analysis.molecules
          ? " A molecule is one ion with its isotopes, and a discovery is a molecule that passed the test."
          : " A feature is one narrow stretch of m/z, and a discovery is a feature that passed the test.");
}

std::string error_rate_alert(const Run& run) {
  if (run.error_rate_holds())
    return {};
  return element("p class=\"alert\"",
                 text_element("strong", "The error rate does not hold for this analysis.") +
                     " An unknown share of the discoveries may be false. The warnings below say why.");
}

std::string warning_box(const Run& run) {
  std::vector<std::string> texts;
  for (io::Warning& warning : run.log.warnings())
    texts.push_back(std::move(warning.text));
  if (texts.empty())
    return {};
  return element("div class=\"warnings\"",
                 text_element("h3", io::counted(texts.size(), "warning")) + text_list(texts));
}

std::vector<std::string> outcome_row(const Run& run, const analysis::Comparison& comparison) {
  const stats::PairResult& result = comparison.result;
  std::vector<std::size_t> found;
  std::size_t higher = 0;
  for (std::size_t j = 0; j < result.tests.size(); ++j) {
    if (result.tests[j].significant && leads(run, j)) {
      found.push_back(j);
      higher += result.tests[j].z > 0 ? 1 : 0;
    }
  }
  if (found.empty())
    return {comparison.title(), "0", "–", "–", "–", "–"};
  std::string share = io::percent(result.fdp);
  if (const std::string bound = bound_phrase(result); !bound.empty())
    share += " (" + bound + ")";
  return {comparison.title(),
          io::concat(found.size()),
          io::concat(higher),
          io::concat(found.size() - higher),
          io::concat(count_isotope_groups(run, found)),
          run.error_rate_holds() ? share : "unknown"};
}

std::string outcome_table(const Run& run, const std::vector<std::size_t>& found) {
  std::vector<std::vector<std::string>> rows = {{"Comparison", "Discoveries", "Higher in the first class",
                                                 "Lower", "Isotope groups", "Estimated share that is false"}};
  for (const analysis::Comparison& comparison : run.analysis.comparisons)
    rows.push_back(outcome_row(run, comparison));
  // Where no isotopes were told apart, their count would pass for a count of molecules.
  if (count_isotope_groups(run, found) == found.size()) {
    constexpr std::ptrdiff_t kIsotopeColumn = 4;
    for (auto& row : rows)
      row.erase(row.begin() + kIsotopeColumn);
  }
  return text_table(rows);
}

std::string error_rate_sentence(const Run& run) {
  const stats::TestOptions& test = run.options.test;
  return io::concat(
      test.threshold ? io::concat("Every ", tested_noun(run.analysis), " with a p-value up to ",
                                  *test.threshold, " is listed. ")
                     : "The list is as long as it can be with an estimated " + io::percent(test.alpha) +
                           " or less of it false. ",
      "The estimate cannot tell which discoveries are the false ones",
      run.analysis.comparisons.size() > 1 ? ", and it holds for each comparison on its own." : ".");
}

std::string contaminant_sentence(const Run& run, const std::vector<std::size_t>& found) {
  std::map<std::string, std::size_t> kinds;
  for (const std::size_t feature : found) {
    const auto entry = run.annotations.features.find(feature);
    if (entry != run.annotations.features.end() && !entry->second.contaminant.empty())
      ++kinds[entry->second.contaminant_kind];
  }
  if (kinds.empty())
    return {};
  std::vector<std::string> parts;
  parts.reserve(kinds.size());
  for (const auto& [kind, count] : kinds)
    parts.push_back(io::concat(kind, " (", count, ')'));
  return io::concat("Some discoveries fit the mass of a known contaminant: ", io::listed(parts),
                    ". They are flagged and kept, since a mass can fit by chance",
                    kinds.contains("keratin") ? " and keratins can be real markers." : ".");
}

std::vector<std::string> reading_of_discoveries(const Run& run, const std::vector<std::size_t>& found) {
  std::vector<std::string> points;
  if (run.error_rate_holds())
    points.push_back(error_rate_sentence(run));
  if (const std::size_t groups = count_isotope_groups(run, found); groups < found.size())
    points.push_back(io::concat("Isotopes of one molecule count as separate features. The ", found.size(),
                                " features fall into ", io::counted(groups, "isotope group"),
                                ", which is nearer the number of molecules."));
  else if (found.size() > 1 && !run.analysis.molecules)
    points.emplace_back(
        "Features are not molecules: neighbouring features may belong to one peak, and one molecule may give "
        "several peaks.");
  if (std::string sentence = contaminant_sentence(run, found); !sentence.empty())
    points.push_back(std::move(sentence));
  points.emplace_back(
      "A difference may come from the biology or from how the classes were collected, prepared or measured. "
      "A mass alone does not identify a molecule.");
  return points;
}

std::string empty_list_note(const Run& run) {
  const auto& comparisons = run.analysis.comparisons;
  if (std::ranges::none_of(comparisons, [](const auto& pair) { return pair.result.discoveries == 0; }))
    return {};
  return text_element("h3", "What no discovery means") +
         text_list(
             {"With these units, no tested feature stood out enough from the variation within the classes, "
              "given "
              "how many features were tested.",
              "It does not show that the classes are the same. Small differences, or differences in only "
              "some units, can go unseen. More units help; more spectra of the same units help little.",
              "The strongest features are still shown below. They are leads for a new study, and chance "
              "alone can explain them. Trying other options until something passes makes the error rate "
              "meaningless."});
}

}  // namespace

std::string answer_section(const Run& run) {
  std::vector<std::size_t> found = analysis::significant_features(run.analysis);
  std::erase_if(found, [&](std::size_t feature) { return !leads(run, feature); });
  std::string markup = text_element("h1", headline(run, found.size())) + error_rate_alert(run) +
                       text_element("p", study_sentence(run)) + warning_box(run);
  if (!found.empty())
    markup += outcome_table(run, found) + text_list(reading_of_discoveries(run, found));
  return markup + empty_list_note(run);
}

}  // namespace multipfa::report::html
