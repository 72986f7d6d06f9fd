#include "settings.h"

#include "multipfa/io/wording.h"

namespace multipfa::validation {

std::vector<Scenario> fold_scenarios() {
  using enum simulate::FoldEffect;
  return {{"null", Null}, {"sparse", Sparse}, {"dense", Dense},
          {"up", Up},     {"tall", Tall},     {"factor", Factor}};
}

std::vector<Scenario> added_scenarios() {
  using enum simulate::Effect;
  return {{"null", Null},   {"sparse", Sparse}, {"strong", Strong},
          {"dense", Dense}, {"factor", Factor}, {"observed", Observed}};
}

std::vector<std::string> headings(std::vector<std::string> first, const std::vector<Scenario>& scenarios) {
  for (const Scenario& scenario : scenarios)
    first.push_back(scenario.name);
  return first;
}

std::string Setting::name() const {
  return io::concat(study->name, ", ", layout.cases, " + ", layout.controls);
}

std::vector<Setting> settings_of(const Studies& studies, const std::vector<simulate::Layout>& layouts) {
  std::vector<Setting> settings;
  for (const Study& study : studies) {
    for (const simulate::Layout& layout : layouts) {
      if (study.takes_planting && study.fits(layout))
        settings.push_back({&study, layout});
    }
  }
  return settings;
}

std::vector<simulate::Layout> independent_layouts() {
  return {{3, 3}, {4, 4}, {8, 8}, {20, 20}, {50, 50}, {12, 70}};
}

}  // namespace multipfa::validation
