#include "export_text.h"

#include <cmath>

#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/unicode.h"

namespace multipfa::report {

std::string one_line(std::string_view text, std::string_view separators) {
  std::string line = io::printable(text);
  for (char& letter : line) {
    if (letter == '\t' || letter == '\n' || letter == '\r' ||
        separators.find(letter) != std::string_view::npos)
      letter = ' ';
  }
  return line;
}

std::string exact_number(double value) {
  if (!std::isfinite(value))
    return std::isnan(value) ? "NaN" : (value > 0 ? "INF" : "-INF");
  std::string text;
  io::append_number(text, value);
  return text;
}

spectra::Polarity polarity_of(const Run& run) {
  return run.spectra != nullptr ? spectra::polarity_of_all(run.spectra->cohort) : spectra::Polarity::Unknown;
}

std::string error_rate_caveat(const Run& run) {
  if (run.matrix.pixels_as_units)
    return matrix::kPixelsAsUnitsWarning;
  return run.error_rate_holds() ? ""
                                : "The estimated error rate does not hold for this run. See its warnings.";
}

}  // namespace multipfa::report
