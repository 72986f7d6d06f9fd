#include "arguments.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/error.h"
#include "multipfa/io/exact_number.h"
#include "multipfa/io/wording.h"

namespace multipfa::tool {
namespace {

/// TOPPBase lets `nan` through its range checks.
void check_number(const Option& option, double value) {
  if (std::isfinite(value) && value >= option.min && value <= option.max)
    return;
  std::string wanted = "a finite number";
  if (std::isfinite(option.min))
    wanted = std::isfinite(option.max) ? io::concat("a number from ", option.min, " to ", option.max)
                                       : io::concat("a number of at least ", option.min);
  throw io::Error(io::ErrorKind::IllegalParameter,
                  io::concat('-', option.name, " is ", value, ". Give ", wanted, '.'));
}

template <typename Number>
bool reads_as(std::string_view word) {
  return io::parse_exactly<Number>(word.substr(word.starts_with('+') ? 1 : 0)).has_value();
}

bool is_option_name(std::string_view word) {
  return word.size() > 1 && word[0] == '-' && word[1] != '.' && (word[1] < '0' || word[1] > '9');
}

}  // namespace

void check_numbers_as_typed(const Options& options, const std::vector<std::string_view>& words) {
  auto option = options.end();
  for (const std::string_view word : words) {
    if (is_option_name(word)) {
      option = std::ranges::find(options, word.substr(1), &Option::name);
    } else if (option != options.end()) {
      const bool whole = std::holds_alternative<long long>(option->fallback);
      const bool real = std::holds_alternative<double>(option->fallback) ||
                        std::holds_alternative<std::vector<double>>(option->fallback);
      if ((whole && !reads_as<int>(word)) || (real && !reads_as<double>(word)))
        throw io::Error(io::ErrorKind::IllegalParameter,
                        io::concat('-', option->name, " is '", word, "'. Give ",
                                   whole ? "a whole number." : "a number, with a point for any decimals."));
    }
  }
}

void Arguments::add(const Option& option, Value value) {
  // Workflow engines fill an unused list with one empty item.
  if (auto* list = std::get_if<std::vector<std::string>>(&value))
    std::erase(*list, "");
  if (option.is_required && value == option.fallback)
    throw io::Error(io::ErrorKind::MissingParameter,
                    io::concat('-', option.name, " is missing. ", option.help));
  if (const auto* whole = std::get_if<long long>(&value))
    check_number(option, static_cast<double>(*whole));
  if (const auto* real = std::get_if<double>(&value))
    check_number(option, *real);
  if (const auto* list = std::get_if<std::vector<double>>(&value)) {
    for (const double item : *list)
      check_number(option, item);
  }
  entries_.push_back({option, std::move(value)});
}

const Arguments::Entry& Arguments::find(std::string_view name) const {
  const auto entry = std::find_if(entries_.begin(), entries_.end(),
                                  [&](const Entry& known) { return known.option.name == name; });
  if (entry == entries_.end())
    throw std::logic_error("undeclared option -" + std::string(name));
  return *entry;
}

bool Arguments::given(std::string_view name) const {
  const Entry& entry = find(name);
  return entry.value != entry.option.fallback;
}

std::optional<double> Arguments::nonzero(std::string_view name) const {
  return number(name) != 0 ? std::optional(number(name)) : std::nullopt;
}

std::vector<std::filesystem::path> Arguments::paths(std::string_view name) const {
  if (const auto* list = std::get_if<std::vector<std::string>>(&find(name).value))
    return {list->begin(), list->end()};
  if (text(name).empty())
    return {};
  return {text(name)};
}

std::vector<std::filesystem::path> Arguments::paths(Option::Role role) const {
  std::vector<std::filesystem::path> all;
  for (const Entry& entry : entries_) {
    if (entry.option.role != role)
      continue;
    const auto some = paths(entry.option.name);
    all.insert(all.end(), some.begin(), some.end());
  }
  return all;
}

}  // namespace multipfa::tool
