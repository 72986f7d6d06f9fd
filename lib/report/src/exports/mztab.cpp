// mzTab 1.0.0, a summary of quantification. Features go in the small molecule section, the only one that
// allows a row without an identity.

#include <array>
#include <cmath>
#include <filesystem>

#include "columns.h"
#include "export_text.h"
#include "multipfa/io/bytes.h"
#include "multipfa/io/text.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/unicode.h"
#include "multipfa/report/exports.h"

namespace multipfa::report {
namespace {

constexpr std::string_view kMzTabNull = "null";

/// mzTab has no quoting, so text that would pass for a formula, a quoted cell or a missing value gets an
/// apostrophe.
std::string mztab_text(std::string_view text) {
  const std::string line = one_line(text);
  const std::string core = io::case_folded(io::trimmed(line));
  const bool ambiguous = core.empty() || core == kMzTabNull || core.starts_with('"');
  return ambiguous ? '\'' + line : io::guard_formula(line);
}

std::string mztab_cell(const Cell& cell) {
  if (const auto* flag = std::get_if<bool>(&cell))
    return *flag ? "1" : "0";
  if (const auto* integer = std::get_if<long long>(&cell))
    return std::to_string(*integer);
  if (const auto* number = std::get_if<double>(&cell))
    return exact_number(*number);
  if (const auto* text = std::get_if<std::string>(&cell))
    return mztab_text(*text);
  return std::string(kMzTabNull);
}

std::string indexed_field(std::string_view name, std::size_t index) {
  return std::string(name) + '[' + std::to_string(index + 1) + ']';
}

/// The spectra, or for a run from matrices the matrix files.
std::vector<std::string> measured_files(const Run& run) {
  std::vector<std::string> files;
  if (run.spectra != nullptr) {
    for (const auto& file : run.spectra->cohort)
      files.push_back(file->index().path.string());
    return files;
  }
  for (const Parameter& parameter : run.provenance.parameters) {
    const auto* paths = std::get_if<std::vector<std::string>>(&parameter.value);
    if (parameter.name == "in_matrix" && paths != nullptr)
      files = *paths;
  }
  return files;
}

std::string file_url(const std::string& path) {
  const std::string whole = std::filesystem::absolute(path).lexically_normal().string();
  return "file://" + io::percent_encoded(whole);
}

void write_mztab_metadata(std::ostream& out, const Run& run) {
  const auto field = [&](std::string_view key, std::string_view value) {
    out << "MTD\t" << key << '\t' << value << '\n';
  };
  field("mzTab-version", "1.0.0");
  field("mzTab-mode", "Summary");
  field("mzTab-type", "Quantification");
  const std::string caveat = error_rate_caveat(run);
  field(
      "description",
      "The m/z features that differ between classes, in one row for each comparison. Candidates fit by mass "
      "alone and are not identifications." +
          (caveat.empty() ? "" : ' ' + caveat));
  field("software[1]", "[MS, MS:1001456, analysis software, " +
                           one_line(run.provenance.tool + ' ' + run.provenance.version, ",[]") + ']');
  field("smallmolecule_search_engine_score[1]", "[MS, MS:1001153, search engine specific score, ]");
  field("fixed_mod[1]", "[MS, MS:1002453, No fixed modifications searched, ]");
  field("variable_mod[1]", "[MS, MS:1002454, No variable modifications searched, ]");
  field("small_molecule-quantification_unit", "[PRIDE, PRIDE:0000330, Arbitrary quantification unit, ]");
  const std::vector<std::string> files = measured_files(run);
  for (std::size_t i = 0; i < files.size(); ++i)
    field(indexed_field("ms_run", i) + "-location", file_url(files[i]));
  if (files.empty())
    field("ms_run[1]-location", kMzTabNull);
  const std::vector<std::string>& classes = run.analysis.design.class_names;
  for (std::size_t i = 0; i < classes.size(); ++i)
    field(indexed_field("study_variable", i) + "-description", mztab_text(classes[i]));
}

void write_mztab_header(std::ostream& out, const Run& run) {
  out << "SMH\tidentifier\tchemical_formula\tsmiles\tinchi_key\tdescription\texp_mass_to_charge\t"
         "calc_mass_to_charge\tcharge\tretention_time\ttaxid\tspecies\tdatabase\tdatabase_version\t"
         "spectra_ref\tsearch_engine\tbest_search_engine_score[1]\tmodifications";
  for (std::size_t i = 0; i < run.analysis.design.class_names.size(); ++i) {
    for (const char* measure : {"", "stdev_", "std_error_"})
      out << "\tsmallmolecule_abundance_" << measure << indexed_field("study_variable", i);
  }
  for (const Column& column : result_columns())
    out << "\topt_global_" << column.name;
  out << '\n';
}

/// The mean of a feature over some rows, with its standard deviation and standard error.
std::array<Cell, 3> abundance_cells(const Run& run, std::size_t feature,
                                    const std::vector<Eigen::Index>& rows) {
  if (rows.empty())
    return {};
  const Eigen::ArrayXd values = run.matrix.values(rows, static_cast<Eigen::Index>(feature));
  const double mean = values.mean();
  if (rows.size() == 1)
    return {mean, Cell(), Cell()};
  const auto count = static_cast<double>(rows.size());
  const double deviation = std::sqrt((values - mean).square().sum() / (count - 1));
  return {mean, deviation, deviation / std::sqrt(count)};
}

}  // namespace

void write_mztab(std::ostream& out, const Run& run) {
  write_mztab_metadata(out, run);
  out << '\n';
  write_mztab_header(out, run);
  const stats::Design& design = run.analysis.design;
  std::vector<std::vector<Eigen::Index>> rows_of_class(design.class_names.size());
  for (std::size_t row = 0; row < design.classes.size(); ++row)
    rows_of_class[design.classes[row]].push_back(static_cast<Eigen::Index>(row));
  const char* charge = polarity_of(run) == spectra::Polarity::Negative ? "-1" : "1";
  for (const ResultRow& row : significant_rows(run)) {
    // The columns of an identity stay null, since a candidate is none.
    out << "SML\tnull\tnull\tnull\tnull\tnull\t" << exact_number(row.window->mz) << "\tnull\t" << charge
        << "\tnull\tnull\tnull\tnull\tnull\tnull\tnull\tnull\tnull";
    for (const auto& rows : rows_of_class) {
      for (const Cell& cell : abundance_cells(run, row.feature, rows))
        out << '\t' << mztab_cell(cell);
    }
    for (const Column& column : result_columns())
      out << '\t' << mztab_cell(column.value(row));
    out << '\n';
  }
}

}  // namespace multipfa::report
