#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>

#include "multipfa/io/error.h"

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
  /// Ends the reading early.
  virtual bool satisfied() const { return false; }
};

/// A fault of the XML itself, which a caller may put in its own words.
class XmlError : public Error {
 public:
  enum class Fault { Damaged, BadByte, CutShort, UnknownEncoding, Doctype, OverLimit };

  XmlError(Fault what, const std::filesystem::path& path, std::size_t at_line, std::string why);

  Fault fault;
  std::size_t line;
  std::string cause;
};

/// Parses XML piece by piece. It refuses a document type, so no entity is ever expanded or fetched.
class XmlReader {
 public:
  enum class Encoding { AsDeclared, Utf8, Windows1252 };

  XmlReader(const std::filesystem::path& path, XmlHandler& handler, Encoding encoding = Encoding::AsDeclared);
  ~XmlReader();
  XmlReader(const XmlReader&) = delete;
  XmlReader& operator=(const XmlReader&) = delete;

  void feed(std::string_view bytes);
  /// Refuses a document that is cut short.
  void finish();
  bool satisfied() const;
  /// Whether any element has begun.
  bool started() const;
  /// Whether all that was fed is parsed, and its last byte ends an element.
  bool at_end_of_element();
  /// Allows longer tags, and saves the time of counting lines: elements then have the line 0.
  void expect_large_document();

 private:
  class Parser;
  std::unique_ptr<Parser> parser_;
};

/// Feeds a plain or gzipped file to its end. `progress` gets the bytes of the file read so far.
void read_xml_file(const std::filesystem::path& path, XmlReader& reader,
                   const std::function<void(std::size_t)>& progress = {});

/// The start of a file, unpacked if it is gzipped.
std::string leading_bytes(const std::filesystem::path& path, std::size_t count);

}  // namespace multipfa::io
