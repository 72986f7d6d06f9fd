#include "multipfa/stats/methods.h"

#include <algorithm>
#include <array>
#include <vector>

#include "tests/question_test.h"

namespace multipfa::stats {

MethodEntry moderated_method();
MethodEntry robust_method();
MethodEntry published_method();

namespace {

const auto& method_table() {
  static const std::array table = {moderated_method(), robust_method(), published_method()};
  return table;
}

const MethodEntry& entry_of(Method method) {
  for (const MethodEntry& entry : method_table()) {
    if (entry.info.method == method)
      return entry;
  }
  throw DesignError("there is no such method.");
}

}  // namespace

std::span<const MethodInfo> all_methods() {
  static const std::vector<MethodInfo> methods = [] {
    std::vector<MethodInfo> infos(method_table().size());
    std::ranges::transform(method_table(), infos.begin(), &MethodEntry::info);
    return infos;
  }();
  return methods;
}

const MethodInfo& method_info(Method method) {
  return entry_of(method).info;
}

std::unique_ptr<QuestionTest> test_for(Study& study, const Layout& layout) {
  return entry_of(study.options.method).make_test(study, layout);
}

}  // namespace multipfa::stats
