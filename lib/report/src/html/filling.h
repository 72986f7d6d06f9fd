#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <ostream>
#include <string>

namespace multipfa::report::html {

/// JSON in which nothing can end the script element around it.
std::string script_safe(const nlohmann::json& data);

/// Puts each part in place of its `{{name}}`, in one pass, so that a user's text is never taken for one.
void fill_page(std::ostream& out, std::string_view page,
               const std::map<std::string_view, std::string>& parts);

}  // namespace multipfa::report::html
