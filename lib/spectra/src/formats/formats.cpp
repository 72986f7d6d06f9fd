#include "multipfa/spectra/formats.h"

#include <algorithm>
#include <array>

#include "faults.h"
#include "formats/format.h"

/// Declares the function that a format's file defines, and calls it.
#define MULTIPFA_FORMAT(function) \
  [] {                            \
    extern Format function();     \
    return function();            \
  }()

namespace multipfa::spectra {

std::span<const Format> all_formats() {
  static const std::array formats = {
      MULTIPFA_FORMAT(imzml_format),          //
      MULTIPFA_FORMAT(mzml_format),           //
      MULTIPFA_FORMAT(mzxml_format),          //
      MULTIPFA_FORMAT(bruker_flex_format),    //
      MULTIPFA_FORMAT(flex_workbook_format),  //
      MULTIPFA_FORMAT(text_format),           //
  };
  return formats;
}

const Format& format_of(const std::filesystem::path& path) {
  const std::string start = std::filesystem::is_directory(path) ? "" : io::leading_bytes(path, 4096);
  for (const bool last_resort : {false, true}) {
    for (const Format& format : all_formats()) {
      if (format.is_last_resort == last_resort && format.recognises(path, start))
        return format;
    }
  }
  throw io::Error(io::ErrorKind::Parse, path,
                  "this is not an imzML or mzML file, nor another format of spectra. Export them as " +
                      listed_formats() + ". Of an imzML pair, name the .imzML and not the .ibd.");
}

const Format& format_with(FileFormat value) {
  return *std::ranges::find(all_formats(), value, &Format::value);
}

std::string format_name(const FileIndex& index) {
  return index.format == kOtherFormat ? index.other_format : std::string(format_with(index.format).name);
}

std::vector<std::string> format_endings() {
  std::vector<std::string> endings;
  for (const Format& format : all_formats()) {
    for (const std::string& ending : format.endings) {
      if (std::ranges::count(endings, ending) == 0)
        endings.push_back(ending);
    }
  }
  return endings;
}

std::string listed_formats() {
  std::string list;
  for (const Format& format : all_formats()) {
    if (!list.empty())
      list += &format == &all_formats().back() ? ", or " : ", ";
    list += format.description.empty() ? format.name : format.description;
  }
  return list;
}

}  // namespace multipfa::spectra
