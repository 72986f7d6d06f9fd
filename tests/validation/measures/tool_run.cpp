#include "tool_run.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "multipfa/io/parallel.h"
#include "multipfa/io/table_reader.h"

namespace multipfa::validation {
namespace {

struct Score {
  double false_share = 0;
  double power = 0;
  bool has_list = false;
  bool covered = false;
};

std::vector<double> rows_of_class(const std::filesystem::path& table, const std::string& name) {
  io::TableReader reader(table);
  reader.find_header([&] { return reader.find_cell({"class"}).has_value(); });
  const std::size_t mz = reader.find_cell({"mz"}).value_or(0);
  const std::size_t class_name = reader.find_cell({"class"}).value_or(0);
  std::vector<double> found;
  while (reader.next()) {
    if (reader.cell(class_name) == name)
      found.push_back(reader.require_number(mz, "mz"));
  }
  return found;
}

/// One for each list.
std::vector<Score> score_run(const Scratch& scratch, const std::vector<TrueMarker>& all_markers) {
  std::vector<std::string> arguments = {"-in_labels",
                                        scratch / "labels.tsv",
                                        "-out_molecules",
                                        scratch / "found.tsv",
                                        "-out_summary",
                                        scratch / "summary.json",
                                        "-in"};
  for (const char* name : {"a.imzML", "b.imzML", "c.imzML"}) {
    if (std::filesystem::exists(scratch / name))
      arguments.push_back(scratch / name);
  }
  run_tool(scratch, arguments);
  const nlohmann::json summary = nlohmann::json::parse(std::ifstream(scratch / "summary.json"));
  std::vector<Score> scores;
  for (const nlohmann::json& pair : summary.at("pairs")) {
    const std::vector<double> found = rows_of_class(scratch / "found.tsv", pair.at("class"));
    std::vector<TrueMarker> markers = all_markers;
    std::erase_if(markers, [&](const TrueMarker& marker) { return pair.at("class") != marker.class_name; });
    const auto right = static_cast<double>(count_true(found, markers));
    const double share = found.empty() ? 0 : 1 - right / static_cast<double>(found.size());
    std::erase_if(markers, [](const TrueMarker& marker) { return marker.is_bystander; });
    const double power =
        static_cast<double>(count_true(found, markers)) / static_cast<double>(markers.size());
    const nlohmann::json& bound = pair.at("fdp_upper_bound");
    // A run that states no bound claims nothing.
    scores.push_back({share, power, !found.empty(), bound.is_null() || share <= bound.get<double>() + 1e-9});
  }
  return scores;
}

}  // namespace

Scratch::Scratch() {
  std::string name = std::filesystem::temp_directory_path() / "multipfa-validate-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    throw std::runtime_error("No folder could be made at " + name + ".");
  folder_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void run_tool(const Scratch& scratch, const std::vector<std::string>& arguments, const std::string& suffix) {
  std::string command = "OPENMS_DISABLE_UPDATE_CHECK=ON HOME='" + (scratch / "").string() +
                        "' \"${MULTIPFA_TOOL:-" MULTIPFA_TOOL "}\"" + suffix;
  for (const std::string& argument : arguments)
    command += " '" + argument + "'";
  if (std::system((command + " >'" + (scratch / "printed").string() + "' 2>&1").c_str()) != 0)
    throw std::runtime_error((std::ostringstream() << std::ifstream(scratch / "printed").rdbuf()).str());
}

std::size_t count_true(const std::vector<double>& found, std::vector<TrueMarker> markers) {
  const std::size_t all = markers.size();
  for (const double mz : found) {
    const auto miss = [&](const TrueMarker& marker) { return std::abs(mz - marker.mz) / marker.reach; };
    if (const auto nearest = std::ranges::min_element(markers, {}, miss);
        nearest != markers.end() && miss(*nearest) <= 1)
      markers.erase(nearest);
  }
  return all - markers.size();
}

std::vector<double> read_column(const std::filesystem::path& table, const std::string& heading) {
  io::TableReader reader(table);
  if (!reader.find_header([&] { return reader.find_cell({heading}).has_value(); }))
    throw std::runtime_error(table.string() + " has no column " + heading + ".");
  const std::size_t column = reader.find_cell({heading}).value_or(0);
  std::vector<double> values;
  while (reader.next())
    values.push_back(reader.require_number(column, heading));
  return values;
}

ToolRates measure_tool(std::size_t runs, const StudyWriter& write) {
  std::vector<std::vector<Score>> scores(runs);
  io::for_each_index(runs, [&](std::size_t run) {
    const Scratch scratch;
    scores[run] = score_run(scratch, write(scratch, run));
  });
  Sample false_shares, powers, covered, lists_covered;
  std::vector<Score> lists;
  for (const std::vector<Score>& of_run : scores)
    lists.insert(lists.end(), of_run.begin(), of_run.end());
  for (const Score& score : lists) {
    false_shares.push_back(score.false_share);
    covered.push_back(score.covered ? 1 : 0);
    if (!std::isnan(score.power))
      powers.push_back(score.power);
    if (score.has_list)
      lists_covered.push_back(covered.back());
  }
  return {mean_of(false_shares), mean_of(powers), mean_of(covered), mean_of(lists_covered)};
}

}  // namespace multipfa::validation
