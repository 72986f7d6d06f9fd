#include "multipfa/report/tables.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <sstream>

#include "columns.h"
#include "multipfa/io/tsv_writer.h"

namespace multipfa::report {
namespace {

/// The caveat keeps its place, though columns have been added since.
constexpr std::string_view kBeforeCaveat = "match_evidence";

constexpr auto kMoleculeColumns = std::to_array<std::string_view>({"molecule",
                                                                   "measured_mz",
                                                                   "name",
                                                                   "class",
                                                                   "baseline",
                                                                   "z",
                                                                   "p",
                                                                   "fdp",
                                                                   "significant",
                                                                   "adjusted_log2_fold_change",
                                                                   "adjusted_log2_fold_change_low",
                                                                   "adjusted_log2_fold_change_high",
                                                                   "among_detected",
                                                                   "log2_fold_change",
                                                                   "auc",
                                                                   "mean_class",
                                                                   "mean_baseline",
                                                                   "detected_class",
                                                                   "detected_baseline",
                                                                   "adduct",
                                                                   "adduct_of_mz",
                                                                   "contaminant",
                                                                   "contaminant_kind",
                                                                   "candidate_count",
                                                                   "candidate",
                                                                   "candidate_proteins",
                                                                   "candidate_ion",
                                                                   "candidate_error_ppm",
                                                                   "other_candidates",
                                                                   "match_evidence"});

std::string caveat_of(const Run& run) {
  if (run.matrix.pixels_as_units)
    return matrix::kPixelsAsUnitsWarning;
  return run.log.has_warning("circular_segments")
             ? "The error rate does not hold, because the classes are segments of these same spectra."
             : "";
}

/// A table whose every line carries the caveat, where there is one, so that no filter can lose it.
class ResultTable : public io::TsvWriter {
 public:
  ResultTable(std::ostream& out, const Run& run) : TsvWriter(out), caveat_(caveat_of(run)) {}

  void caveat_heading() { caveat_cell("caveat"); }
  void caveat() { caveat_cell(caveat_); }

  void write_header() {
    for (const Column& column : result_columns()) {
      text(column.name);
      if (column.name == kBeforeCaveat)
        caveat_heading();
    }
    end_row();
  }

  void cell(const Cell& content) {
    std::visit([this](const auto& value) { put(value); }, content);
  }

  void write(const ResultRow& row) {
    for (const Column& column : result_columns()) {
      cell(column.value(row));
      if (column.name == kBeforeCaveat)
        caveat();
    }
    end_row();
  }

 private:
  void put(std::monostate /*nothing*/) { missing(); }
  void put(bool value) { flag(value); }
  void put(long long value) { integer(value); }
  void put(double value) { number(value); }
  void put(const std::string& value) { text(value); }

  void caveat_cell(std::string_view content) {
    if (!caveat_.empty())
      text(content);
  }

  std::string caveat_;
};

/// "1106.594; 1107.597 (isotope); 553.801 (charge 2)"
std::string made_of(const Run& run, const ResultRow& row) {
  const auto mz_of = [&](std::size_t feature) {
    return std::round(1e4 * run.matrix.windows[feature].measured_mz()) / 1e4;
  };
  std::ostringstream text;
  text << std::setprecision(12) << mz_of(row.feature);
  if (!run.analysis.molecules || !row.molecule)
    return text.str();
  for (const std::size_t isotope : std::span(run.analysis.molecules->list[*row.molecule].features).subspan(1))
    text << "; " << mz_of(isotope) << " (isotope)";
  for (const analysis::LinkedPart& part : run.analysis.parts_of(*row.molecule))
    text << "; " << mz_of(part.feature) << " (" << matrix::link_name(part.kind) << ')';
  return text.str();
}

}  // namespace

void write_significant(std::ostream& out, const Run& run) {
  ResultTable table(out, run);
  table.write_header();
  for (const ResultRow& row : significant_rows(run))
    table.write(row);
}

void write_molecules(std::ostream& out, const Run& run) {
  std::vector<Column> columns;
  columns.reserve(kMoleculeColumns.size());
  for (const std::string_view name : kMoleculeColumns)
    columns.push_back(*std::ranges::find(result_columns(), name, &Column::name));
  std::vector<Column> later;
  for (const std::string_view name :
       {"holds_under_median_ratio", "question", "effect", "effect_low", "effect_high", "pattern"})
    later.push_back(*std::ranges::find(result_columns(), name, &Column::name));
  ResultTable table(out, run);
  for (const Column& column : columns)
    table.text(column.name == "measured_mz" ? "mz" : column.name);
  table.text("features");
  table.caveat_heading();
  table.text("made_of");
  for (const Column& column : later)
    table.text(column.name);
  table.end_row();
  for (const ResultRow& row : molecule_rows(run)) {
    for (const Column& column : columns)
      table.cell(column.value(row));
    const auto& molecules = run.analysis.molecules;
    const std::size_t molecule = row.molecule.value();
    table.integer(molecules ? std::ssize(molecules->list[molecule].features) +
                                  std::ssize(run.analysis.parts_of(molecule))
                            : 1);
    table.caveat();
    table.text(made_of(run, row));
    for (const Column& column : later)
      table.cell(column.value(row));
    table.end_row();
  }
}

void write_all_results(std::ostream& out, const Run& run) {
  ResultTable table(out, run);
  table.write_header();
  for (const analysis::Comparison& comparison : run.analysis.comparisons) {
    for (std::size_t j = 0; j < comparison.result.tests.size(); ++j)
      table.write(result_row(run, comparison, j));
  }
}

void write_power(std::ostream& out, const Run& run) {
  ResultTable table(out, run);
  table.text("class").text("baseline").text("units_per_class").text("fold_change").text("power");
  table.caveat_heading();
  table.end_row();
  for (const analysis::Comparison& comparison : run.analysis.comparisons) {
    for (const stats::PowerPoint& point : comparison.forecast.value_or(stats::PowerForecast()).points) {
      table.text(comparison.class_name).text(comparison.baseline).integer(point.units_per_class);
      table.number(point.fold_change).number(std::round(100 * point.power) / 100);
      table.caveat();
      table.end_row();
    }
  }
}

void write_curve(std::ostream& out, const Run& run) {
  ResultTable table(out, run);
  table.text("class").text("baseline").text("t").text("rejections").text("false_rejections").text("fdp");
  table.caveat_heading();
  table.end_row();
  for (const analysis::Comparison& comparison : run.analysis.comparisons) {
    for (const stats::CurvePoint& point : comparison.result.curve) {
      table.text(comparison.class_name);
      table.cell(comparison.baseline.empty() ? Cell() : Cell(comparison.baseline));
      table.number(point.t);
      table.integer(static_cast<long long>(point.rejections))
          .number(point.false_rejections)
          .number(point.fdp);
      table.caveat();
      table.end_row();
    }
  }
}

}  // namespace multipfa::report
