#include <cmath>
#include <set>

#include "columns.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/report/handover.h"

namespace multipfa::report {

void write_precursors(std::ostream& out, const Run& run) {
  io::TsvWriter table(out);
  table.text("mz").text("name").text("higher_in").text("isotopes_seen").text("molecule").end_row();
  std::set<double> listed;
  for (const ResultRow& row : molecule_rows(run)) {
    // Where features were tested, only the annotation knows which of them are isotopes.
    const bool is_isotope = row.annotation != nullptr && row.annotation->isotope > 0;
    const double mz = is_isotope ? row.annotation->monoisotopic_mz : row.window->measured_mz();
    if (!listed.insert(mz).second)
      continue;
    const auto next = run.annotations.features.upper_bound(row.feature);
    const bool has_isotopes =
        run.analysis.molecules
            ? run.analysis.molecules->list[row.molecule.value_or(0)].features.size() > 1
            : is_isotope || (next != run.annotations.features.end() && next->second.monoisotopic_mz == mz);
    table.number(std::round(1e5 * mz) / 1e5).text(likely_name(row));
    table.text(row.asked != nullptr ? pattern_of(row)
               : row.test().z > 0   ? row.comparison->class_name
                                    : row.comparison->baseline);
    table.flag(has_isotopes);
    table.integer(static_cast<long long>(row.molecule.value_or(0)) + 1).end_row();
  }
}

}  // namespace multipfa::report
