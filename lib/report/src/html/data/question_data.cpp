#include "data.h"

namespace multipfa::report::html {

Json question_data(const Run& run) {
  if (!run.analysis.asked)
    return {{"kind", "pairs"}};
  const analysis::Asked& asked = *run.analysis.asked;
  const std::vector<std::size_t> rows = shown_units(run.analysis.design);
  const auto of_shown = [&](const auto& of_row) {
    Json values = Json::array();
    for (std::size_t i = 0; i < rows.size() && !of_row.empty(); ++i)
      values.push_back(static_cast<double>(of_row[rows[i]]));
    return values;
  };
  const stats::Survival survival = asked.question.survival.value_or(stats::Survival());
  Json factors = Json::array();
  for (const stats::Factor& factor : asked.factors)
    factors.push_back({{"names", factor.names}, {"levels", of_shown(factor.levels)}});
  return {{"kind", analysis::question_info(asked.kind).name},
          {"signed", asked.question.contrasts.size() == 0},
          {"effectName", asked.effect_name},
          {"effectMeaning", asked.effect_meaning},
          {"axis", asked.axis},
          {"amounts", of_shown(asked.amounts)},
          {"times", of_shown(survival.times)},
          {"events", of_shown(survival.events)},
          {"factors", factors}};
}

}  // namespace multipfa::report::html
