#include "file/anndata.h"

#include <algorithm>

namespace multipfa::pixels {
namespace {

constexpr const char* kIndexColumn = "_index";

void add_string_array(const Hdf5File& file, const std::string& name,
                      const std::vector<std::string>& strings) {
  file.add_strings(name, strings);
  mark_element(file, name, "string-array", "0.2.0");
}

}  // namespace

void mark_element(const Hdf5File& file, const std::string& object, const char* encoding,
                  const char* version) {
  file.add_attribute(object, "encoding-type", {encoding});
  file.add_attribute(object, "encoding-version", {version});
}

void add_dictionary(const Hdf5File& file, const std::string& group) {
  file.add_group(group);
  mark_element(file, group, "dict", "0.1.0");
}

void add_string(const Hdf5File& file, const std::string& name, const std::string& text) {
  file.add_text(name, text);
  mark_element(file, name, "string", "0.2.0");
}

void add_scalar(const Hdf5File& file, const std::string& name, std::int64_t number) {
  file.add_numbers(name, std::vector{number}, {});
  mark_element(file, name, "numeric-scalar", "0.2.0");
}

Categorical categorical_of(const std::vector<std::string>& texts, const std::vector<std::int32_t>& choices) {
  Categorical result{texts, std::vector<std::int32_t>(choices.size())};
  std::vector<std::string>& categories = result.categories;
  std::ranges::sort(categories);
  categories.erase(std::unique(categories.begin(), categories.end()), categories.end());
  std::erase(categories, "");
  std::vector<std::int32_t> code_of_text(texts.size());
  std::ranges::transform(texts, code_of_text.begin(), [&](const std::string& text) {
    return text.empty()
               ? -1
               : static_cast<std::int32_t>(std::ranges::lower_bound(categories, text) - categories.begin());
  });
  std::ranges::transform(choices, result.codes.begin(),
                         [&](std::int32_t choice) { return choice < 0 ? -1 : code_of_text[choice]; });
  return result;
}

DataFrame::DataFrame(const Hdf5File& file, std::string group, const std::vector<std::string>& index)
    : file_(file), group_(std::move(group)) {
  file.add_group(group_);
  mark_element(file, group_, "dataframe", "0.2.0");
  file.add_attribute(group_, kIndexColumn, {kIndexColumn});
  add_string_array(file, group_ + '/' + kIndexColumn, index);
}

std::string DataFrame::path_of(std::string column) {
  std::ranges::replace(column, '/', '_');
  while (column == kIndexColumn || column == "." || std::ranges::count(columns_, column) > 0)
    column += "_label";
  return group_ + '/' + columns_.emplace_back(std::move(column));
}

void DataFrame::add(const std::string& column, const std::vector<std::string>& strings) {
  add_string_array(file_, path_of(column), strings);
}

void DataFrame::add(const std::string& column, const Categorical& values) {
  const std::string path = path_of(column);
  file_.add_group(path);
  mark_element(file_, path, "categorical", "0.2.0");
  file_.add_false_attribute(path, "ordered");
  add_string_array(file_, path + "/categories", values.categories);
  add_array(file_, path + "/codes", values.codes);
}

void DataFrame::finish() const {
  file_.add_attribute(group_, "column-order", columns_, true);
}

}  // namespace multipfa::pixels
