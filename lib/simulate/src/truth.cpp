#include "multipfa/io/tsv_writer.h"
#include "multipfa/simulate/cohort.h"

namespace multipfa::simulate {

void write_truth(std::ostream& out, const Truth& truth) {
  io::TsvWriter table(out);
  for (const char* name :
       {"mz", "class", "log2_fold_change", "isotope", "monoisotopic_mz", "sequence", "protein"})
    table.text(name);
  table.end_row();
  for (const Marker& marker : truth.markers) {
    table.number(marker.mz).text(marker.class_name).number(marker.log2_fold_change);
    table.integer(marker.isotope).number(marker.monoisotopic_mz);
    if (marker.sequence.empty())
      table.missing().missing();
    else
      table.text(marker.sequence).text(marker.protein);
    table.end_row();
  }
}

void write_fasta(std::ostream& out, const Truth& truth) {
  constexpr std::size_t kLineLength = 60;
  for (const Protein& protein : truth.proteins) {
    out << '>' << protein.name << " simulated protein\n";
    for (std::size_t start = 0; start < protein.sequence.size(); start += kLineLength)
      out << protein.sequence.substr(start, kLineLength) << '\n';
  }
}

}  // namespace multipfa::simulate
