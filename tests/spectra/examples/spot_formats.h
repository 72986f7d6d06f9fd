#pragma once

#include <string>
#include <vector>

namespace multipfa::spectra::example {

using Members = std::vector<std::pair<std::string, std::string>>;

/// The fid and acqu of one Bruker spectrum in `folder`. Lines in `parameters` go before the usual ones.
Members flex_spectrum(const std::string& folder, const std::vector<int>& counts,
                      const std::string& parameters = "");

/// An mzXML with one scan of two peaks, at m/z 100 and 200, and an MS2 scan within it.
std::string mzxml_file(const std::string& peaks_attributes = "precision='32'",
                       const std::string& base64 = "QsgAAEEgAABDSAAAQaAAAA==");

/// A workbook with these names and rows of its sheets.
std::string workbook_file(const Members& sheets, const std::string& styles = "");
/// A row of text, or of numbers where a cell starts with a digit.
std::string sheet_row(const std::vector<std::string>& cells);

}  // namespace multipfa::spectra::example
