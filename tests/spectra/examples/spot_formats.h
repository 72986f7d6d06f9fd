#pragma once

#include <string>
#include <vector>

namespace multipfa::spectra::example {

using Members = std::vector<std::pair<std::string, std::string>>;

/// The fid and acqu of one Bruker spectrum in `folder`. Lines in `parameters` go before the usual ones.
Members flex_spectrum(const std::string& folder, const std::vector<int>& counts,
                      const std::string& parameters = "");

/// Lines of an acqu. With them the flight time is 400 + 500 u + 6 u² - 0.06 u³, and the m/z is u² + 34.
inline constexpr const char* kCubicCalibration =
    "##$NTBCal= <V3.0CCalibrator 1 V1.0CTOF2CalibrationConstants 20000 2 400 4000000 6 -0.06 -34 2 "
    "V1.0CTOF2CalibrationConstants 0 0 0 0 0 0 0 -1 >\n";
/// Lines of an acqu. They say that m/z values from 1000 to 1600 are too high by 0.5 - 0.0002 m/z.
inline constexpr const char* kPreciseCalibration =
    "##$HPClUse= yes\n##$HPClOrd= 1\n##$HPClBLo= 1000\n##$HPClBHi= 1600\n"
    "##$HPCStr= < V1.0CHPCData Order 1 vCoeff V1.0VectorDouble 2 0.5\n-2e-004 c2 0 endCHPCData >\n";

/// An mzXML with one scan of two peaks, at m/z 100 and 200, and an MS2 scan within it.
std::string mzxml_file(const std::string& peaks_attributes = "precision='32'",
                       const std::string& base64 = "QsgAAEEgAABDSAAAQaAAAA==");

/// A workbook with these names and rows of its sheets.
std::string workbook_file(const Members& sheets, const std::string& styles = "");
/// A row of text, or of numbers where a cell starts with a digit.
std::string sheet_row(const std::vector<std::string>& cells);

}  // namespace multipfa::spectra::example
