#include "label_set.h"

#include <tuple>

namespace multipfa::labels {

bool Label::operator<(const Label& other) const {
  return std::tie(unit, region, class_name, area, covariates, tissue, source, segment) <
         std::tie(other.unit, other.region, other.class_name, other.area, other.covariates, other.tissue,
                  other.source, other.segment);
}

std::int32_t LabelPool::add(const Label& label) {
  const auto [entry, is_new] = index_.try_emplace(label, static_cast<std::int32_t>(labels.size()));
  if (is_new) {
    labels.push_back(label);
    uses.push_back(0);
  }
  ++uses[entry->second];
  return entry->second;
}

}  // namespace multipfa::labels
