// mzXML: each scan has its pairs of m/z and intensity in one big-endian array.

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "arrays/inflater.h"
#include "faults.h"
#include "formats/format.h"
#include "multipfa/io/bytes.h"
#include "multipfa/io/limits.h"

namespace multipfa::spectra {
namespace {

template <typename Stored>
void add_big_endian(std::string_view bytes, std::vector<double>& first, std::vector<double>& second) {
  for (std::size_t i = 0; i < bytes.size() / sizeof(Stored); ++i) {
    std::array<char, sizeof(Stored)> turned{};
    std::ranges::reverse_copy(bytes.substr(i * sizeof(Stored), sizeof(Stored)), turned.begin());
    (i % 2 == 0 ? first : second).push_back(std::bit_cast<Stored>(turned));
  }
}

std::string inflated_peaks(std::string_view bytes, std::size_t size) {
  std::string plain(std::min(size, kMostInflation * bytes.size()), '\0');
  if (Inflater().inflate(std::as_bytes(std::span(bytes)), std::as_writable_bytes(std::span(plain))) != size)
    fail_damaged("the compressed peaks are not as many as declared.");
  return plain;
}

class MzXmlScans : public io::XmlHandler {
 public:
  explicit MzXmlScans(Spooler& spooler) : spooler_(spooler) {}

  void start(const io::XmlElement& element) override {
    if (element.name == "dataProcessing" && !element.attribute("centroided").empty())
      centroided_ = element.attribute("centroided");
    if (element.name == "parentFile" && spooler_.catalogue.index.aliases.size() < 10)
      spooler_.catalogue.index.aliases.emplace_back(element.attribute("fileName"));
    if (element.name == "scan") {
      finish_scan();
      start_scan(element);
    }
    in_peaks_ = element.name == "peaks" && in_scan_;
    if (in_peaks_)
      start_peaks(element);
  }

  void text(std::string_view piece) override {
    if (in_peaks_ && (base64_ += piece).size() > io::limits::kDecompressedBytes * 3 / 2)
      fail_damaged("in spectrum '", scan_.id, "', the peaks take more than the limit of ",
                   io::limits::kDecompressedBytes >> 20, " MiB.");
  }

  void end(std::string_view name) override {
    if (std::exchange(in_peaks_, false) && !scan_.damage)
      scan_.damage = damage_in_spectrum(scan_.id, [&] { decode_peaks(); });
    if (name == "scan")
      finish_scan();
  }

 private:
  void start_scan(const io::XmlElement& element) {
    scan_ = {io::concat("scan=", element.attribute("num")), {}, {}};
    in_scan_ = true;
    declared_ = parse_whole(element.attribute("peaksCount"));
    scan_.terms.ms_level = parse_whole(element.attribute("msLevel"));
    if (const std::string_view sign = element.attribute("polarity"); sign == "+" || sign == "-")
      scan_.terms.set(sign == "+" ? Term::Positive : Term::Negative);
    const std::string_view own = element.attribute("centroided");
    if (const std::string_view picked = own.empty() ? centroided_ : own; !picked.empty())
      scan_.terms.set(picked == "1" || picked == "true" ? Term::Centroid : Term::Profile);
  }

  void start_peaks(const io::XmlElement& element) {
    const auto value_of = [&](std::string_view name, std::initializer_list<std::string_view> known) {
      const std::string_view value = element.attribute(name);
      if (!value.empty() && std::ranges::count(known, value) == 0)
        fail(io::ErrorKind::Incompatible, "its peaks have the ", name, " '", value.substr(0, 40),
             "', which cannot be read. Convert the file to mzML.");
      return value;
    };
    value_of("byteOrder", {"network"});
    value_of("pairOrder", {"m/z-int"});
    content_ = value_of("contentType", {"m/z-int", "m/z", "intensity", "S/N", "charge"});
    zlib_ = value_of("compressionType", {"none", "zlib"}) == "zlib";
    width_ = value_of("precision", {"32", "64"}) == "64" ? 8 : 4;
    base64_.clear();
  }

  void decode_peaks() {
    const bool pairs = content_.empty() || content_ == "m/z-int";
    if (!declared_.valid || declared_.value < 0)
      fail_damaged("the number of peaks is not stated.");
    check_array_length(declared_.value);
    if (declared_.value == 0 || !(pairs || content_ == "m/z" || content_ == "intensity"))
      return;
    const std::size_t size = declared_.value * width_ * (pairs ? 2 : 1);
    std::string bytes = io::from_base64(base64_);
    if (zlib_)
      bytes = inflated_peaks(bytes, size);
    if (bytes.size() != size)
      fail_damaged("the peaks take ", bytes.size(), " bytes, which does not fit their number and precision.");
    std::vector<double>& first = content_ == "intensity" ? scan_.intensity : scan_.mz;
    check_array_length(first.size() + declared_.value);
    (width_ == 8 ? add_big_endian<double> : add_big_endian<float>)(bytes, first,
                                                                   pairs ? scan_.intensity : first);
  }

  void finish_scan() {
    if (std::exchange(in_scan_, false))
      spooler_.add(scan_);
  }

  Spooler& spooler_;
  DecodedSpectrum scan_;
  Whole declared_;
  std::string centroided_;
  std::string content_;
  std::string base64_;
  std::size_t width_ = 4;
  bool zlib_ = false;
  bool in_scan_ = false;
  bool in_peaks_ = false;
};

bool starts_like_mzxml(const std::filesystem::path& /*path*/, std::string_view start) {
  return start.find("<msRun") != std::string_view::npos;
}

Catalogue index_mzxml(const FormatJob& job) {
  return with_either_encoding([&](XmlEncoding encoding) {
    Spooler spooler(job);
    MzXmlScans scans(spooler);
    parse_xml({job.input.path, encoding, job.progress}, scans);
    return std::move(spooler.catalogue);
  });
}

}  // namespace

Format mzxml_format() {
  return {.name = "mzXML",
          .endings = {"mzXML"},
          .recognises = starts_like_mzxml,
          .index = index_mzxml,
          .value = FileFormat::MzXml};
}

}  // namespace multipfa::spectra
