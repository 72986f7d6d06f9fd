#pragma once

#include "multipfa/io/xml_reader.h"

namespace multipfa::spectra {

using XmlEncoding = io::XmlReader::Encoding;

struct DocumentSource {
  std::filesystem::path path;
  XmlEncoding encoding = XmlEncoding::AsDeclared;
  std::function<void(std::size_t bytes_read)> progress = {};
};

/// Bytes that are not valid in the encoding that was tried.
class XmlByteError : public io::Error {
 public:
  using io::Error::Error;
};

/// Streams a file of spectra. Like all inner code, it throws the cause without the file.
void parse_xml(const DocumentSource& source, io::XmlHandler& handler);

/// Tries `work` with the declared encoding, then with the one that Windows programs slip in.
template <typename Work>
auto with_either_encoding(const Work& work) {
  try {
    return work(XmlEncoding::AsDeclared);
  } catch (const XmlByteError& first) {
    try {
      return work(XmlEncoding::Windows1252);
    } catch (const XmlByteError&) {
      throw io::Error(first.kind(), first.what());
    }
  }
}

}  // namespace multipfa::spectra
