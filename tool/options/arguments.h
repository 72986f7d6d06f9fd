#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "option.h"

namespace multipfa::tool {

/// The checked values of a tool's options.
class Arguments {
 public:
  struct Entry {
    Option option;
    Value value;
  };

  /// Throws io::Error for a value outside the option's limits, or a required one that is missing.
  void add(const Option& option, Value value);

  const std::vector<Entry>& entries() const { return entries_; }
  /// Whether this tool has the option at all.
  bool offers(std::string_view name) const {
    return std::ranges::any_of(entries_, [&](const Entry& entry) { return entry.option.name == name; });
  }
  /// Whether the value differs from the default.
  bool given(std::string_view name) const;

  bool flag(std::string_view name) const { return get<bool>(name); }
  int integer(std::string_view name) const { return static_cast<int>(get<long long>(name)); }
  double number(std::string_view name) const { return get<double>(name); }
  /// For options where 0 means "not set".
  std::optional<double> nonzero(std::string_view name) const;
  const std::vector<double>& numbers(std::string_view name) const { return get<std::vector<double>>(name); }
  const std::string& text(std::string_view name) const { return get<std::string>(name); }
  const std::vector<std::string>& texts(std::string_view name) const {
    return get<std::vector<std::string>>(name);
  }
  /// The files of one input or output option, single or list.
  std::vector<std::filesystem::path> paths(std::string_view name) const;
  /// The files of all inputs, or of all outputs.
  std::vector<std::filesystem::path> paths(Option::Role role) const;

  template <typename Meaning>
  Meaning choice(std::string_view name, const Words<Meaning>& words) const {
    for (const auto& word : words) {
      if (word.first == text(name))
        return word.second;
    }
    throw std::logic_error("no meaning for the value of -" + std::string(name));
  }

 private:
  const Entry& find(std::string_view name) const;

  template <typename Type>
  const Type& get(std::string_view name) const {
    return std::get<Type>(find(name).value);
  }

  std::vector<Entry> entries_;
};

/// Throws io::Error where a numeric option is followed by another word. TOPPBase would bury that in its help.
void check_numbers_as_typed(const Options& options, const std::vector<std::string_view>& words);

}  // namespace multipfa::tool
