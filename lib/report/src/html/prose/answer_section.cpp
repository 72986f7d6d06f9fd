#include <map>

#include "answer.h"
#include "class_order.h"
#include "html/markup.h"
#include "multipfa/io/wording.h"
#include "prose.h"
#include "reach.h"

namespace multipfa::report::html {

std::string answer_section(const Run& run) {
  std::string sentences;
  for (const std::size_t index : comparison_order(run.analysis)) {
    const analysis::Comparison& comparison = run.analysis.comparisons[index];
    const std::string reach = found_little(comparison) ? reach_sentence(run, comparison) : "";
    sentences += element("li", text_element("button", comparison.title() + ":") + ' ' +
                                   escaped(outcome_sentence(run, comparison)) +
                                   (reach.empty() ? "" : ' ' + text_element("span class=\"reach\"", reach)));
  }
  const Verdict verdict = verdict_of(run);
  const std::size_t others = run.log.warnings().size() - (verdict.is_warning ? 1 : 0);
  const std::string link = text_element(
      "a href=\"#warnings\"", io::counted(others, verdict.is_warning ? "further warning" : "lesser warning"));
  return element("ul id=\"outcomes\"", sentences) +
         element(io::concat("p class=\"verdict ", verdict.word(), '"'),
                 text_element("strong", verdict.headline) + ' ' + with_options_marked(verdict.reason) +
                     (others > 0 ? " See also " + link + "." : "")) +
         (run.analysis.fitting_question.empty()
              ? ""
              : element("p class=\"note fitting\"", with_options_marked(run.analysis.fitting_question)));
}

std::string warning_section(const Run& run) {
  std::map<io::Consequence, std::vector<std::string>> texts;
  for (io::Warning& warning : io::gravest_first(run.log.warnings()))
    texts[io::consequence_of(warning.kind)].push_back(std::move(warning.text));
  std::string markup = texts.empty() ? "" : text_element("h3 id=\"warnings\"", "Warnings");
  for (const auto& [consequence, some] : texts)
    markup += element("p", text_element("strong", advice_for(consequence))) + text_list(some);
  return markup;
}

}  // namespace multipfa::report::html
