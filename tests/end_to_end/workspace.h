#pragma once

#include <gtest/gtest.h>

#include <initializer_list>
#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "support/files.h"

namespace multipfa::test {

struct Outcome {
  int code = 0;
  std::string out;
  std::string errors;
};

/// A TSV output, read without the product's own reader.
struct Table {
  using Row = std::map<std::string, std::string>;
  std::vector<std::string> header;
  std::vector<Row> rows;
};

double number(const Table::Row& row, const std::string& column);

/// A scratch folder in which the built tools run as they would for a user.
class Workspace : public ::testing::Test {
 protected:
  /// Runs a shell command, with the tools on the PATH and $SOURCE and $DATA set.
  Outcome shell(const std::string& command) const;
  /// The same, for a command that must succeed. Returns what it printed.
  std::string run(const std::string& command) const;
  /// Succeeds when the command ends with this code and one error that holds every phrase.
  ::testing::AssertionResult fails(const std::string& command, int code,
                                   std::initializer_list<std::string_view> phrases) const;

  void write(const std::string& name, const std::string& bytes) const { scratch_.write(name, bytes); }
  std::string read(const std::string& name) const { return read_file(scratch_ / name); }
  bool exists(const std::string& name) const { return std::filesystem::exists(scratch_ / name); }
  Table table(const std::string& name) const;
  nlohmann::json json(const std::string& name) const { return nlohmann::json::parse(read(name)); }
  bool warned(const std::string& summary, const std::string& kind) const;

  /// What the last script of read.html writes down in "chromium" or "firefox". Neither can resolve a host.
  nlohmann::json seen_in(const std::string& browser) const;

  /// Compares two tables cell by cell, numbers to a relative tolerance.
  void expect_same_tables(const std::string& first, const std::string& second, double tolerance) const;

 private:
  Scratch scratch_;
};

}  // namespace multipfa::test
