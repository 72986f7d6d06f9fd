#pragma once

#include <string>
#include <string_view>

/// Text goes in and comes out as UTF-8. Bytes that are not become replacement characters.
namespace multipfa::io {

/// In one case, and in the compatibility form NFKC.
std::string case_folded(std::string_view text);

/// As the content of an element or attribute of HTML or XML.
std::string markup_escaped(std::string_view text);

/// With replacement characters for those that XML does not allow.
std::string printable(std::string_view text);

std::string from_utf16(std::u16string_view text);

}  // namespace multipfa::io
