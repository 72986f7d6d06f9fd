#include "multipfa/io/xml_reader.h"

#include <expat.h>

#include <cstring>
#include <exception>

#include "encodings.h"
#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/wording.h"

namespace multipfa::io {
namespace {

constexpr std::size_t kXmlPieceBytes = std::size_t{32} << 10;

std::string_view without_prefix(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

int describe_single_byte_encoding(void* /*unused*/, const XML_Char* name, XML_Encoding* encoding) {
  for (int byte = 0; byte < 256; ++byte) {
    const auto letter = decode_single_byte(name, static_cast<char>(byte));
    if (!letter)
      return XML_STATUS_ERROR;
    encoding->map[byte] = *letter;
  }
  encoding->data = nullptr;
  encoding->convert = nullptr;
  encoding->release = nullptr;
  return XML_STATUS_OK;
}

const char* name_of(XmlReader::Encoding encoding) {
  if (encoding == XmlReader::Encoding::AsDeclared)
    return nullptr;
  return encoding == XmlReader::Encoding::Utf8 ? "UTF-8" : "windows-1252";
}

XmlError::Fault fault_of(XML_Error code) {
  if (code == XML_ERROR_NO_MEMORY)
    throw std::bad_alloc();
  if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN || code == XML_ERROR_PARTIAL_CHAR)
    return XmlError::Fault::CutShort;
  if (code == XML_ERROR_UNKNOWN_ENCODING)
    return XmlError::Fault::UnknownEncoding;
  return code == XML_ERROR_INVALID_TOKEN ? XmlError::Fault::BadByte : XmlError::Fault::Damaged;
}

}  // namespace

XmlError::XmlError(Fault what, const std::filesystem::path& path, std::size_t at_line, std::string why)
    : Error(what == Fault::Doctype || what == Fault::OverLimit ? ErrorKind::Parse : ErrorKind::Corrupt, path,
            concat("line ", at_line, ": ", why, ". Save or export the file again.")),
      fault(what),
      line(at_line),
      cause(std::move(why)) {}

std::string_view XmlElement::attribute(std::string_view wanted) const {
  for (const char* const* pair = attributes; *pair != nullptr; pair += 2) {
    if (**pair == wanted.front() && wanted == *pair)
      return pair[1];
  }
  for (const char* const* pair = attributes; *pair != nullptr; pair += 2) {
    if (const char* colon = std::strchr(*pair, ':'); colon != nullptr && wanted == colon + 1)
      return pair[1];
  }
  return "";
}

class XmlReader::Parser {
 public:
  Parser(std::filesystem::path path, XmlHandler& handler, const char* encoding)
      : path_(std::move(path)), handler_(handler), expat_(XML_ParserCreate(encoding), XML_ParserFree) {
    if (!expat_)
      throw std::bad_alloc();
    XML_SetUserData(expat_.get(), this);
    XML_SetElementHandler(expat_.get(), on_start, on_end);
    XML_SetCharacterDataHandler(expat_.get(), on_text);
    XML_SetStartDoctypeDeclHandler(expat_.get(), on_doctype);
    XML_SetUnknownEncodingHandler(expat_.get(), describe_single_byte_encoding, nullptr);
  }

  void parse(std::string_view bytes, bool is_last, bool at_once = false) {
    waiting_ += bytes;
    // Expat scans an unfinished tag anew with each piece, so pieces grow with it.
    while (!satisfied() && (is_last || (!waiting_.empty() && (at_once || waiting_.size() >= unfinished())))) {
      const std::size_t size = std::min(waiting_.size(), longest_tag - unfinished());
      const bool ends = is_last && size == waiting_.size();
      const auto status = XML_Parse(expat_.get(), waiting_.data(), static_cast<int>(size), ends ? 1 : 0);
      waiting_.erase(0, size);
      if (failure_)
        std::rethrow_exception(failure_);
      const XML_Error code = XML_GetErrorCode(expat_.get());
      if (status != XML_STATUS_OK && !satisfied())
        fail(fault_of(code), concat("the XML is damaged or cut short (", XML_ErrorString(code), ")"));
      fed_ += size;
      consumed_ = std::max(consumed_, XML_GetCurrentByteIndex(expat_.get()));
      if (ends)
        return;
      if (unfinished() >= longest_tag && !satisfied())
        fail(XmlError::Fault::OverLimit,
             concat("an XML tag is longer than the limit of ", longest_tag >> 20, " MiB"));
    }
  }

  bool satisfied() const { return handler_.satisfied(); }

  bool at_end_of_element() {
    parse("", false, true);
    return element_end_ == static_cast<XML_Index>(fed_);
  }

  bool started = false;
  bool counts_lines = true;
  std::size_t longest_tag = std::size_t{1} << 20;

 private:
  std::size_t unfinished() const { return fed_ - static_cast<std::size_t>(consumed_); }
  std::size_t line() const { return XML_GetCurrentLineNumber(expat_.get()); }

  [[noreturn]] void fail(XmlError::Fault fault, const std::string& cause) const {
    throw XmlError(fault, path_, line(), cause);
  }

  /// An exception must not pass through expat, which is C.
  template <typename Work>
  static void guarded(void* data, const Work& work) {
    Parser& self = *static_cast<Parser*>(data);
    try {
      if (!self.failure_ && !self.satisfied())
        work(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.expat_.get(), XML_FALSE);
    }
  }

  static void on_start(void* data, const char* name, const char** attributes) {
    guarded(data, [&](Parser& self) {
      self.started = true;
      if (++self.depth_ > limits::kXmlDepth)
        self.fail(XmlError::Fault::OverLimit,
                  concat("the XML is nested deeper than the limit of ", limits::kXmlDepth));
      self.handler_.start(
          {without_prefix(name), self.depth_, self.counts_lines ? self.line() : 0, attributes});
      if (self.satisfied())
        XML_StopParser(self.expat_.get(), XML_FALSE);
    });
  }

  static void on_end(void* data, const char* name) {
    guarded(data, [&](Parser& self) {
      --self.depth_;
      self.element_end_ =
          XML_GetCurrentByteIndex(self.expat_.get()) + XML_GetCurrentByteCount(self.expat_.get());
      self.handler_.end(without_prefix(name));
    });
  }

  static void on_text(void* data, const char* text, int length) {
    guarded(data, [&](Parser& self) { self.handler_.text({text, static_cast<std::size_t>(length)}); });
  }

  static void on_doctype(void* data, const char* /*name*/, const char* /*system*/, const char* /*id*/,
                         int /*subset*/) {
    guarded(data, [](Parser& self) {
      self.fail(XmlError::Fault::Doctype,
                "the XML has a DOCTYPE, whose entities and references are never followed");
    });
  }

  std::filesystem::path path_;
  XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat_;
  std::exception_ptr failure_;
  std::size_t depth_ = 0;
  std::size_t fed_ = 0;
  XML_Index consumed_ = 0;
  XML_Index element_end_ = -1;
  std::string waiting_;
};

XmlReader::XmlReader(const std::filesystem::path& path, XmlHandler& handler, Encoding encoding)
    : parser_(std::make_unique<Parser>(path, handler, name_of(encoding))) {}

XmlReader::~XmlReader() = default;

void XmlReader::feed(std::string_view bytes) {
  for (std::size_t start = 0; start < bytes.size() && !satisfied(); start += kXmlPieceBytes)
    parser_->parse(bytes.substr(start, kXmlPieceBytes), false);
}

bool XmlReader::satisfied() const {
  return parser_->satisfied();
}

bool XmlReader::started() const {
  return parser_->started;
}

bool XmlReader::at_end_of_element() {
  return parser_->at_end_of_element();
}

void XmlReader::expect_large_document() {
  parser_->longest_tag = limits::kXmlTagBytes;
  parser_->counts_lines = false;
}

void XmlReader::finish() {
  parser_->parse("", true);
}

}  // namespace multipfa::io
