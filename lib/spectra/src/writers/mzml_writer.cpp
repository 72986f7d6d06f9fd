#include <vector>

#include "multipfa/io/bytes.h"
#include "writers/common_writer.h"

namespace multipfa::spectra {
namespace writing {
namespace {

class IndexedMzmlWriter : public SpectrumWriter {
 public:
  IndexedMzmlWriter(std::ostream& xml, const WriteOptions& options)
      : xml_(xml), options_(options), packer_(options.zlib) {
    put("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<indexedmzML xmlns=\"http://psi.hupo.org/ms/mzml\">\n");
    put(document_head(options_, {}));
  }

  void write(Pixel /*pixel*/, std::span<const double> mz, std::span<const float> intensity) override {
    require_equal_lengths(mz.size(), intensity.size());
    offsets_.push_back(written_);
    put(spectrum_head(offsets_.size() - 1, mz.size(), {}));
    put_array("mzArray", packer_.pack(mz));
    put_array("intensityArray", packer_.pack(intensity));
    put(kSpectrumTail);
  }

  void finish() override {
    require_announced_count(offsets_.size(), options_);
    put(kDocumentTail);
    const std::uint64_t index_offset = written_;
    put("<indexList count=\"1\">\n<index name=\"spectrum\">\n");
    for (std::size_t i = 0; i < offsets_.size(); ++i)
      put("<offset idRef=\"" + written_id(i) + "\">" + std::to_string(offsets_[i]) + "</offset>\n");
    put("</index>\n</indexList>\n<indexListOffset>" + std::to_string(index_offset) + "</indexListOffset>\n");
    put("<fileChecksum>");
    xml_ << hash_.hex() << "</fileChecksum>\n</indexedmzML>\n";
  }

 private:
  void put(std::string_view text) {
    xml_ << text;
    hash_.add(text);
    written_ += text.size();
  }

  void put_array(const std::string& group, std::string_view bytes) {
    const std::string text = io::to_base64(bytes);
    put("<binaryDataArray encodedLength=\"" + std::to_string(text.size()) +
        "\">\n<referenceableParamGroupRef ref=\"" + group + "\"/>\n<binary>");
    put(text);
    put("</binary>\n</binaryDataArray>\n");
  }

  std::ostream& xml_;
  WriteOptions options_;
  ArrayPacker packer_;
  io::Checksum hash_{io::Checksum::Kind::Sha1};
  std::uint64_t written_ = 0;
  std::vector<std::uint64_t> offsets_;
};

}  // namespace
}  // namespace writing

std::unique_ptr<SpectrumWriter> mzml_writer(std::ostream& xml, const WriteOptions& options) {
  return std::make_unique<writing::IndexedMzmlWriter>(xml, options);
}

}  // namespace multipfa::spectra
