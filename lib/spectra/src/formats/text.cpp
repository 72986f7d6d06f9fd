// One spectrum or peak list as a table of m/z and intensity.

#include "multipfa/io/text.h"
#include "formats/point_table.h"

namespace multipfa::spectra {
namespace {

bool find_points(io::TableReader& table) {
  return find_point_headings(table) || table.find_header([&] {
    return table.cells().size() == 2 && io::parse_number(table.cell(0)) && io::parse_number(table.cell(1));
  });
}

bool holds_points(const std::filesystem::path& path, std::string_view /*start*/) {
  try {
    io::TableReader table(path);
    return find_points(table);
  } catch (const io::Error&) {
    return false;
  }
}

Catalogue index_text(const FormatJob& job) {
  io::TableReader table(job.input.path);
  find_points(table);
  DecodedSpectrum spectrum{std::filesystem::path(job.input.name).stem(), {}, {}};
  read_points(table, spectrum);
  table.require_clear_decimal_mark();
  table.report_doubts(job.log);
  Spooler spooler(job);
  spooler.add(spectrum);
  return std::move(spooler.catalogue);
}

}  // namespace

Format text_format() {
  return {.name = "text",
          .description = "text with m/z and intensity",
          .endings = {"txt", "csv", "tsv"},
          .recognises = holds_points,
          .index = index_text,
          .is_last_resort = true,
          .value = FileFormat::Text};
}

}  // namespace multipfa::spectra
