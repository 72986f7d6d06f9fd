#include "answer.h"
#include "markup.h"
#include "multipfa/io/wording.h"
#include "prose.h"

namespace multipfa::report::html {

std::string answer_section(const Run& run) {
  std::string sentences;
  for (const analysis::Comparison& comparison : run.analysis.comparisons) {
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
                     (others > 0 ? " See also " + link + "." : ""));
}

std::string warning_section(const Run& run) {
  std::vector<std::string> texts;
  for (io::Warning& warning : run.log.warnings())
    texts.push_back(std::move(warning.text));
  return texts.empty() ? "" : text_element("h3 id=\"warnings\"", "Warnings") + text_list(texts);
}

}  // namespace multipfa::report::html
