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

Score score_run(const Scratch& scratch, const std::vector<TrueMarker>& markers) {
  std::vector<std::string> arguments = {"-in_labels",
                                        scratch / "labels.tsv",
                                        "-out_molecules",
                                        scratch / "found.tsv",
                                        "-out_summary",
                                        scratch / "summary.json",
                                        "-in",
                                        scratch / "a.imzML"};
  if (std::filesystem::exists(scratch / "b.imzML"))
    arguments.push_back(scratch / "b.imzML");
  run_tool(scratch, arguments);
  const std::vector<double> found = read_column(scratch / "found.tsv", "mz");
  const auto is_it = [](double mz, const TrueMarker& marker) {
    return std::abs(mz - marker.mz) <= marker.reach;
  };
  const auto wrong = std::ranges::count_if(found, [&](double mz) {
    return std::ranges::none_of(markers, [&](const TrueMarker& marker) { return is_it(mz, marker); });
  });
  const auto recovered = std::ranges::count_if(markers, [&](const TrueMarker& marker) {
    return std::ranges::any_of(found, [&](double mz) { return is_it(mz, marker); });
  });
  const auto bound =
      nlohmann::json::parse(std::ifstream(scratch / "summary.json")).at("pairs").at(0).at("fdp_upper_bound");
  const double share =
      static_cast<double>(wrong) / static_cast<double>(std::max<std::size_t>(found.size(), 1));
  // A run that states no bound claims nothing.
  return {share, static_cast<double>(recovered) / static_cast<double>(markers.size()), !found.empty(),
          bound.is_null() || share <= bound.get<double>() + 1e-9};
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

void run_tool(const Scratch& scratch, const std::vector<std::string>& arguments) {
  std::string command = "OPENMS_DISABLE_UPDATE_CHECK=ON HOME='" + (scratch / "").string() +
                        "' \"${MULTIPFA_TOOL:-" MULTIPFA_TOOL "}\"";
  for (const std::string& argument : arguments)
    command += " '" + argument + "'";
  if (std::system((command + " >'" + (scratch / "printed").string() + "' 2>&1").c_str()) != 0)
    throw std::runtime_error((std::ostringstream() << std::ifstream(scratch / "printed").rdbuf()).str());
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
  std::vector<Score> scores(runs);
  io::for_each_index(runs, [&](std::size_t run) {
    const Scratch scratch;
    scores[run] = score_run(scratch, write(scratch, run));
  });
  Sample false_shares, powers, covered, lists_covered;
  for (const Score& score : scores) {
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
