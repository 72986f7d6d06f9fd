#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <string>

#include "markup/terms.h"
#include "markup/xml_source.h"
#include "multipfa/spectra/file_index.h"

/// The markup that imzML and mzML have in common. Only what is needed is demanded of it.
namespace multipfa::spectra {

enum class HashKind { Md5, Sha1, Sha256 };

struct Header {
  /// imzML where the first array is stored outside the XML.
  FileFormat format = FileFormat::MzML;
  Terms content;
  /// All that is stated anywhere before the spectra.
  Terms anywhere;
  /// Lower-case hex digits; empty if not stated.
  std::string uuid, checksum;
  HashKind hash = HashKind::Sha1;
  std::set<std::string> aliases;
  Whole declared_spectra;
  /// On which the run started.
  std::string date;
  /// In micrometres, in x and y; 0 if not stated.
  double pixel_width = 0, pixel_height = 0;
};

struct ArrayEntry {
  bool found = false;
  Terms terms;
  /// From the attributes of the array or its spectrum, as mzML states it.
  Whole declared_length;
  std::string base64;
};

struct SpectrumEntry {
  std::string id;
  /// Those of the spectrum and of its scans.
  Terms terms;
  ArrayEntry mz, intensity;
  bool has_mobility = false;
  bool has_other_array = false;
};

/// It may move from the entry.
using TakeSpectrum = std::function<void(SpectrumEntry&)>;

/// Follows the elements of a document, and hands over each spectrum at its end.
class SpectrumMarkup : public io::XmlHandler {
 public:
  virtual std::size_t spectra() const = 0;
  /// For spectra that were taken out of the document and read elsewhere.
  virtual void count_spectra(std::size_t more) = 0;
  virtual bool is_outside_spectra() const = 0;
  /// Counts what makes the order of reading matter: tags outside the spectra, and spectra without an id.
  virtual std::size_t irregularities() const = 0;
};

std::unique_ptr<SpectrumMarkup> spectrum_markup(TakeSpectrum take);

/// Reads only as far as the first array.
Header read_header(const std::filesystem::path& path);

/// Hands over each spectrum in turn, and returns their number.
std::size_t read_spectra(const DocumentSource& source, const TakeSpectrum& take);

}  // namespace multipfa::spectra
