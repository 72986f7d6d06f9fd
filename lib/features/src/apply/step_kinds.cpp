#include <algorithm>

#include "apply/step.h"

namespace multipfa::features {

// The steps in their order. Each has a file of that name in steps/.
#define MULTIPFA_STEPS(STEP) \
  STEP(coverage)             \
  STEP(zeros)                \
  STEP(lock)                 \
  STEP(peaks)                \
  STEP(align)                \
  STEP(signal_check)         \
  STEP(failure_check)        \
  STEP(baseline)             \
  STEP(opening)              \
  STEP(spacing)              \
  STEP(standard)

#define MULTIPFA_DECLARE_STEP(name) StepKind name##_step();
#define MULTIPFA_LIST_STEP(name) name##_step(),

MULTIPFA_STEPS(MULTIPFA_DECLARE_STEP)

std::span<const StepKind> step_kinds() {
  static const std::vector<StepKind> kinds = {MULTIPFA_STEPS(MULTIPFA_LIST_STEP)};
  return kinds;
}

std::span<const Reason* const> all_reasons() {
  static const std::vector<const Reason*> reasons = [] {
    std::vector<const Reason*> all;
    for (const StepKind& kind : step_kinds())
      all.insert(all.end(), kind.reasons.begin(), kind.reasons.end());
    return all;
  }();
  return reasons;
}

std::vector<StepSwitch> step_switches() {
  std::vector<StepSwitch> switches;
  for (const StepKind& kind : step_kinds()) {
    if (kind.control.choice != nullptr)
      switches.push_back(kind.control);
  }
  std::ranges::sort(switches, {}, &StepSwitch::name);
  return switches;
}

std::string steps_label(const Plan& plan) {
  // Matrices of the first release, which had the opening, name no step.
  Plan named = plan;
  named.steps.opening = false;
  std::vector<std::string> names;
  for (const StepKind& kind : step_kinds()) {
    if (kind.is_taken != nullptr && kind.is_taken(named).value_or(false))
      names.push_back(kind.control.name);
  }
  std::ranges::sort(names);
  std::string label;
  for (const std::string& name : names)
    (label += label.empty() ? "" : " ") += name;
  return label;
}

std::vector<std::string> describe_steps(const FeatureModel& model) {
  std::vector<std::string> sentences;
  for (const StepKind& kind : step_kinds()) {
    if (kind.describe != nullptr)
      sentences.push_back(kind.describe(model));
  }
  std::erase(sentences, "");
  return sentences;
}

}  // namespace multipfa::features
