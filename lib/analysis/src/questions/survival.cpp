#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "multipfa/analysis/class_order.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/names.h"
#include "questions/posing.h"

namespace multipfa::analysis {
namespace {

/// As for the units of a small class.
constexpr long kFewEvents = 10;

/// What a cell says. `is_plain` is set where it only says yes or no, so that the heading gives its meaning.
std::optional<bool> event_in(const std::string& cell, bool& is_plain) {
  static const std::map<std::string_view, bool> plain = {
      {"1", true},  {"0", false},    {"yes", true},    {"no", false},    {"y", true},
      {"n", false}, {"true", true},  {"false", false}, {"t", true},      {"f", false},
      {"ja", true}, {"nein", false}, {"wahr", true},   {"falsch", false}};
  static const std::map<std::string_view, bool> words = {
      {"dead", true},       {"died", true},        {"death", true},      {"deceased", true},
      {"event", true},      {"relapse", true},     {"relapsed", true},   {"recurred", true},
      {"recurrence", true}, {"progression", true}, {"progressed", true}, {"alive", false},
      {"living", false},    {"censored", false},   {"survived", false},  {"diseasefree", false},
      {"disease", true}};
  const auto number = io::parse_number(cell);
  if (const auto found = plain.find(number ? io::concat(*number) : io::folded(cell)); found != plain.end()) {
    is_plain = true;
    return found->second;
  }
  // As in "1:DECEASED" or "no recurrence". Words that disagree, as in "died without relapse", say nothing.
  std::vector<bool> said;
  bool is_negated = false;
  for (const std::string& word : labels::words_of(cell)) {
    if (word == "no" || word == "not" || word == "without")
      is_negated = true;
    else if (word == "free" && !said.empty() && said.back())
      said.back() = false;
    else if (word == "free")
      said.push_back(false);
    else if (words.contains(word))
      said.push_back(words.at(word) != std::exchange(is_negated, false));
  }
  if (is_negated || said.empty() || std::ranges::count(said, !said.front()) > 0)
    return std::nullopt;
  return said.front();
}

std::vector<bool> events_of(const std::vector<std::string>& cells, const std::string& column, io::Log& log) {
  const auto refuse = [&](const std::string& cause) {
    throw io::Error(
        io::ErrorKind::Incompatible,
        io::concat(
            "the event column ", io::excerpt(column), ' ', cause,
            " Write 1 or 'dead' for an event, and 0 or 'alive' for none, under a heading such as 'event'."));
  };
  const std::set<std::string> distinct(cells.begin(), cells.end());
  const std::string values = io::listed({distinct.begin(), distinct.end()});
  if (distinct.contains("2"))
    refuse("has " + values + ". That coding is ambiguous: some programs take 1 for the event, and others 2.");
  bool is_plain = false;
  std::set<std::string> of_events;
  std::vector<std::string> spellings;
  for (const std::string& cell : distinct) {
    const std::optional<bool> event = event_in(cell, is_plain);
    if (!event)
      refuse("has " + io::excerpt(cell) + ", which does not say whether the event happened.");
    if (event.value_or(false)) {
      of_events.insert(cell);
      spellings.push_back(io::excerpt(cell));
    }
  }
  const auto opposite = {"censor", "censored", "censoring", "cens", "cnsr", "alive", "living", "survived"};
  const std::vector<std::string> heading = labels::words_of(column);
  if (is_plain && std::ranges::find_first_of(heading, opposite) != heading.end())
    refuse("has " + values +
           ". Under that heading it is ambiguous: 1 or yes may mean that there was no event.");
  std::vector<bool> events;
  events.reserve(cells.size());
  for (const std::string& cell : cells)
    events.push_back(of_events.contains(cell));
  if (!spellings.empty())
    log.note(io::concat("In ", io::excerpt(column), ", an event is ", io::listed(spellings), '.'));
  return events;
}

Amounts times_of(const std::vector<std::string>& cells, const std::string& column) {
  const std::optional<Amounts> times = amounts_of(cells);
  const auto is_time = [](const std::string& cell) {
    const std::size_t end = std::min(cell.find_first_not_of("0123456789.,"), cell.size());
    const auto number = io::parse_number(cell);
    return number ? *number >= 0
                  : io::parse_number(cell.substr(0, end)) &&
                        cell.find_first_of("0123456789+*?", end) == std::string::npos;
  };
  const auto odd = std::ranges::find_if_not(cells, is_time);
  if (odd != cells.end() || !times || times->are_ranks)
    throw io::Error(
        io::ErrorKind::Incompatible,
        io::concat("the time column ", io::excerpt(column),
                   odd != cells.end() ? " has " + io::excerpt(*odd) : " has only 0, or mixes units",
                   ". Give each unit's time from the start to its event or last visit, as a number from 0 in "
                   "one unit."));
  return *times;
}

}  // namespace

Asked pose_survival(const Posing& posing) {
  const QuestionOptions& options = posing.options.question;
  const Amounts times = times_of(posing.column(options.time_column, "`time_column`"), options.time_column);
  const stats::Survival survival{
      times.values,
      events_of(posing.column(options.event_column, "`event_column`"), options.event_column, posing.log)};
  const auto events = std::ranges::count(survival.events, true);
  Asked asked{
      .kind = QuestionKind::Survival,
      .question = stats::survival_question(posing.design, survival),
      .title = io::concat("Survival, with ", io::counted(events, "event"), " in ", survival.events.size(),
                          " units"),
      .subject = "survival",
      .verb = {"goes with survival", "go with survival"},
      .effect_name = "Hazard ratio for a doubling",
      .effect_meaning =
          "The hazard ratio tells how many times as high the risk is where the intensity is twice as high.",
      .patterns = {{"higher risk when high", "lower risk when high"}},
      .sides = {},
      .methods =
          io::concat(" The question was survival (", options.time_column, ", with ", options.event_column,
                     " as the event; ", events, " events in ", survival.events.size(),
                     " units). Each feature was tested for a linear relation to the martingale residuals of "
                     "a Cox model without it. Its hazard ratio for a doubling, with Wald's interval, comes "
                     "from a Cox model with Efron's rule for ties."),
      .axis = options.time_column + (times.unit.empty() ? "" : " (" + times.unit + ')')};
  asked.sides = {sides_by(
      survival.times.size(), {"the units with an early event", "the other units"},
      [&](std::size_t row) { return asked.question.asked(static_cast<Eigen::Index>(row), 0) > 0 ? 0 : 1; })};
  if (events < kFewEvents)
    posing.log.warn("few_events",
                    io::concat("With only ", events, " events, only large effects can be found."));
  return asked;
}

}  // namespace multipfa::analysis
