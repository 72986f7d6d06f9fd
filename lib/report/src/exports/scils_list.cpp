#include <cmath>
#include <map>

#include "columns.h"
#include "export_text.h"
#include "multipfa/io/wording.h"
#include "multipfa/report/exports.h"

namespace multipfa::report {
namespace {

// Vermilion and blue, which colour-blind readers can tell apart.
constexpr const char* kScilsHigherColour = "#d55e00";
constexpr const char* kScilsLowerColour = "#0072b2";

/// Starts with a word of ours and holds no separator, so no part of it can become a formula.
std::string scils_name(const std::vector<ResultRow>& rows) {
  std::string name;
  for (const ResultRow& row : rows) {
    // The pattern of an interaction starts with a class.
    if (row.asked != nullptr)
      name = io::concat(analysis::question_info(row.asked->kind).name, ": ", pattern_of(row));
    else
      name += io::concat(name.empty() ? "" : " / ", row.test().z > 0 ? "higher" : "lower", " in ",
                         row.comparison->class_name, " than ", row.comparison->baseline);
  }
  if (const annotate::FeatureAnnotation* annotation = rows.front().annotation) {
    if (annotation->isotope > 0)
      name += io::concat(" (M+", annotation->isotope, " of ", annotation->monoisotopic_mz, ")");
    if (!annotation->contaminant.empty())
      name += io::concat(" (may be ", annotation->contaminant, ")");
  }
  return one_line(name, ";,\"");
}

}  // namespace

void write_scils_list(std::ostream& out, const Run& run) {
  std::map<std::size_t, std::vector<ResultRow>> rows_of_feature;
  for (const ResultRow& row : significant_rows(run))
    rows_of_feature[row.feature].push_back(row);

  out << "# Exported with " << one_line(run.provenance.tool + ' ' + run.provenance.version) << '\n'
      << "# Object Full Name: Significant features\n"
      << "# Object type: Static feature list\n"
      << "# This is the layout that SCiLS Lab exports. Importing it there is untried.\n";
  if (const std::string caveat = error_rate_caveat(run); !caveat.empty())
    out << "# " << caveat << '\n';
  out << "#\nm/z;Interval Width (+/- Da);Color;Name\n";
  for (const auto& [feature, rows] : rows_of_feature) {
    const ResultRow& strongest = rows.front();
    const matrix::Window& window = *strongest.window;
    const bool bounded = std::isfinite(window.low) && std::isfinite(window.high);
    const double assumed_reach = strongest.annotation != nullptr ? strongest.annotation->tolerance : 0;
    const auto rounded = [](double value) { return exact_number(std::round(value * 1e6) / 1e6); };
    out << rounded(bounded ? (window.low + window.high) / 2 : window.mz) << ';'
        << rounded(bounded ? (window.high - window.low) / 2 : assumed_reach) << ';'
        << (strongest.test().z > 0 ? kScilsHigherColour : kScilsLowerColour) << ';' << scils_name(rows)
        << '\n';
  }
}

}  // namespace multipfa::report
