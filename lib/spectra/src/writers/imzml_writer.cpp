#include <algorithm>
#include <stdexcept>
#include <vector>

#include "multipfa/io/bytes.h"
#include "writers/common_writer.h"

namespace multipfa::spectra {
namespace writing {
namespace {

/// The XML comes last, because its head holds the checksum of the arrays.
class ImzmlWriter : public SpectrumWriter {
 public:
  ImzmlWriter(std::ostream& xml, std::ostream& ibd, const WriteOptions& options)
      : xml_(xml), ibd_(ibd), options_(options), packer_(options.zlib) {
    store(uuid_bytes());
  }

  void write(Pixel pixel, std::span<const double> mz, std::span<const float> intensity) override {
    require_equal_lengths(mz.size(), intensity.size());
    const bool shares_axis = options_.continuous && !records_.empty();
    if (shares_axis && !same_axis(mz, shared_axis_))
      throw std::invalid_argument("the spectra of a continuous imzML need one m/z array");
    if (options_.continuous && records_.empty())
      shared_axis_.assign(mz.begin(), mz.end());
    const Range mz_range = shares_axis ? records_.front().mz : store(packer_.pack(mz));
    records_.push_back({pixel, mz.size(), mz_range, store(packer_.pack(intensity))});
  }

  void finish() override {
    require_announced_count(records_.size(), options_);
    xml_ << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" << document_head(options_, imaging_head());
    const bool has_depth = std::ranges::any_of(records_, [](const Record& r) { return r.pixel.z != 1; });
    for (std::size_t i = 0; i < records_.size(); ++i) {
      const Record& record = records_[i];
      std::string position = term("IMS:1000050", "position x", std::to_string(record.pixel.x)) +
                             term("IMS:1000051", "position y", std::to_string(record.pixel.y));
      if (has_depth)
        position += term("IMS:1000052", "position z", std::to_string(record.pixel.z));
      xml_ << spectrum_head(i, 0, position) << external_array("mzArray", record.mz, record.length)
           << external_array("intensityArray", record.intensity, record.length) << kSpectrumTail;
    }
    xml_ << kDocumentTail;
  }

 private:
  struct Range {
    std::uint64_t offset = 0;
    std::uint64_t bytes = 0;
  };
  struct Record {
    Pixel pixel;
    std::size_t length = 0;
    Range mz;
    Range intensity;
  };

  std::string_view uuid_bytes() const {
    return {reinterpret_cast<const char*>(options_.uuid.data()), options_.uuid.size()};
  }

  Range store(std::string_view bytes) {
    const Range range{stored_, bytes.size()};
    if (bytes.empty())
      return range;
    ibd_ << bytes;
    if (options_.checksum)
      hash_.add(bytes);
    stored_ += bytes.size();
    return range;
  }

  static std::string external_array(std::string_view group, Range range, std::size_t length) {
    std::string text = "<binaryDataArray encodedLength=\"0\">\n<referenceableParamGroupRef ref=\"";
    text.append(group).append("\"/>\n");
    text += term("IMS:1000102", "external offset", std::to_string(range.offset));
    text += term("IMS:1000103", "external array length", std::to_string(length));
    text += term("IMS:1000104", "external encoded length", std::to_string(range.bytes));
    text += "<binary/>\n</binaryDataArray>\n";
    return text;
  }

  ImagingHead imaging_head() const {
    Pixel extent{1, 1};
    for (const Record& record : records_)
      extent = {std::max(extent.x, record.pixel.x), std::max(extent.y, record.pixel.y)};

    ImagingHead head;
    head.vocabulary = R"(<cv id="IMS" fullName="Mass Spectrometry Imaging Ontology" )"
                      R"(URI="https://raw.githubusercontent.com/imzML/imzML/master/imagingMS.obo"/>)"
                      "\n";
    head.file_content =
        options_.continuous ? term("IMS:1000030", "continuous") : term("IMS:1000031", "processed");
    head.file_content += term("IMS:1000080", "universally unique identifier", io::to_hex(uuid_bytes()));
    if (options_.checksum)
      head.file_content += term("IMS:1000090", "ibd MD5", hash_.hex());
    head.array_terms = term("IMS:1000101", "external data", "true");
    head.scan_settings = "<scanSettingsList count=\"1\">\n<scanSettings id=\"raster\">\n" +
                         term("IMS:1000401", "top down") + term("IMS:1000412", "random access") +
                         term("IMS:1000480", "horizontal line scan") +
                         term("IMS:1000491", "linescan left right") +
                         term("IMS:1000042", "max count of pixels x", std::to_string(extent.x)) +
                         term("IMS:1000043", "max count of pixels y", std::to_string(extent.y)) +
                         "</scanSettings>\n</scanSettingsList>\n";
    return head;
  }

  std::ostream& xml_;
  std::ostream& ibd_;
  WriteOptions options_;
  ArrayPacker packer_;
  io::Checksum hash_{io::Checksum::Kind::Md5};
  std::uint64_t stored_ = 0;
  std::vector<double> shared_axis_;
  std::vector<Record> records_;
};

}  // namespace
}  // namespace writing

std::unique_ptr<SpectrumWriter> imzml_writer(std::ostream& xml, std::ostream& ibd,
                                             const WriteOptions& options) {
  return std::make_unique<writing::ImzmlWriter>(xml, ibd, options);
}

}  // namespace multipfa::spectra
