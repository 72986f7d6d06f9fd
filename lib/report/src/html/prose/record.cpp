#include "answer.h"
#include "html/markup.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"
#include "multipfa/report/closing_lines.h"
#include "prose.h"

namespace multipfa::report::html {
namespace {

std::string option_text(bool value) {
  return value ? "true" : "false";
}
std::string option_text(long long value) {
  return std::to_string(value);
}
std::string option_text(double value) {
  std::string text;
  io::append_number(text, value);
  return text;
}
std::string option_text(const std::string& value) {
  return value;
}
template <typename Item>
std::string option_text(const std::vector<Item>& values) {
  std::string text;
  for (const Item& value : values)
    text += (text.empty() ? "" : ", ") + option_text(value);
  return text;
}

}  // namespace

std::string record_section(const MatrixRun& run) {
  std::vector<std::vector<std::string>> rows = {{"Option", "Value"}};
  for (const Parameter& parameter : run.provenance.parameters) {
    const std::string value = std::visit([](const auto& held) { return option_text(held); }, parameter.value);
    if (!value.empty())
      rows.push_back({"-" + parameter.name, value});
  }
  std::vector<std::string> lines = input_lines(run);
  std::ranges::move(choice_lines(run), std::back_inserter(lines));
  lines.push_back("Input: " + io::listed(run.provenance.inputs, 12) + ".");
  return text_list(lines) + element("details", text_element("summary", "All options") + text_table(rows));
}

}  // namespace multipfa::report::html
