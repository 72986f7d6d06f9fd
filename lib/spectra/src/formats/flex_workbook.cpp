// A workbook from flexAnalysis, with one peak list on each sheet.

#include "faults.h"
#include "formats/point_table.h"
#include "multipfa/io/text.h"
#include "multipfa/io/zip_archive.h"

namespace multipfa::spectra {
namespace {

bool is_peak_workbook(const std::filesystem::path& path, std::string_view start) {
  return start.starts_with("PK\x03\x04") && io::ZipArchive(path).has("xl/workbook.xml");
}

Catalogue index_workbook(const FormatJob& job) {
  io::TableReader table(job.input.path);
  Spooler spooler(job);
  const std::vector<std::string> sheets = table.sheets();
  std::vector<std::size_t> read;
  for (std::size_t sheet = 0; sheet < sheets.size(); ++sheet) {
    table.open_sheet(sheet);
    const bool names_spectrum = table.next() && table.cell(0).starts_with("Spectrum:");
    table.rewind();
    DecodedSpectrum spectrum{sheets[sheet], {}, {}};
    // A spot without peaks has only its path.
    if (find_point_headings(table))
      read_points(table, spectrum);
    else if (!names_spectrum)
      continue;
    spectrum.terms.set(Term::Centroid);
    spooler.add(spectrum);
    read.push_back(sheet);
  }
  if (read.empty())
    fail(io::ErrorKind::Parse,
         "no sheet of this workbook has the headings 'm/z' and 'Intens.' of a peak list. A matrix belongs in "
         "`matrix_paths`, and labels in `label_paths`.");
  table.report_other_sheets(job.log, read);
  return std::move(spooler.catalogue);
}

}  // namespace

Format flex_workbook_format() {
  return {.name = "flexAnalysis workbook",
          .description = "flexAnalysis workbooks",
          .endings = {"xlsx"},
          .recognises = is_peak_workbook,
          .index = index_workbook,
          .value = FileFormat::FlexWorkbook};
}

}  // namespace multipfa::spectra
