#include "class_order.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "multipfa/io/text.h"

namespace multipfa::report {
namespace {

/// Of an amount such as nM or mg, by the text after its number.
double factor_of_prefix(std::string_view unit) {
  for (const auto& [prefix, factor] : {std::pair<std::string_view, double>{"p", 1e-12},
                                       {"n", 1e-9},
                                       {"u", 1e-6},
                                       {"µ", 1e-6},
                                       {"μ", 1e-6},
                                       {"m", 1e-3}}) {
    if (unit.starts_with(prefix) && unit.find_first_of("Mmg", prefix.size()) == prefix.size())
      return factor;
  }
  return 1;
}

/// The text before the first number, its value, and the whole name.
std::tuple<std::string, double, std::string> amount_key(const std::string& name) {
  const std::size_t begin = std::min(name.find_first_of("0123456789"), name.size());
  const std::size_t end = std::min(name.find_first_not_of("0123456789.,", begin), name.size());
  const std::size_t unit = std::min(name.find_first_not_of(" _", end), name.size());
  const double value = io::parse_number(name.substr(begin, end - begin)).value_or(0) *
                       factor_of_prefix(std::string_view(name).substr(unit));
  const bool is_negative = begin == 1 && name.front() == '-';
  return {is_negative ? "" : name.substr(0, begin), is_negative ? -value : value, name};
}

}  // namespace

std::vector<std::size_t> class_order(const std::vector<std::string>& names) {
  std::vector<std::size_t> order(names.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t index) { return amount_key(names[index]); });
  return order;
}

std::vector<std::size_t> comparison_order(const analysis::Analysis& analysis) {
  const std::vector<std::size_t> classes = class_order(analysis.design.class_names);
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
