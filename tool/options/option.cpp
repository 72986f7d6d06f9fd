#include "option.h"

#include <algorithm>

namespace multipfa::tool {

Option Option::required() const {
  Option option = *this;
  option.is_required = true;
  return option;
}

Option Option::list() const {
  Option option = *this;
  option.fallback = std::vector<std::string>();
  return option;
}

Option input(std::string name, std::vector<std::string> endings, std::string help) {
  return {std::move(name), std::move(help), std::string(), Option::Role::Input, std::move(endings)};
}

Option output(std::string name, std::vector<std::string> endings, std::string help) {
  return {std::move(name), std::move(help), std::string(), Option::Role::Output, std::move(endings)};
}

Option flag(std::string name, std::string help) {
  return {std::move(name), std::move(help), false};
}

Option text(std::string name, std::string fallback, std::string help) {
  return {std::move(name), std::move(help), std::move(fallback)};
}

Option choice(std::string name, std::vector<std::string> words, std::string help) {
  Option option = text(std::move(name), words.at(0), std::move(help));
  option.allowed = std::move(words);
  return option;
}

Option integer(std::string name, long long fallback, double min, double max, std::string help) {
  return {std::move(name), std::move(help), fallback, Option::Role::Setting, {}, min, max};
}

Option number(std::string name, double fallback, double min, double max, std::string help) {
  return {std::move(name), std::move(help), fallback, Option::Role::Setting, {}, min, max};
}

Option numbers(std::string name, std::vector<double> fallback, double min, double max, std::string help) {
  return {std::move(name), std::move(help), std::move(fallback), Option::Role::Setting, {}, min, max};
}

Options with_common(Options options, const std::vector<std::string>& names) {
  for (Option& option : options)
    option.is_advanced = std::ranges::count(names, option.name) == 0;
  return options;
}

Options joined(const std::vector<Options>& parts) {
  Options all;
  for (const Options& part : parts)
    all.insert(all.end(), part.begin(), part.end());
  return all;
}

}  // namespace multipfa::tool
