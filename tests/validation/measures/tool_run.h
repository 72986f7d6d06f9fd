#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "runs.h"

namespace multipfa::validation {

/// A folder of its own, which is removed with it.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::filesystem::path operator/(const std::string& name) const { return folder_ / name; }

 private:
  std::filesystem::path folder_;
};

/// Runs this build's MultiPFA, or else the one in $MULTIPFA_TOOL, and throws what it printed if it fails.
/// With a suffix such as Classify, it runs that tool from the same folder.
void run_tool(const Scratch& scratch, const std::vector<std::string>& arguments,
              const std::string& suffix = {});

/// The numbers of one column of a table.
std::vector<double> read_column(const std::filesystem::path& table, const std::string& heading);

/// A molecule that truly differs, and how far from its m/z a discovery still is that molecule.
struct TrueMarker {
  double mz = 0;
  double reach = 0;
  std::string class_name = "case";
  /// It only rose with a marker beside it. A row of it is true, but it does not count for the power.
  bool is_bystander = false;
};

/// Each marker makes one row true. Every other row is false, also a second one of the same molecule.
std::size_t count_true(const std::vector<double>& found, std::vector<TrueMarker> markers);

struct ToolRates {
  Estimate false_share;
  Estimate power;
  /// How often the stated bound was at least the true share, in all runs and in those with a list.
  Estimate coverage;
  Estimate coverage_of_lists;
};

/// Writes `a.imzML`, perhaps `b.imzML` and `c.imzML`, and `labels.tsv` for one run.
using StudyWriter = std::function<std::vector<TrueMarker>(const Scratch&, std::size_t run)>;

/// Runs the whole tool with its defaults on each study, and scores its lists of molecules.
ToolRates measure_tool(std::size_t runs, const StudyWriter& write);

}  // namespace multipfa::validation
