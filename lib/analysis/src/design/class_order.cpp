#include "multipfa/analysis/class_order.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <map>
#include <numeric>
#include <tuple>

#include "design/baseline_choice.h"
#include "multipfa/io/text.h"
#include "multipfa/labels/names.h"

namespace multipfa::analysis {
namespace {

struct Amount {
  std::string before;
  double value = 0;
  std::string unit = {};
  bool is_rank = false;
};

/// As in IIIa and T1b.
double substage(std::string_view letter) {
  return letter.empty() ? 0 : 0.01 * (letter.front() - 'a' + 1);
}

bool is_substage(std::string_view text) {
  return text.empty() || text == "a" || text == "b" || text == "c";
}

std::optional<Amount> number_in(const std::string& name) {
  const std::size_t begin = name.find_first_of("0123456789");
  if (begin == std::string::npos)
    return std::nullopt;
  const bool starts_early = begin == 1 && (name.front() == '-' || name.front() == '.');
  const std::size_t first = starts_early ? 0 : begin;
  // The longest number, which may have an exponent.
  for (std::size_t end = std::min(name.find_first_not_of("0123456789.,eE+-", begin), name.size());
       end > begin; --end) {
    const auto value = io::parse_number(name.substr(first, end - first));
    if (!value || std::isdigit(static_cast<unsigned char>(name[end - 1])) == 0)
      continue;
    const std::string unit(io::trimmed(name.substr(std::min(name.find_first_not_of('_', end), name.size()))));
    const std::string before = io::folded(name.substr(0, first));
    if (!unit.empty() && is_substage(io::folded(unit)))
      return Amount{before, *value + substage(io::folded(unit)), "", true};
    return Amount{before, *value, unit};
  }
  return std::nullopt;
}

std::optional<Amount> rank_in(const std::string& name) {
  constexpr std::array<std::string_view, 10> kRoman = {"i",  "ii",  "iii",  "iv", "v",
                                                       "vi", "vii", "viii", "ix", "x"};
  static const std::map<std::string_view, double> words = {
      {"none", 0},  {"negative", 0}, {"absent", 0},   {"low", 1},    {"weak", 1},   {"mild", 1},
      {"early", 1}, {"mid", 2},      {"moderate", 2}, {"medium", 2}, {"middle", 2}, {"intermediate", 2},
      {"high", 3},  {"strong", 3},   {"severe", 3},   {"late", 3}};
  const std::vector<std::string> parts = labels::words_of(name);
  for (std::size_t at = 0; at < parts.size(); ++at) {
    const std::string_view word = parts[at];
    std::string rest;
    for (std::size_t other = 0; other < parts.size(); ++other)
      rest += other == at ? "" : parts[other];
    if (words.contains(word))
      return Amount{rest, words.at(word), "word", true};
    const std::string_view letters = word.substr(0, word.find_first_not_of("ivx"));
    const auto* const numeral = std::ranges::find(kRoman, letters);
    // Grade X is one that could not be told.
    if (numeral != kRoman.end() && letters != "x" && is_substage(word.substr(letters.size())))
      return Amount{rest,
                    static_cast<double>(numeral - kRoman.begin() + 1) + substage(word.substr(letters.size())),
                    "", true};
  }
  return std::nullopt;
}

/// A unit as a multiple of a simpler one: nM is 1e-9 M, and a week 168 hours.
std::pair<double, std::string> simplest_unit(const std::string& unit) {
  static const std::map<std::string_view, double> hours = {
      {"s", 1.0 / 3600}, {"sec", 1.0 / 3600}, {"min", 1.0 / 60}, {"h", 1},      {"hr", 1},
      {"hour", 1},       {"d", 24},           {"day", 24},       {"w", 168},    {"wk", 168},
      {"week", 168},     {"month", 730.5},    {"y", 8766},       {"year", 8766}};
  std::string word = io::folded(unit);
  if (word.size() > 2 && word.ends_with('s'))
    word.pop_back();
  if (hours.contains(word))
    return {hours.at(word), "h"};
  for (const auto& [prefix, factor] : {std::pair<std::string_view, double>{"p", 1e-12},
                                       {"n", 1e-9},
                                       {"u", 1e-6},
                                       {"µ", 1e-6},
                                       {"μ", 1e-6},
                                       {"m", 1e-3},
                                       {"k", 1e3}}) {
    if (unit.starts_with(prefix) && unit.find_first_of("MmgGlL", prefix.size()) == prefix.size())
      return {factor, io::folded(unit.substr(prefix.size()))};
  }
  return {1, io::folded(unit)};
}

bool says_amount(const Amount& amount) {
  const auto starts = {"dose",  "day",   "week",  "month", "time", "hour",
                       "grade", "stage", "score", "age",   "conc"};
  return amount.before.empty() || amount.is_rank ||
         std::ranges::any_of(starts, [&](const char* word) { return amount.before.starts_with(word); });
}

}  // namespace

std::optional<Amounts> amounts_of(const std::vector<std::string>& names) {
  std::vector<Amount> found;
  for (const std::string& name : names) {
    std::optional<Amount> amount = number_in(name);
    amount = amount ? amount : is_named_like_a_control(name) ? Amount() : rank_in(name);
    if (!amount)
      return std::nullopt;
    found.push_back(*amount);
  }
  if (found.empty())
    return std::nullopt;
  const Amount largest = std::ranges::max(found, {}, [](const Amount& amount) {
    return std::abs(amount.value) * simplest_unit(amount.unit).first;
  });
  const auto [scale, base] = simplest_unit(largest.unit);
  Amounts amounts{{}, largest.is_rank ? "" : largest.unit, false, says_amount(largest)};
  for (const Amount& amount : found) {
    const auto [own_scale, own_base] = simplest_unit(amount.unit);
    if (largest.value == 0 || (amount.value != 0 && (amount.before != largest.before || own_base != base)))
      return std::nullopt;
    // In single precision, 1000 nM and 1 uM come out equal.
    amounts.values.push_back(own_scale == scale ? amount.value
                                                : static_cast<float>(amount.value * own_scale / scale));
    amounts.are_ranks = amounts.are_ranks || amount.is_rank;
  }
  return amounts;
}

std::vector<std::size_t> usual_order(const std::vector<std::string>& names) {
  const std::optional<Amounts> amounts = amounts_of(names);
  std::vector<std::tuple<std::string, double, std::string>> keys;
  for (const std::string& name : names) {
    const Amount own = number_in(name).value_or(Amount{io::folded(name)});
    const std::string start = own.before.empty() ? "" : name.substr(0, name.find_first_of("0123456789"));
    keys.emplace_back(amounts ? "" : start,
                      amounts ? amounts->values[keys.size()] : own.value * simplest_unit(own.unit).first,
                      name);
  }
  std::vector<std::size_t> order(names.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t index) { return keys[index]; });
  return order;
}

}  // namespace multipfa::analysis
