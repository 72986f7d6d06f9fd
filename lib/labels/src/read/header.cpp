#include "multipfa/labels/header.h"

#include <algorithm>
#include <numeric>

#include "multipfa/io/exact_number.h"
#include "multipfa/io/text.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"

namespace multipfa::labels {
namespace {

/// "age" for SDRF's "characteristics[age]".
std::string_view inside_brackets(std::string_view heading) {
  const std::size_t open = heading.find('[');
  if (open == std::string_view::npos || !heading.ends_with(']'))
    return heading;
  return heading.substr(open + 1, heading.size() - open - 2);
}

}  // namespace

Header::Header(std::filesystem::path path, std::vector<std::string> names)
    : path_(std::move(path)), names_(std::move(names)), taken_(names_.size()) {}

std::string Header::key(std::string_view heading) {
  std::string key = io::folded(heading);
  if (key.starts_with("factorvalue["))
    return "factorvalue";
  std::erase_if(key, [](char letter) { return letter == '_' || letter == '-' || letter == '.'; });
  for (const std::string_view ending : {"id", "name"}) {
    if (key.size() > ending.size() && key.ends_with(ending))
      key.resize(key.size() - ending.size());
  }
  return key;
}

const std::vector<Headings>& Header::class_headings() {
  static const std::vector<Headings> ranks = {
      {"class"}, {"factorvalue", "msstatscondition"}, {"condition", "group", "annotation", "tissue"}};
  return ranks;
}

const std::vector<Headings>& Header::unit_headings() {
  static const std::vector<Headings> ranks = {
      {"unit"},
      {"patient", "subject", "donor", "animal", "mouse"},
      {"msstatsbioreplicate"},
      {"individual", "participant", "patientno", "patientnr", "patientnumber", "patientcode", "patient#",
       "subjectno", "subjectnumber", "donorno", "donornumber", "animalno", "animalnumber", "mouseno",
       "mousenumber"},
      {"sample"}};
  return ranks;
}

bool Header::is_among(std::string_view heading, const std::vector<Headings>& ranks) {
  return std::ranges::any_of(
      ranks, [wanted = key(heading)](const Headings& keys) { return std::ranges::count(keys, wanted) > 0; });
}

MaybeColumn Header::find_named(const std::string& name) const {
  const std::string wanted = io::folded(name);
  for (const bool whole : {true, false}) {
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < names_.size(); ++column) {
      if (io::folded(whole ? std::string_view(names_[column]) : inside_brackets(names_[column])) == wanted)
        found.push_back(column);
    }
    if (found.size() > 1)
      throw io::Error(io::ErrorKind::Parse, path_,
                      io::concat(io::excerpt(name), " fits the columns ", listed(found),
                                 ". Give each column its own heading, and name it in full."));
    if (!found.empty())
      return found.front();
  }
  if (const std::size_t number = io::parse_exactly<std::size_t>(name).value_or(0);
      number >= 1 && number <= names_.size())
    return number - 1;
  return std::nullopt;
}

MaybeColumn Header::take_named(const std::string& name) {
  const MaybeColumn column = find_named(name);
  return column ? MaybeColumn(take(*column)) : column;
}

std::size_t Header::require_named(const std::string& name, std::string_view option) {
  if (const MaybeColumn column = take_named(name))
    return *column;
  throw io::Error(io::ErrorKind::IllegalParameter, path_,
                  io::concat(option, " names ", io::excerpt(name), ", but the columns are ", listed(), '.'));
}

MaybeColumn Header::take_usual(const std::vector<Headings>& ranks, std::string_view option) {
  for (const Headings& keys : ranks) {
    std::vector<std::size_t> found = free_columns();
    std::erase_if(found, [&](std::size_t column) {
      return std::find(keys.begin(), keys.end(), key(names_[column])) == keys.end();
    });
    if (found.size() > 1)
      throw io::Error(
          io::ErrorKind::Parse, path_,
          io::concat("the columns ", listed(found), " could serve the same purpose. ",
                     option.empty() ? "Rename or remove all but one" : "Choose one with ", option, '.'));
    if (!found.empty())
      return take(found.front());
  }
  return std::nullopt;
}

bool Header::is_likely_class(std::string_view heading) {
  return is_among(heading, {{"diagnosis", "disease", "diseasestate", "histology", "phenotype"}});
}

MaybeColumn Header::take_likely_class() {
  std::vector<std::size_t> found = free_columns();
  std::erase_if(found, [&](std::size_t column) { return names_[column].empty(); });
  if (found.size() > 1)
    std::erase_if(found, [&](std::size_t column) { return !is_likely_class(names_[column]); });
  return found.size() == 1 ? MaybeColumn(take(found.front())) : std::nullopt;
}

std::size_t Header::take(std::size_t column) {
  taken_.at(column) = true;
  return column;
}

std::vector<std::size_t> Header::free_columns() const {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < names_.size(); ++column) {
    if (!taken_[column])
      columns.push_back(column);
  }
  return columns;
}

std::string Header::listed(std::vector<std::size_t> columns) const {
  if (columns.empty()) {
    columns.resize(names_.size());
    std::iota(columns.begin(), columns.end(), 0);
  }
  std::vector<std::string> shown;
  shown.reserve(columns.size());
  for (const std::size_t column : columns)
    shown.push_back(names_[column].empty() ? "number " + std::to_string(column + 1)
                                           : io::excerpt(names_[column]));
  return io::listed(shown, 12);
}

bool Header::is_repeated_by(const io::TableReader& table) const {
  return std::equal(names_.begin(), names_.end(), table.cells().begin(), table.cells().end());
}

void Header::require_fit(const io::TableReader& table) const {
  if (table.cells().size() > names_.size())
    table.fail(io::concat("the row has ", table.cells().size(), " cells, but there are ", names_.size(),
                          " headings. Give every column a heading, and put quotes around a cell that holds "
                          "the separator."));
}

std::string covariate_text(io::TableReader& table, std::size_t column) {
  const std::string_view cell = io::trimmed(table.cell(column));
  if (io::is_missing(cell))
    return {};
  const auto number = table.number(column);
  // Digits alone may be a barcode, too long for a double.
  if (!number || cell.find_first_not_of("0123456789") == std::string_view::npos)
    return std::string(cell);
  std::string text;
  io::append_number(text, *number);
  return text;
}

}  // namespace multipfa::labels
