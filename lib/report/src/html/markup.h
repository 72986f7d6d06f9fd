#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace multipfa::report::html {

/// Text as the content of an element. Bytes that are not UTF-8 become replacement characters.
std::string escaped(std::string_view text);

/// `tag` may have attributes. `markup` goes in as it is.
std::string element(std::string_view tag, std::string_view markup);

inline std::string text_element(std::string_view tag, std::string_view text) {
  return element(tag, escaped(text));
}

/// Escapes text, and marks its options so that no line breaks after their hyphen.
std::string with_options_marked(std::string_view text);

std::string text_list(const std::vector<std::string>& items);

/// The first row is the heading.
std::string text_table(const std::vector<std::vector<std::string>>& rows);

}  // namespace multipfa::report::html
