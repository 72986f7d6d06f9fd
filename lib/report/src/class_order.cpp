#include "class_order.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "multipfa/analysis/class_order.h"

namespace multipfa::report {

std::vector<std::size_t> class_order(const analysis::Analysis& analysis) {
  return analysis.class_order.empty() ? analysis::usual_order(analysis.design.class_names)
                                      : analysis.class_order;
}

std::vector<std::size_t> comparison_order(const analysis::Analysis& analysis) {
  const std::vector<std::size_t> classes = class_order(analysis);
  const auto rank = [&](int index) {
    return std::ranges::find(classes, static_cast<std::size_t>(index)) - classes.begin();
  };
  std::vector<std::size_t> order(analysis.comparisons.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) {
    const analysis::Comparison& comparison = analysis.comparisons[index];
    return std::tuple(comparison.baseline != analysis.baseline, rank(comparison.result.pair.tested),
                      rank(comparison.result.pair.baseline));
  });
  return order;
}

}  // namespace multipfa::report
