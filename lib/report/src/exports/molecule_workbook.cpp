#include <array>
#include <sstream>

#include "answer.h"
#include "class_order.h"
#include "columns.h"
#include "multipfa/io/exact_number.h"
#include "multipfa/io/table_formats.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/report/handover.h"
#include "multipfa/report/tables.h"
#include "result_phrases.h"

namespace multipfa::report {
namespace {

constexpr auto kColumnMeanings = std::to_array<std::array<const char*, 2>>({
    {"molecule", "A number that stands for the same molecule in every table of this run"},
    {"mz", "The measured m/z of its lightest peak"},
    {"name", "The name that the input gave it"},
    {"class", "The class that is compared with the baseline"},
    {"baseline", "The class that it is compared with"},
    {"z", "The strength of the evidence. Above 0 means higher in the class."},
    {"p", "The two-sided p-value, not corrected for multiple testing"},
    {"fdp", "The estimated share of false discoveries in the list down to this row. Read it like a q-value."},
    {"significant", "Whether it is on the list"},
    {"adjusted_log2_fold_change",
     "The log2 fold change that was tested, class over baseline, so 1 means twice as high. Quote this one."},
    {"adjusted_log2_fold_change_low", "The lower end of its 95% interval"},
    {"adjusted_log2_fold_change_high", "The upper end of its 95% interval"},
    {"among_detected", "Whether the test compares only the units that have the molecule"},
    {"log2_fold_change",
     "The log2 ratio of the two plain means, which allows for no difference in scale, no pairs and no "
     "covariates"},
    {"auc", "The chance that a unit of the class has a higher value than one of the baseline"},
    {"mean_class", "The mean over the units of the class, after normalisation"},
    {"mean_baseline", "The same for the baseline"},
    {"detected_class", "The share of the class's units with a value other than 0"},
    {"detected_baseline", "The same for the baseline"},
    {"adduct", "The metal of which it may be an adduct"},
    {"adduct_of_mz", "The m/z of the same molecule without that metal"},
    {"contaminant", "A known contaminant whose mass fits"},
    {"contaminant_kind", "Its kind, such as trypsin or matrix"},
    {"candidate_count", "How many of the given peptides or compounds fit its mass"},
    {"candidate", "The one that fits best. A mass that fits is no identification."},
    {"candidate_proteins", "The proteins that hold that peptide"},
    {"candidate_ion", "The ion as which it fits"},
    {"candidate_error_ppm", "How far its mass lies from the measured one, in ppm"},
    {"other_candidates", "The next best candidates"},
    {"match_evidence", "'weak' where many molecules would fit by chance, else 'mass_only'"},
    {"features", "The number of peaks that were summed for it"},
    {"caveat", "Why the error rate does not hold"},
    {"made_of", "The m/z of each of those peaks, and what it is"},
    {"holds_under_median_ratio", "Whether it is a discovery under another normalisation too"},
    {"question",
     "The question that was asked. For any question but pairs, the column class says what it was about."},
    {"effect", "The log2 of the fold change, or of the ratio that the first sheet names"},
    {"effect_low", "The lower end of its 95% interval"},
    {"effect_high", "The upper end of its 95% interval"},
    {"pattern", "How it differs, in words"},
});

void write_meanings(std::ostream& out, const std::string& header) {
  io::TsvWriter sheet(out);
  sheet.text("Column of the sheet MultiPFA").text("Meaning. NA marks a missing value.").end_row();
  for (const auto& [name, meaning] : kColumnMeanings) {
    if (('\t' + header + '\t').find(io::concat('\t', name, '\t')) != std::string::npos)
      sheet.text(name).text(meaning).end_row();
  }
}

void write_rounded(io::TsvWriter& sheet, double value, int digits) {
  if (const auto rounded = io::parse_exactly<double>(io::concat(std::setprecision(digits), value));
      rounded && std::isfinite(*rounded))
    sheet.number(*rounded);
  else
    sheet.text("");
}

/// A spreadsheet does not wrap a sentence by itself.
void write_wrapped(io::TsvWriter& sheet, std::string_view text) {
  constexpr std::size_t kLetters = 130;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(' ', kLetters), text.size());
    sheet.text(text.substr(0, end)).end_row();
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

void write_outcomes(std::ostream& out, const Run& run) {
  io::TsvWriter sheet(out);
  for (const std::size_t index : comparison_order(run.analysis)) {
    const analysis::Comparison& comparison = run.analysis.comparisons[index];
    write_wrapped(sheet, comparison.title() + ": " + outcome_sentence(run, comparison));
  }
  sheet.text("").end_row();
}

/// A row for each of the table's. The verdict ends the header, where an empty list has it too.
void write_findings(std::ostream& out, const Run& run) {
  io::TsvWriter sheet(out);
  const auto& asked = run.analysis.asked;
  sheet.text("m/z").text("Likely name");
  if (asked)
    sheet.text("Pattern").text(asked->effect_name);
  else
    sheet.text("Higher in").text("Than in").text("Times as high");
  sheet.text("95% from").text("95% to").text("p-value");
  const Verdict verdict = verdict_of(run);
  sheet.text(verdict.headline + ' ' + verdict.reason).end_row();
  for (const ResultRow& row : molecule_rows(run)) {
    const bool is_higher = asked || row.test().z > 0;
    const stats::TestedFoldChange change = effect_of(row);
    sheet.number(std::round(1e4 * row.window->measured_mz()) / 1e4).text(likely_name(row));
    if (asked) {
      sheet.text(pattern_of(row));
    } else {
      sheet.text(is_higher ? row.comparison->class_name : row.comparison->baseline);
      sheet.text(is_higher ? row.comparison->baseline : row.comparison->class_name);
    }
    const stats::TestedFoldChange shown =
        is_higher ? change
                  : stats::TestedFoldChange{-change.log2_estimate, -change.log2_high, -change.log2_low};
    for (const double log2 : {shown.log2_estimate, shown.log2_low, shown.log2_high})
      write_rounded(sheet, std::exp2(log2), ratio_digits(shown));
    write_rounded(sheet, row.test().p, 2);
    sheet.end_row();
  }
}

}  // namespace

void write_molecule_workbook(const std::filesystem::path& name, std::ostream& out, const Run& run) {
  std::ostringstream written;
  write_molecules(written, run);
  const std::string table = written.str();
  io::write_described_workbook(
      name, out, [&](std::ostream& sheet) { write_findings(sheet, run); },
      [&](std::ostream& sheet) { sheet << table; },
      [&](std::ostream& sheet) {
        write_outcomes(sheet, run);
        write_meanings(sheet, table.substr(0, table.find('\n')));
      });
}

}  // namespace multipfa::report
