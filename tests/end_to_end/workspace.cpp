#include "workspace.h"

#include <sys/wait.h>

#include <cmath>
#include <cstdlib>
#include <sstream>

namespace multipfa::test {
namespace {

std::vector<std::string> split_cells(const std::string& line) {
  std::vector<std::string> cells;
  std::istringstream text(line);
  for (std::string cell; std::getline(text, cell, '\t');)
    cells.push_back(cell);
  return cells;
}

bool same_cells(const std::string& a, const std::string& b, double tolerance) {
  char* a_end = nullptr;
  char* b_end = nullptr;
  const double x = std::strtod(a.c_str(), &a_end);
  const double y = std::strtod(b.c_str(), &b_end);
  return a == b || (*a_end == 0 && *b_end == 0 && std::abs(x - y) <= tolerance * std::abs(x));
}

}  // namespace

double number(const Table::Row& row, const std::string& column) {
  return std::stod(row.at(column));
}

Outcome Workspace::shell(const std::string& command) const {
  std::ostringstream script;
  script << "cd " << scratch_.path() << "\nexport HOME=$PWD OPENMS_DISABLE_UPDATE_CHECK=ON PATH="
         << std::filesystem::path(MULTIPFA_TOOL_DIR) << ":$PATH\nSOURCE=" << source_path("")
         << " DATA=" << shared_path("data") << "\nset -e\nexec >.out 2>.errors\n"
         << command << '\n';
  std::ostringstream call;
  call << "bash " << scratch_.write(".command", script.str());
  const int status = std::system(call.str().c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".out"), read(".errors")};
}

std::string Workspace::run(const std::string& command) const {
  const Outcome outcome = shell(command);
  if (outcome.code != 0)
    throw std::runtime_error(command + " ended with " + std::to_string(outcome.code) + '\n' + outcome.out +
                             outcome.errors);
  return outcome.out;
}

::testing::AssertionResult Workspace::fails(const std::string& command, int code,
                                            std::initializer_list<std::string_view> phrases) const {
  const Outcome outcome = shell(command);
  if (outcome.code != code)
    return ::testing::AssertionFailure()
           << "exit code " << outcome.code << ": " << outcome.out << outcome.errors;
  if (!outcome.errors.starts_with("Error: ") || outcome.errors.find('\n') + 1 != outcome.errors.size())
    return ::testing::AssertionFailure() << "not one message: " << outcome.errors;
  for (const std::string_view phrase : phrases) {
    if (outcome.errors.find(phrase) == std::string::npos)
      return ::testing::AssertionFailure() << "'" << phrase << "' is missing from: " << outcome.errors;
  }
  return ::testing::AssertionSuccess();
}

nlohmann::json Workspace::seen_in(const std::string& browser) const {
  write("user.js",
        "user_pref('browser.dom.window.dump.enabled', true);\nuser_pref('network.dns.disabled', true);\n"
        "user_pref('network.trr.mode', 5);\nuser_pref('network.proxy.type', "
        "0);\nuser_pref('dom.max_script_run_time', 0);\n");
  const std::string command = browser == "firefox"
                                  ? "mkdir profile; cp user.js profile\ntimeout 300 firefox-esr --headless "
                                    "--offline --no-remote --profile profile --screenshot $PWD/shot.png"
                                  : "timeout 300 chromium --headless --disable-gpu --disable-dev-shm-usage "
                                    "--disable-background-networking "
                                    "--no-proxy-server '--host-resolver-rules=MAP * ~NOTFOUND' $([ $EUID = "
                                    "0 ] && echo --no-sandbox) --user-data-dir=data --dump-dom";
  return nlohmann::json::parse(
      run(command + " file://$PWD/read.html >shown\nsed -n 's/^SEEN=//p' shown | /usr/bin/python3 -c "
                    "'import sys, urllib.parse; print(urllib.parse.unquote(sys.stdin.read()))'"));
}

Table Workspace::table(const std::string& name) const {
  std::istringstream text(read(name));
  std::string line;
  std::getline(text, line);
  Table result{split_cells(line), {}};
  while (std::getline(text, line)) {
    const auto cells = split_cells(line);
    Table::Row& row = result.rows.emplace_back();
    for (std::size_t i = 0; i < cells.size(); ++i)
      row[result.header.at(i)] = cells[i];
  }
  return result;
}

bool Workspace::warned(const std::string& summary, const std::string& kind) const {
  const nlohmann::json warnings = json(summary).at("warnings");
  return std::any_of(warnings.begin(), warnings.end(),
                     [&](const auto& one) { return one.at("kind") == kind; });
}

void Workspace::expect_same_tables(const std::string& first, const std::string& second,
                                   double tolerance) const {
  const Table a = table(first);
  const Table b = table(second);
  ASSERT_EQ(a.header, b.header);
  ASSERT_EQ(a.rows.size(), b.rows.size());
  ASSERT_FALSE(a.rows.empty());
  for (std::size_t i = 0; i < a.rows.size(); ++i) {
    for (const auto& [column, cell] : a.rows[i])
      ASSERT_TRUE(same_cells(cell, b.rows[i].at(column), tolerance))
          << second << ", row " << i << ", " << column << ": " << cell << " and " << b.rows[i].at(column);
  }
}

}  // namespace multipfa::test
