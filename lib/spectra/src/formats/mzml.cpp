// imzML and mzML, which share their markup.

#include "extents.h"
#include "formats/format.h"
#include "ibd_file.h"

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
  catalogue.index.format = input.header.format;
  if (imzml)
    measure_extents(catalogue);
  if (imzml && job.options.verify_checksum)
    verify_checksum(input.ibd, input.header, catalogue.problems);
  if (!input.header.date.empty())
    catalogue.index.acquisitions = {{input.header.date}};
  return catalogue;
}

}  // namespace

Format mzml_format() {
  return {starts_like_xml, index_markup, [](CohortInput& input) { input.header = read_header(input.path); }};
}

}  // namespace multipfa::spectra
