#include "multipfa/io/xml_reader.h"

#include <expat.h>

#include <exception>

#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/wording.h"

namespace multipfa::io {
namespace {

constexpr std::size_t kLongestTagBytes = std::size_t{1} << 20;
constexpr std::size_t kXmlPieceBytes = std::size_t{32} << 10;

std::string_view without_prefix(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

}  // namespace

std::string_view XmlElement::attribute(std::string_view wanted) const {
  for (const char* const* pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == wanted)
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
  }

  void parse(std::string_view bytes, bool is_last) {
    const auto status = XML_Parse(expat_.get(), bytes.data(), static_cast<int>(bytes.size()), is_last);
    if (failure_)
      std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK)
      fail(ErrorKind::Corrupt,
           concat("the XML is damaged or cut short (", XML_ErrorString(XML_GetErrorCode(expat_.get())), ")"));
    bytes_since_event_ += bytes.size();
    if (bytes_since_event_ > kLongestTagBytes)
      fail(ErrorKind::Parse,
           concat("an XML tag is longer than the limit of ", kLongestTagBytes >> 20, " MB"));
  }

 private:
  std::size_t line() const { return XML_GetCurrentLineNumber(expat_.get()); }

  [[noreturn]] void fail(ErrorKind kind, const std::string& cause) const {
    throw Error(kind, path_, concat("line ", line(), ": ", cause, ". Save or export the file again."));
  }

  /// An exception must not pass through expat, which is C.
  template <typename Work>
  static void guarded(void* data, const Work& work) {
    Parser& self = *static_cast<Parser*>(data);
    self.bytes_since_event_ = 0;
    try {
      if (!self.failure_)
        work(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.expat_.get(), XML_FALSE);
    }
  }

  static void on_start(void* data, const char* name, const char** attributes) {
    guarded(data, [&](Parser& self) {
      if (++self.depth_ > limits::kXmlDepth)
        self.fail(ErrorKind::Parse, concat("the XML is nested deeper than the limit of ", limits::kXmlDepth));
      self.handler_.start({without_prefix(name), self.depth_, self.line(), attributes});
    });
  }

  static void on_end(void* data, const char* name) {
    guarded(data, [&](Parser& self) {
      --self.depth_;
      self.handler_.end(without_prefix(name));
    });
  }

  static void on_text(void* data, const char* text, int length) {
    guarded(data, [&](Parser& self) { self.handler_.text({text, static_cast<std::size_t>(length)}); });
  }

  static void on_doctype(void* data, const char* /*name*/, const char* /*system*/, const char* /*id*/,
                         int /*subset*/) {
    guarded(data, [](Parser& self) {
      self.fail(ErrorKind::Parse, "the XML has a DOCTYPE, whose entities and references are never followed");
    });
  }

  std::filesystem::path path_;
  XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat_;
  std::exception_ptr failure_;
  std::size_t depth_ = 0;
  std::size_t bytes_since_event_ = 0;
};

XmlReader::XmlReader(const std::filesystem::path& path, XmlHandler& handler, Encoding encoding)
    : parser_(std::make_unique<Parser>(path, handler, encoding == Encoding::Utf8 ? "UTF-8" : nullptr)) {}

XmlReader::~XmlReader() = default;

void XmlReader::feed(std::string_view bytes) {
  for (std::size_t start = 0; start < bytes.size(); start += kXmlPieceBytes)
    parser_->parse(bytes.substr(start, kXmlPieceBytes), false);
}

void XmlReader::finish() {
  parser_->parse("", true);
}

}  // namespace multipfa::io
