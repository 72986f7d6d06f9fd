#include "bruker/flex_parameters.h"

#include "faults.h"
#include "multipfa/io/text.h"

namespace multipfa::spectra {

std::string_view FlexParameters::text(std::string_view name) const {
  const std::string key = io::concat("\n##$", name, '=');
  const std::size_t start = text_.find(key);
  if (start == std::string::npos)
    return {};
  const std::string_view rest = std::string_view(text_).substr(start + key.size());
  const std::string_view line = io::trimmed(rest.substr(0, rest.find('\n')));
  if (!line.starts_with('<'))
    return line;
  const std::string_view value = rest.substr(0, rest.find("\n##")).substr(rest.find('<') + 1);
  return value.substr(0, value.find('>'));
}

double FlexParameters::number(std::string_view name) const {
  const auto value = io::parse_number(text(name));
  if (!value)
    fail_damaged("the acqu file gives no number for ", name, '.');
  return *value;
}

bool FlexParameters::is_set(std::string_view name) const {
  return io::parse_number(text(name)).value_or(0) != 0;
}

}  // namespace multipfa::spectra
