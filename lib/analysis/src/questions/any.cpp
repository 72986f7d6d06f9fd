#include "multipfa/io/wording.h"
#include "questions/posing.h"

namespace multipfa::analysis {

Asked pose_any(const Posing& posing) {
  const stats::Design& design = posing.design;
  const std::vector<std::string>& names = design.class_names;
  Asked asked{.kind = QuestionKind::Any,
              .question = stats::any_question(design),
              .title = io::concat("Any difference between the ", names.size(), " classes"),
              .subject = posing.class_column(),
              .verb = {"differs", "differ"},
              .effect_name = "Highest over lowest",
              .effect_meaning =
                  "The ratio is that of the highest class to the lowest. The error rate tells only that a "
                  "discovery differs somewhere. The pattern describes where, and was not tested.",
              .patterns = {},
              .sides = {},
              .methods = io::concat(" The question was whether a feature differs between any of the classes.",
                                    names.size() > 2 ? kSeveralColumnsSentence : "",
                                    " The effect is the ratio of the highest class to the lowest, with an "
                                    "interval that allows for all pairs (Bonferroni).")};
  for (int level = 0; level < std::ssize(names); ++level) {
    asked.sides.push_back(sides_by(design.classes.size(), {names[level], "the other classes"},
                                   [&](std::size_t row) { return design.classes[row] == level ? 0 : 1; }));
  }
  for (const auto& contrast : asked.question.contrasts.rowwise()) {
    const auto [later, earlier] = levels_of_contrast(contrast, 2).front();
    asked.patterns.push_back({"highest in " + names[later] + ", lowest in " + names[earlier],
                              "highest in " + names[earlier] + ", lowest in " + names[later]});
  }
  return asked;
}

}  // namespace multipfa::analysis
