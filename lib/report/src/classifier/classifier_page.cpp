#include "classifier/classifier_page.h"

#include <utility>

#include "html/assets.h"
#include "html/filling.h"
#include "html/markup.h"
#include "html/prose/prose.h"
#include "multipfa/analysis/class_order.h"
#include "multipfa/io/wording.h"

namespace multipfa::report::html {
namespace {

std::string classifier_warnings(const io::Log& log) {
  std::string markup;
  std::string heading;
  for (const io::Warning& warning : io::gravest_first(log.warnings())) {
    const io::Consequence consequence = io::consequence_of(warning.kind);
    const std::string own = consequence <= io::Consequence::Doubt
                                ? advice_for(consequence)
                                : "These warnings do not put the result in doubt.";
    if (std::exchange(heading, own) != own)
      markup += element("p", text_element("strong", own));
    markup += text_list({warning.text});
  }
  return markup;
}

}  // namespace

void fill_classifier_page(std::ostream& out, const MatrixRun& run, const std::vector<std::string>& classes,
                          const ClassifierAnswer& answer, std::vector<PageSection> sections,
                          nlohmann::json data) {
  std::string top;
  for (const std::string& sentence : answer.sentences)
    top += text_element(top.empty() ? "h1" : "p", sentence);
  const Verdict& verdict = answer.verdict;
  top += element(io::concat("p class=\"verdict ", verdict.word(), '"'),
                 text_element("strong", verdict.headline) + ' ' + with_options_marked(verdict.reason));
  if (const std::string warnings = classifier_warnings(run.log); !warnings.empty())
    sections.push_back({"warnings", "Warnings", warnings});
  sections.push_back({"record", "What was read and chosen", record_section(run)});
  std::string links;
  std::string markup;
  for (const PageSection& section : sections) {
    links += text_element("a href=\"#" + section.id + '"', section.title);
    markup += element("section id=\"" + section.id + '"', text_element("h2", section.title) + section.markup);
  }
  data["classes"] = classes;
  data["classOrder"] = analysis::usual_order(classes);
  fill_page(out, assets::kClassifierPage,
            {{"data", script_safe(data)},
             {"tool", escaped(run.provenance.tool + " " + run.provenance.version)},
             {"links", links},
             {"answer", top},
             {"sections", markup},
             {"licences", escaped(assets::kD3Licences)},
             {"styles", std::string(assets::kStyles) + assets::kClassifierStyles},
             {"d3", assets::kD3},
             {"scripts", assets::kClassifierScripts}});
}

}  // namespace multipfa::report::html
