#pragma once

#include <limits>
#include <string>
#include <variant>
#include <vector>

namespace multipfa::tool {

using Value =
    std::variant<bool, long long, double, std::string, std::vector<std::string>, std::vector<double>>;

/// One parameter of a tool. The type of the default is the type of the option.
struct Option {
  enum class Role { Setting, Input, Output };

  /// Without the leading hyphen, such as `stats:alpha`.
  std::string name;
  std::string help;
  Value fallback;
  Role role = Role::Setting;
  /// The allowed words of a setting, or the file endings of an input or output.
  std::vector<std::string> allowed = {};
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
  bool is_required = false;
  /// Shown by --helphelp only.
  bool is_advanced = false;

  Option required() const;
  /// Makes a text, input or output take several values.
  Option list() const;
};

using Options = std::vector<Option>;

inline constexpr double kNoLimit = std::numeric_limits<double>::infinity();

Option input(std::string name, std::vector<std::string> endings, std::string help);
Option output(std::string name, std::vector<std::string> endings, std::string help);
Option flag(std::string name, std::string help);
Option text(std::string name, std::string fallback, std::string help);
/// The first word is the default.
Option choice(std::string name, std::vector<std::string> words, std::string help);
Option integer(std::string name, long long fallback, double min, double max, std::string help);
Option number(std::string name, double fallback, double min, double max, std::string help);
Option numbers(std::string name, std::vector<double> fallback, double min, double max, std::string help);

/// The words of a choice with their meanings, the default first.
template <typename Meaning>
using Words = std::vector<std::pair<std::string, Meaning>>;

template <typename Meaning>
Option choice(std::string name, const Words<Meaning>& words, std::string help) {
  std::vector<std::string> allowed;
  allowed.reserve(words.size());
  for (const auto& word : words)
    allowed.push_back(word.first);
  return choice(std::move(name), std::move(allowed), std::move(help));
}

/// Leaves only these in --help.
Options with_common(Options options, const std::vector<std::string>& names);

Options joined(const std::vector<Options>& parts);

}  // namespace multipfa::tool
