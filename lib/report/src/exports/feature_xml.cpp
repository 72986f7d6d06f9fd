// Written here and not by OpenMS, which needs a file name and stamps each file with random ids and the time.

#include "columns.h"
#include "export_text.h"
#include "multipfa/io/unicode.h"
#include "multipfa/report/exports.h"

namespace multipfa::report {
namespace {

std::string xml_attribute(std::string_view text) {
  std::string escaped;
  for (const char letter : io::printable(text)) {
    if (std::string_view("<>&\"'\t\n\r").find(letter) != std::string_view::npos)
      escaped.append("&#").append(std::to_string(static_cast<int>(letter))).push_back(';');
    else
      escaped += letter;
  }
  return escaped;
}

void write_user_param(std::ostream& out, std::string_view indent, std::string_view name, const Cell& cell) {
  const auto write = [&](std::string_view type, std::string_view value) {
    out << indent << "<UserParam type=\"" << type << "\" name=\"" << name << "\" value=\"" << value
        << "\"/>\n";
  };
  if (const auto* flag = std::get_if<bool>(&cell))
    write("string", *flag ? "true" : "false");
  else if (const auto* integer = std::get_if<long long>(&cell))
    write("int", std::to_string(*integer));
  else if (const auto* number = std::get_if<double>(&cell))
    write("float", exact_number(*number));
  else if (const auto* text = std::get_if<std::string>(&cell))
    write("string", xml_attribute(*text));
}

void write_xml_feature(std::ostream& out, const ResultRow& row, std::size_t id, spectra::Polarity polarity) {
  out << "\t\t<feature id=\"f_" << std::to_string(id) << "\">\n"
      << "\t\t\t<position dim=\"0\">0</position>\n"
      << "\t\t\t<position dim=\"1\">" << exact_number(row.window->mz) << "</position>\n"
      << "\t\t\t<intensity>" << exact_number(std::max(row.effect().mean_class, row.effect().mean_baseline))
      << "</intensity>\n"
      << "\t\t\t<charge>" << (polarity == spectra::Polarity::Negative ? "-1" : "1") << "</charge>\n";
  for (const Column& column : result_columns())
    write_user_param(out, "\t\t\t", column.name, column.value(row));
  // AccurateMassSearch looks here to choose its adducts.
  if (polarity != spectra::Polarity::Unknown)
    write_user_param(out, "\t\t\t", "scan_polarity",
                     std::string(polarity == spectra::Polarity::Negative ? "negative" : "positive"));
  out << "\t\t</feature>\n";
}

}  // namespace

void write_feature_xml(std::ostream& out, const Run& run) {
  const std::vector<ResultRow> rows = significant_rows(run);
  out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<featureMap version=\"1.9\" id=\"fm_1\">\n";
  write_user_param(out, "\t", "software", run.provenance.tool + ' ' + run.provenance.version);
  if (const std::string caveat = error_rate_caveat(run); !caveat.empty())
    write_user_param(out, "\t", "warning", caveat);
  out << "\t<featureList count=\"" << std::to_string(rows.size()) << "\">\n";
  const spectra::Polarity polarity = polarity_of(run);
  for (std::size_t i = 0; i < rows.size(); ++i)
    write_xml_feature(out, rows[i], i + 1, polarity);
  out << "\t</featureList>\n</featureMap>\n";
}

}  // namespace multipfa::report
