#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "multipfa/io/table_reader.h"

namespace multipfa::labels {

using MaybeColumn = std::optional<std::size_t>;
using Headings = std::vector<std::string_view>;

/// The headings of a label table or matrix. Each column can be taken for one role.
class Header {
 public:
  Header(std::filesystem::path path, std::vector<std::string> names);

  /// A heading without case, spaces, `_`, `-` and `.`, and without "id" or "name" at its end.
  static std::string key(std::string_view heading);
  /// The usual headings as keys, in ranks: a column of an earlier rank goes before any of a later one.
  static const std::vector<Headings>& class_headings();
  static bool is_among(std::string_view heading, const std::vector<Headings>& ranks);
  static const std::vector<Headings>& unit_headings();

  /// The column with this heading or this number from 1, taken or not.
  MaybeColumn find_named(const std::string& name) const;
  MaybeColumn take_named(const std::string& name);
  /// As take_named, but refuses a name that is not there.
  std::size_t require_named(const std::string& name, std::string_view option);
  /// The free column with one of these keys. Refuses two of the same rank, and advises `option` if given.
  MaybeColumn take_usual(const std::vector<Headings>& ranks, std::string_view option = {});
  /// For a table about patients with no usual heading for the class: the only free column, or else the only
  /// one with a heading such as "diagnosis".
  MaybeColumn take_likely_class();
  static bool is_likely_class(std::string_view heading);
  std::size_t take(std::size_t column);

  std::vector<std::size_t> free_columns() const;
  const std::vector<std::string>& names() const { return names_; }
  /// The headings of these columns for a message; of all where none is given.
  std::string listed(std::vector<std::size_t> columns = {}) const;

  /// Whether the row repeats the header, as in tables that were joined end to end.
  bool is_repeated_by(const io::TableReader& table) const;
  /// Refuses a row with more cells than there are headings.
  void require_fit(const io::TableReader& table) const;

 private:
  std::filesystem::path path_;
  std::vector<std::string> names_;
  std::vector<bool> taken_;
};

/// A covariate's cell with any number in one spelling, with a decimal point; empty where it is missing.
std::string covariate_text(io::TableReader& table, std::size_t column);

}  // namespace multipfa::labels
