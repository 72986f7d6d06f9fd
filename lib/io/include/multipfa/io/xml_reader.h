#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string_view>

namespace multipfa::io {

/// Names come without their namespace prefix.
struct XmlElement {
  std::string_view name;
  /// 1 for the root.
  std::size_t depth = 0;
  std::size_t line = 0;
  /// Names and values in turn, ending in null.
  const char* const* attributes = nullptr;

  /// Empty where it is absent.
  std::string_view attribute(std::string_view wanted) const;
};

/// Its functions may throw.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void start(const XmlElement& element) = 0;
  virtual void end(std::string_view /*name*/) {}
  /// The text of one element may come in pieces.
  virtual void text(std::string_view /*piece*/) {}
};

/// Parses XML piece by piece. It refuses a document type, so no entity is ever expanded or fetched.
class XmlReader {
 public:
  enum class Encoding { AsDeclared, Utf8 };

  XmlReader(const std::filesystem::path& path, XmlHandler& handler, Encoding encoding = Encoding::AsDeclared);
  ~XmlReader();
  XmlReader(const XmlReader&) = delete;
  XmlReader& operator=(const XmlReader&) = delete;

  void feed(std::string_view bytes);
  /// Refuses a document that is cut short.
  void finish();

 private:
  class Parser;
  std::unique_ptr<Parser> parser_;
};

}  // namespace multipfa::io
