#include "writers/common_writer.h"

#include <libdeflate.h>

#include <bit>
#include <stdexcept>

#include "multipfa/io/unicode.h"

namespace multipfa::spectra {

std::string written_id(std::size_t spectrum) {
  return "spectrum=" + std::to_string(spectrum + 1);
}

namespace writing {
namespace {

static_assert(std::endian::native == std::endian::little, "arrays are written as they lie in memory");

constexpr int kFastestCompression = 1;

std::string term_group(const std::string& id, const std::string& terms) {
  return "<referenceableParamGroup id=\"" + id + "\">\n" + terms + "</referenceableParamGroup>\n";
}

}  // namespace

std::string term(std::string_view accession, std::string_view name, std::string_view value) {
  std::string text = "<cvParam cvRef=\"";
  text.append(accession.substr(0, accession.find(':'))).append("\" accession=\"").append(accession);
  text.append("\" name=\"").append(name).append("\" value=\"").append(value).append("\"/>\n");
  return text;
}

std::string document_head(const WriteOptions& options, const ImagingHead& imaging) {
  const std::string content =
      term("MS:1000579", "MS1 spectrum") + (options.type == SpectrumType::Profile
                                                ? term("MS:1000128", "profile spectrum")
                                                : term("MS:1000127", "centroid spectrum"));
  const std::string storage =
      (options.zlib ? term("MS:1000574", "zlib compression") : term("MS:1000576", "no compression")) +
      imaging.array_terms;
  const std::string mz_array = R"(<cvParam cvRef="MS" accession="MS:1000514" name="m/z array" value="" )"
                               R"(unitCvRef="MS" unitAccession="MS:1000040" unitName="m/z"/>)"
                               "\n";
  const std::string intensity_array =
      R"(<cvParam cvRef="MS" accession="MS:1000515" name="intensity array" value="" )"
      R"(unitCvRef="MS" unitAccession="MS:1000131" unitName="number of detector counts"/>)"
      "\n";

  std::string text = "<mzML xmlns=\"http://psi.hupo.org/ms/mzml\" version=\"1.1.0\" id=\"" +
                     io::markup_escaped(options.name) + "\">\n";
  text += imaging.vocabulary.empty() ? "<cvList count=\"1\">\n" : "<cvList count=\"2\">\n";
  text += R"(<cv id="MS" fullName="Proteomics Standards Initiative Mass Spectrometry Ontology" )"
          R"(URI="https://raw.githubusercontent.com/HUPO-PSI/psi-ms-CV/master/psi-ms.obo"/>)"
          "\n";
  text += imaging.vocabulary + "</cvList>\n";
  text += "<fileDescription>\n<fileContent>\n" + content + imaging.file_content;
  text += "</fileContent>\n</fileDescription>\n<referenceableParamGroupList count=\"3\">\n";
  text +=
      term_group("ms1", content + term("MS:1000511", "ms level", "1") + term("MS:1000130", "positive scan"));
  text += term_group("mzArray", mz_array + term("MS:1000523", "64-bit float") + storage);
  text += term_group("intensityArray", intensity_array + term("MS:1000521", "32-bit float") + storage);
  text +=
      "</referenceableParamGroupList>\n<softwareList count=\"1\">\n<software id=\"MultiPFA\" "
      "version=\"1\">\n";
  text +=
      term("MS:1000799", "custom unreleased software tool", "MultiPFA") + "</software>\n</softwareList>\n";
  text += imaging.scan_settings;
  text += "<instrumentConfigurationList count=\"1\">\n<instrumentConfiguration id=\"instrument\">\n";
  text +=
      term("MS:1000031", "instrument model") + "</instrumentConfiguration>\n</instrumentConfigurationList>\n";
  text += "<dataProcessingList count=\"1\">\n<dataProcessing id=\"export\">\n";
  text +=
      "<processingMethod order=\"0\" softwareRef=\"MultiPFA\">\n" + term("MS:1000544", "Conversion to mzML");
  text += "</processingMethod>\n</dataProcessing>\n</dataProcessingList>\n";
  text += "<run id=\"run\" defaultInstrumentConfigurationRef=\"instrument\">\n";
  text += "<spectrumList count=\"" + std::to_string(options.spectra) +
          "\" defaultDataProcessingRef=\"export\">\n";
  return text;
}

std::string spectrum_head(std::size_t spectrum, std::size_t length, std::string_view scan_terms) {
  std::string text = "<spectrum id=\"" + written_id(spectrum) + "\" index=\"" + std::to_string(spectrum);
  text += "\" defaultArrayLength=\"" + std::to_string(length) + "\">\n";
  text += "<referenceableParamGroupRef ref=\"ms1\"/>\n<scanList count=\"1\">\n";
  text += term("MS:1000795", "no combination");
  text.append("<scan>\n")
      .append(scan_terms)
      .append("</scan>\n</scanList>\n<binaryDataArrayList count=\"2\">\n");
  return text;
}

void require_equal_lengths(std::size_t mz, std::size_t intensity) {
  if (mz != intensity)
    throw std::invalid_argument("a spectrum needs one intensity for each m/z");
}

void require_announced_count(std::size_t written, const WriteOptions& options) {
  if (written != options.spectra)
    throw std::invalid_argument("the number of spectra written is not the number announced");
}

ArrayPacker::ArrayPacker(bool zlib)
    : compressor_(zlib ? libdeflate_alloc_compressor(kFastestCompression) : nullptr,
                  libdeflate_free_compressor) {
  if (zlib && !compressor_)
    throw std::bad_alloc();
}

std::string_view ArrayPacker::pack_bytes(std::string_view bytes) {
  if (!compressor_ || bytes.empty())
    return bytes;
  const std::size_t room = libdeflate_zlib_compress_bound(compressor_.get(), bytes.size());
  if (buffer_.size() < room)
    buffer_.resize(room);
  return {buffer_.data(),
          libdeflate_zlib_compress(compressor_.get(), bytes.data(), bytes.size(), buffer_.data(), room)};
}

}  // namespace writing
}  // namespace multipfa::spectra
