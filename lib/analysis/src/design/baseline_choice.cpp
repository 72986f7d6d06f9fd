#include "design/baseline_choice.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/names.h"

namespace multipfa::analysis {
namespace {

using Words = std::initializer_list<std::string_view>;

bool has_word(const std::string& name, Words wanted) {
  return std::ranges::any_of(labels::words_of(name),
                             [&](const std::string& word) { return std::ranges::count(wanted, word) > 0; });
}

bool is_no_sample(const std::string& name) {
  return has_word(
      name, {"qc", "qcs", "quality", "blank", "blanks", "pool", "pooled", "calibrant", "calibration", "bts"});
}

/// Lower is surer; empty for no control.
std::optional<int> control_rank(const std::string& name) {
  const Words usual = {"control", "normal", "healthy", "reference"};
  const Words others = {"controls", "ctrl",      "ctl",        "hc",       "wt",       "wildtype", "vehicle",
                        "veh",      "untreated", "uninfected", "sham",     "placebo",  "mock",     "naive",
                        "baseline", "ref",       "dmso",       "nontumor", "nontumour"};
  std::string whole;
  for (const std::string& word : labels::words_of(name))
    whole += word;
  if (std::ranges::count(usual, whole) > 0)
    return 0;
  if (std::ranges::count(others, whole) > 0)
    return 1;
  return (has_word(name, usual) || has_word(name, others)) && !has_word(name, {"non", "not", "positive"})
             ? std::optional(2)
             : std::nullopt;
}

/// The class with the lowest number, where all are one text around a number. After a word such as `species`
/// numbers only count, so there one must be 0.
std::optional<std::size_t> lowest_amount(const std::vector<std::string>& names) {
  std::vector<double> amounts;
  std::vector<std::string> frames;
  bool leads = true;
  for (const std::string& name : names) {
    const std::size_t begin = name.find_first_of("0123456789");
    if (begin == std::string::npos)
      return std::nullopt;
    const std::size_t end = std::min(name.find_first_not_of("0123456789.,", begin), name.size());
    amounts.push_back(io::parse_number(name.substr(begin, end - begin)).value_or(HUGE_VAL));
    if (amounts.back() != 0)
      frames.push_back(io::folded(name.substr(0, begin) + '#' + name.substr(end)));
    leads = leads && (begin == 0 || has_word(name, {"dose", "day", "week", "time"}));
  }
  const auto lowest = std::ranges::min_element(amounts);
  const bool alike = std::ranges::adjacent_find(frames, std::not_equal_to()) == frames.end();
  return std::ranges::count(amounts, *lowest) == 1 && ((*lowest == 0 && (alike || leads)) || (alike && leads))
             ? std::optional<std::size_t>(lowest - amounts.begin())
             : std::nullopt;
}

std::pair<std::string, const char*> choose_among(const std::vector<std::string>& names) {
  for (int rank = 0; rank <= 2; ++rank) {
    const auto has_rank = [&](const std::string& name) { return control_rank(name) == rank; };
    if (std::ranges::count_if(names, has_rank) == 1)
      return {*std::ranges::find_if(names, has_rank), "because it is named like a control"};
  }
  if (const auto lowest = lowest_amount(names))
    return {names[*lowest], "because it has the lowest number"};
  return {names.back(), "because it is the last class in sorted order"};
}

}  // namespace

bool is_named_like_a_control(const std::string& name) {
  return control_rank(name).has_value() && !is_no_sample(name);
}

int default_baseline(const std::vector<std::string>& names, io::Log& log) {
  std::vector<std::string> samples;
  std::vector<std::string> others;
  for (const std::string& name : names)
    (is_no_sample(name) ? others : samples).push_back(name);
  if (!others.empty() && !samples.empty())
    log.note("Some classes look like quality controls or blanks: " + io::listed(others) +
             ". To leave them out of the comparison, name them in `exclude`.");
  const auto [baseline, reason] = choose_among(samples.empty() ? names : samples);
  log.note(io::concat("The baseline is '", baseline, "', ", reason,
                      ". To compare with another class, name it in `baseline`."));
  return static_cast<int>(std::ranges::find(names, baseline) - names.begin());
}

}  // namespace multipfa::analysis
