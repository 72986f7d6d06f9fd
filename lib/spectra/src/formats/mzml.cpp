// imzML and mzML, which share their markup.

#include "formats/format.h"
#include "imzml/extents.h"
#include "imzml/ibd_file.h"

namespace multipfa::spectra {
namespace {

/// Any XML, so that a fault in it is told as such.
bool starts_like_xml(const std::filesystem::path& /*path*/, std::string_view start) {
  using namespace std::string_view_literals;
  const std::size_t first = start.find_first_not_of(" \t\r\n\0\xEF\xBB\xBF\xFF\xFE"sv);
  return first != std::string_view::npos && start[first] == '<';
}

Catalogue index_markup(const FormatJob& job) {
  const CohortInput& input = job.input;
  const bool imzml = input.header.format == FileFormat::ImzML;
  Catalogue catalogue = with_either_encoding([&](XmlEncoding encoding) {
    const IndexJob document{{input.path, encoding, job.progress}, input.header, job.options};
    return imzml ? index_imzml(document, input.ibd) : index_mzml(document, job.spool());
  });
  if (imzml)
    measure_extents(catalogue);
  if (imzml && job.options.verify_checksum)
    verify_checksum(input.ibd, input.header, catalogue.problems);
  if (!input.header.date.empty())
    catalogue.index.acquisitions = {{input.header.date}};
  return catalogue;
}

/// Only the header tells the two formats apart.
void inspect_markup(CohortInput& input) {
  input.header = read_header(input.path);
  input.format = &format_with(input.header.format);
}

}  // namespace

Format imzml_format() {
  return {.name = "imzML",
          .description = "imzML with its .ibd",
          .endings = {"imzML"},
          .recognises = starts_like_xml,
          .index = index_markup,
          .inspect = inspect_markup,
          .is_last_resort = true,
          .value = FileFormat::ImzML};
}

Format mzml_format() {
  return {.name = "mzML",
          .endings = {"mzML"},
          .recognises = starts_like_xml,
          .index = index_markup,
          .inspect = inspect_markup,
          .is_last_resort = true,
          .value = FileFormat::MzML};
}

}  // namespace multipfa::spectra
