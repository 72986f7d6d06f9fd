#pragma once

#include <string>
#include <vector>

#include "report.h"

namespace multipfa::validation {

struct Scenario {
  std::string name;
  PlantedEffect effect;
};

/// Both start with the null scenario.
std::vector<Scenario> fold_scenarios();
std::vector<Scenario> added_scenarios();

/// The names of the first columns, then those of the scenarios.
std::vector<std::string> headings(std::vector<std::string> first, const std::vector<Scenario>& scenarios);

/// One study at one size.
struct Setting {
  const Study* study = nullptr;
  simulate::Layout layout;

  std::string name() const;
  TrialSource trials(const Scenario& scenario) const { return study->trials(scenario.effect, layout); }
};

/// Each study with each layout that it has the rows for.
std::vector<Setting> settings_of(const Studies& studies, const std::vector<simulate::Layout>& layouts);

std::vector<simulate::Layout> independent_layouts();

}  // namespace multipfa::validation
