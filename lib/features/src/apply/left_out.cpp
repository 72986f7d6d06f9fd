#include "apply/left_out.h"

#include <algorithm>
#include <cmath>

#include "apply/step.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {

std::size_t LeftOut::Counts::of(const Reasons& reasons) const {
  std::size_t sum = 0;
  for (const Reason* reason : reasons)
    sum += by_reason.contains(reason) ? by_reason.at(reason) : 0;
  return sum;
}

void LeftOut::add(const std::string& class_name, const Reason* reason, std::size_t spectra) {
  Counts& counts = classes_[class_name];
  counts.all += spectra;
  counts.by_reason[reason] += spectra;
}

std::size_t LeftOut::count(const Reasons& reasons) const {
  std::size_t sum = 0;
  for (const auto& [name, counts] : classes_)
    sum += counts.of(reasons);
  return sum;
}

std::string LeftOut::by_class(const Reasons& reasons) const {
  std::vector<std::string> parts;
  parts.reserve(classes_.size());
  for (const auto& [name, counts] : classes_)
    parts.push_back(io::concat(counts.of(reasons), " of ", counts.all, name.empty() ? "" : " in ", name));
  return io::listed(parts, parts.size());
}

bool LeftOut::follows_class(const Reasons& reasons) const {
  // With thousands of pixels any gap is significant, so it must also be five points.
  constexpr double kNoticeable = 0.05;
  // A two-sided p of about 0.01.
  constexpr double kStandardErrors = 2.5;
  if (count(reasons) == 0)
    return false;
  const auto share = [&](const auto& entry) {
    return static_cast<double>(entry.second.of(reasons)) /
           static_cast<double>(std::max<std::size_t>(entry.second.all, 1));
  };
  const auto [least, most] = std::ranges::minmax_element(classes_, {}, share);
  const auto first = static_cast<double>(least->second.all);
  const auto second = static_cast<double>(most->second.all);
  const double pooled =
      static_cast<double>(least->second.of(reasons) + most->second.of(reasons)) / (first + second);
  const double error = std::sqrt(pooled * (1 - pooled) * (1 / first + 1 / second));
  return share(*most) - share(*least) > std::max(kNoticeable, kStandardErrors * error);
}

void LeftOut::report(const FeatureModel& model, io::Log& log) const {
  const Reasons every(all_reasons().begin(), all_reasons().end());
  if (count({nullptr}) == 0 && count(every) > 0) {
    std::string message = io::concat("none of the ", count(every), " spectra can be used.");
    for (const Reason* reason : every) {
      if (count({reason}) > 0)
        message += io::concat(' ', reason->finding, ": ", count({reason}), "; ", reason->advice, '.');
    }
    throw io::Error(io::ErrorKind::Incompatible, message);
  }
  for (const StepKind& kind : step_kinds()) {
    if (kind.report != nullptr)
      kind.report(*this, model, log);
  }
}

}  // namespace multipfa::features
