#include <array>

#include "faults.h"
#include "formats/format.h"

namespace multipfa::spectra {

Format bruker_flex_format();
Format flex_workbook_format();
Format mzxml_format();
Format mzml_format();
Format text_format();

const Format& format_of(const std::filesystem::path& path) {
  static const std::array formats = {bruker_flex_format(), flex_workbook_format(), mzxml_format(),
                                     mzml_format(), text_format()};
  const std::string start = std::filesystem::is_directory(path) ? "" : io::leading_bytes(path, 4096);
  for (const Format& format : formats) {
    if (format.recognises(path, start))
      return format;
  }
  throw io::Error(io::ErrorKind::Parse, path,
                  "this is not an imzML or mzML file, nor mzXML, Bruker flex data, a flexAnalysis workbook "
                  "or text with m/z and "
                  "intensity. Export the spectra in one of these formats; of an imzML pair, name the .imzML "
                  "and not the .ibd.");
}

}  // namespace multipfa::spectra
