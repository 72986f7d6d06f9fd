#include "markup.h"

#include <QRegularExpression>
#include <QString>

namespace multipfa::report::html {

std::string escaped(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<int>(text.size())).toHtmlEscaped().toStdString();
}

std::string element(std::string_view tag, std::string_view markup) {
  std::string result = "<";
  result.append(tag).append(">").append(markup);
  return result.append("</").append(tag.substr(0, tag.find(' '))).append(">");
}

std::string text_list(const std::vector<std::string>& items) {
  // A line must not break between an option and its hyphen.
  const QRegularExpression option("(?<= )(-[a-z]+[:_][a-z_]+)");
  std::string markup;
  for (const std::string& item : items)
    markup += element(
        "li", QString::fromStdString(escaped(item)).replace(option, "<code>\\1</code>").toStdString());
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
