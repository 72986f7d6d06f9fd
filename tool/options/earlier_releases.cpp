#include "earlier_releases.h"

#include <algorithm>

namespace multipfa::tool {
namespace {

std::string with_prefix_swapped(std::string_view text, std::string_view from, std::string_view to) {
  return text.starts_with(from) ? std::string(to).append(text.substr(from.size())) : std::string(text);
}

/// Within the tag.
std::string_view attribute_in(std::string_view tag, const std::string& name) {
  for (std::size_t at = tag.find(name); at != std::string_view::npos; at = tag.find(name, at + 1)) {
    const std::size_t open = tag.find_first_not_of("= \t\r\n", at + name.size());
    if (tag[at - 1] <= ' ' && open != std::string_view::npos && (tag[open] == '"' || tag[open] == '\''))
      return tag.substr(open + 1, tag.find(tag[open], open + 1) - open - 1);
  }
  return {};
}

}  // namespace

std::string with_current_flag(std::string_view word) {
  return with_prefix_swapped(word, "-test:", "-stats:");
}

std::string first_name_of(std::string_view option) {
  return with_prefix_swapped(option, "stats:", "test:");
}

std::string with_current_names(std::string ini, std::string_view version) {
  for (std::size_t at = ini.find('<'); at != std::string::npos; at = ini.find('<', at + 1)) {
    const std::string_view tag = std::string_view(ini).substr(at, ini.find('<', at + 1) - at);
    const auto replace = [&](std::string_view part, std::string_view with) {
      ini.replace(part.data() - ini.data(), part.size(), with);
    };
    const std::string_view name = attribute_in(tag, "name");
    const std::string_view value = attribute_in(tag, "value");
    if (tag.starts_with("<NODE") && name == "test")
      replace(name, "stats");
    else if (tag.starts_with("<ITEM") && name == "version" && !value.empty() && value < version)
      replace(value, version);
  }
  return ini;
}

std::string with_lists(std::string ini, const std::vector<std::string>& options) {
  for (std::size_t at = ini.find("<ITEM"); at != std::string::npos; at = ini.find("<ITEM", at + 1)) {
    std::size_t end = ini.find('<', at + 1);
    const std::string_view tag = std::string_view(ini).substr(at, end - at);
    const std::string name(attribute_in(tag, "name"));
    if (end == std::string::npos || tag.starts_with("<ITEMLIST") || std::ranges::count(options, name) == 0)
      continue;
    const std::string_view value = attribute_in(tag, "value");
    const char quote = value.find('"') == std::string_view::npos ? '"' : '\'';
    std::string list = "<ITEMLIST name=\"" + name + R"(" type="input-file">)";
    if (!value.empty())
      list.append("<LISTITEM value=").append(1, quote).append(value).append(1, quote).append("/>");
    if (ini.compare(end, 6, "</ITEM") == 0 && ini.compare(end, 10, "</ITEMLIST") != 0)
      end = ini.find('<', end + 1);
    ini.replace(at, end - at, list + "</ITEMLIST>\n");
  }
  return ini;
}

}  // namespace multipfa::tool
