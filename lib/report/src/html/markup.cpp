#include "markup.h"

#include "multipfa/io/unicode.h"

namespace multipfa::report::html {

std::string escaped(std::string_view text) {
  return io::markup_escaped(text);
}

std::string with_options_marked(std::string_view text) {
  std::string markup;
  for (std::size_t at = text.find(" -"); at != std::string_view::npos; at = text.find(" -")) {
    const std::size_t end =
        std::min(text.find_first_not_of("abcdefghijklmnopqrstuvwxyz:_", at + 2), text.size());
    const std::string_view word = text.substr(at + 1, end - at - 1);
    markup +=
        escaped(text.substr(0, at + 1)) + (word.size() > 2 ? text_element("code", word) : escaped(word));
    text.remove_prefix(end);
  }
  return markup + escaped(text);
}

std::string element(std::string_view tag, std::string_view markup) {
  std::string result = "<";
  result.append(tag).append(">").append(markup);
  return result.append("</").append(tag.substr(0, tag.find(' '))).append(">");
}

std::string text_list(const std::vector<std::string>& items) {
  std::string markup;
  for (const std::string& item : items)
    markup += element("li", with_options_marked(item));
  return element("ul", markup);
}

std::string text_table(const std::vector<std::vector<std::string>>& rows) {
  std::string markup;
  for (const auto& row : rows) {
    std::string cells;
    for (const std::string& cell : row)
      cells += text_element(markup.empty() ? "th" : "td", cell);
    markup += element("tr", cells);
  }
  return element("div class=\"scrolls\"", element("table", markup));
}

}  // namespace multipfa::report::html
