#pragma once

#include <set>
#include <string>
#include <vector>

#include "multipfa/io/table_reader.h"

/// Tables with a row for each feature, in which columns that describe it stand beside those of the samples.
namespace multipfa::matrix {

/// Such as `m/z`, `row m/z` or `PEPMASS`.
bool is_mz_heading(std::string_view cell);

/// One of the words that stand above a first column of masses, and so head the names of the samples.
bool is_mz_word(std::string_view cell);

struct TurnedHeader {
  /// One for each row of the file: the m/z and name of a feature, or else what the row is headed.
  std::vector<std::string> headings;
  /// The columns of the file that are no samples, from 1.
  std::set<std::size_t> describing;
};

/// Finds the m/z among the columns of a table that has been turned, and rewinds it. `is_class` knows the
/// heading of the classes.
TurnedHeader read_turned_header(io::TableReader& table, const std::function<bool(std::string_view)>& is_class,
                                io::Log& log);

}  // namespace multipfa::matrix
