#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

#include "multipfa/io/error.h"

namespace multipfa::spectra {

class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}
  /// Empty if absent.
  std::string_view operator[](std::string_view name) const {
    for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
      if (**pair == name.front() && name == *pair)
        return pair[1];
    }
    return {};
  }

 private:
  const char** pairs_;
};

/// Element names come without their namespace prefix.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void start(std::string_view name, const XmlAttributes& attributes) = 0;
  virtual void end() = 0;
  /// White space may be left out.
  virtual void text(std::string_view piece) = 0;
  /// Ends the parse early.
  virtual bool satisfied() const = 0;
};

enum class XmlEncoding { Declared, Windows1252 };

/// Bytes that are not valid in the encoding that was tried.
class XmlByteError : public io::Error {
 public:
  using io::Error::Error;
};

/// Streams a plain or gzipped XML file. Document types are refused, so no entity can be declared or fetched.
/// `progress` gets the bytes of the file read so far.
void parse_xml(const std::filesystem::path& path, XmlEncoding encoding, XmlHandler& handler,
               const std::function<void(std::size_t)>& progress = {});

/// Tries `work` with the declared encoding, then with the one that Windows programs slip in.
template <typename Work>
auto with_either_encoding(const Work& work) {
  try {
    return work(XmlEncoding::Declared);
  } catch (const XmlByteError& first) {
    try {
      return work(XmlEncoding::Windows1252);
    } catch (const XmlByteError&) {
      throw io::Error(first.kind(), first.what());
    }
  }
}

}  // namespace multipfa::spectra
