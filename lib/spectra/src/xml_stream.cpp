#include "xml_stream.h"

#include <expat.h>
#include <zlib.h>

#include <QTextCodec>
#include <algorithm>
#include <bit>
#include <cstring>
#include <memory>
#include <utility>

#include "faults.h"
#include "multipfa/io/limits.h"
#include "xml_pattern.h"

namespace multipfa::spectra {
namespace {

constexpr std::size_t kXmlChunkBytes = std::size_t{64} << 10;
constexpr std::size_t kLongestPattern = std::size_t{8} << 10;

int XMLCALL describe_single_byte_encoding(void* /*unused*/, const XML_Char* name, XML_Encoding* encoding) {
  const QTextCodec* codec = QTextCodec::codecForName(name);
  if (codec == nullptr)
    return XML_STATUS_ERROR;
  for (int byte = 0; byte < 256; ++byte) {
    const char letter = static_cast<char>(byte);
    const QString text = codec->toUnicode(&letter, 1);
    encoding->map[byte] = text.size() == 1 ? text.at(0).unicode() : -1;
  }
  encoding->data = nullptr;
  encoding->convert = nullptr;
  encoding->release = nullptr;
  return XML_STATUS_OK;
}

class XmlStream {
 public:
  XmlStream(const std::filesystem::path& path, XmlEncoding encoding, XmlHandler& handler)
      : file_(gzopen(path.c_str(), "rbe"), gzclose),
        parser_(XML_ParserCreate(encoding == XmlEncoding::Declared ? nullptr : "windows-1252"),
                XML_ParserFree),
        handler_(handler) {
    if (!file_)
      fail(io::ErrorKind::Unreadable, "the file cannot be opened. Check its permissions.");
    if (!parser_)
      throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_start, on_end);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetStartDoctypeDeclHandler(parser_.get(), on_doctype);
    XML_SetUnknownEncodingHandler(parser_.get(), describe_single_byte_encoding, nullptr);
  }

  void run(const std::function<void(std::size_t)>& progress) {
    skip_leading_space();
    for (bool last = false; !last && !handler_.satisfied();) {
      last = !read_more();
      // Part of a spectrum waits for the rest, so that it can match the pattern.
      while (!handler_.satisfied() && pending_.size() - next_ > (last ? 0 : kLongestPattern)) {
        if (!replay_pattern())
          parse_to_end_of_spectrum();
      }
      if (progress)
        progress(static_cast<std::size_t>(gzoffset(file_.get())));
    }
    if (!handler_.satisfied())
      parse({}, true);
  }

 private:
  bool read_more() {
    // Expat scans an unfinished tag anew with each chunk, so chunks grow with it.
    const std::size_t wanted = std::max(kXmlChunkBytes, fed_ - consumed_);
    pending_.erase(0, std::exchange(next_, 0));
    const std::size_t kept = pending_.size();
    pending_.resize(kept + wanted);
    const int got = gzread(file_.get(), pending_.data() + kept, static_cast<unsigned>(wanted));
    if (got < 0)
      fail_damaged("the file cannot be read or unpacked to its end.");
    pending_.resize(kept + static_cast<std::size_t>(got));
    return got > 0;
  }

  /// Whether all that Expat was given ends with the end of an element, so that a whole one may be left out.
  bool between_elements() const { return depth_ > 0 && element_end_ == fed_; }

  bool replay_pattern() {
    if (!between_elements() || depth_ != pattern_depth_)
      return false;
    const std::size_t length = pattern_.replay(std::span(pending_).subspan(next_), handler_);
    next_ += length;
    replayed_lines_ += length > 0 ? pattern_.line_breaks() : 0;
    misses_ = length > 0 ? 0 : misses_;
    return length > 0;
  }

  void parse_to_end_of_spectrum() {
    constexpr std::string_view kEnd = "</spectrum>";
    const std::string_view rest = std::string_view(pending_).substr(next_);
    const std::size_t found = rest.find(kEnd);
    const std::string_view piece =
        found != std::string_view::npos ? rest.substr(0, found + kEnd.size()) : rest;
    // Recording costs time, so it grows rare in a file whose spectra do not repeat.
    const bool learn = found < kLongestPattern && between_elements() && std::has_single_bit(++misses_);
    if (learn) {
      pattern_.begin_recording();
      pattern_depth_ = depth_;
    }
    parse(piece, false);
    if (learn)
      pattern_.end_recording(piece);
    if (learn && !between_elements())
      pattern_ = {};
    next_ += piece.size();
  }

  void parse(std::string_view bytes, bool last) {
    do {
      const std::string_view part = bytes.substr(0, io::limits::kXmlTagBytes - (fed_ - consumed_));
      const bool parsed =
          XML_Parse(parser_.get(), part.data(), static_cast<int>(part.size()), last ? 1 : 0) == XML_STATUS_OK;
      if (failure_)
        std::rethrow_exception(failure_);
      if (handler_.satisfied())
        return;
      if (!parsed)
        explain_failure();
      fed_ += part.size();
      consumed_ = static_cast<std::size_t>(
          std::max(XML_GetCurrentByteIndex(parser_.get()), static_cast<XML_Index>(consumed_)));
      if (fed_ - consumed_ >= io::limits::kXmlTagBytes)
        fail_damaged("an XML tag is longer than the limit of ", io::limits::kXmlTagBytes >> 20, " MiB.");
      bytes.remove_prefix(part.size());
    } while (!bytes.empty());
  }

  /// XML allows nothing before its declaration, but some exports start with a blank line.
  void skip_leading_space() {
    int byte = gzgetc(file_.get());
    while (byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n')
      byte = gzgetc(file_.get());
    if (byte >= 0)
      gzungetc(byte, file_.get());
  }

  [[noreturn]] void explain_failure() const {
    const XML_Error code = XML_GetErrorCode(parser_.get());
    if (code == XML_ERROR_NO_MEMORY)
      throw std::bad_alloc();
    if (code == XML_ERROR_UNKNOWN_ENCODING)
      fail(io::ErrorKind::Parse, "its text encoding is not known. Save the file as UTF-8.");
    const bool bad_byte = code == XML_ERROR_INVALID_TOKEN;
    if (!started_) {
      const std::string message =
          "this is not an imzML or mzML file. Export the spectra in one of these formats; of an imzML pair, "
          "name the .imzML and not the .ibd.";
      if (bad_byte)
        throw XmlByteError(io::ErrorKind::Parse, message);
      fail(io::ErrorKind::Parse, message);
    }
    const auto line = XML_GetCurrentLineNumber(parser_.get()) + replayed_lines_;
    if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN || code == XML_ERROR_PARTIAL_CHAR)
      fail_damaged("the file is cut short at line ", line, ".");
    const std::string message = io::concat("the XML is damaged at line ", line, ": ", XML_ErrorString(code),
                                           ". Export or copy the data again.");
    if (bad_byte)
      throw XmlByteError(io::ErrorKind::Corrupt, message);
    fail(io::ErrorKind::Corrupt, message);
  }

  /// Keeps exceptions from passing through Expat's C frames.
  template <typename Work>
  static void guarded(void* data, const Work& work) {
    XmlStream& self = *static_cast<XmlStream*>(data);
    if (self.stopped_)
      return;
    try {
      work(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      self.stop();
    }
  }

  void stop() {
    stopped_ = true;
    XML_StopParser(parser_.get(), XML_FALSE);
  }

  static void XMLCALL on_start(void* data, const XML_Char* name, const XML_Char** attributes) {
    guarded(data, [&](XmlStream& self) {
      self.started_ = true;
      if (++self.depth_ > io::limits::kXmlDepth)
        fail_damaged("XML elements are nested deeper than the limit of ", io::limits::kXmlDepth, ".");
      const char* colon = std::strchr(name, ':');
      const std::string_view local_name = colon != nullptr ? colon + 1 : name;
      self.pattern_.record_start(local_name, attributes);
      self.handler_.start(local_name, XmlAttributes(attributes));
      if (self.handler_.satisfied())
        self.stop();
    });
  }

  static void XMLCALL on_end(void* data, const XML_Char* /*name*/) {
    guarded(data, [](XmlStream& self) {
      --self.depth_;
      self.element_end_ = static_cast<std::size_t>(XML_GetCurrentByteIndex(self.parser_.get()) +
                                                   XML_GetCurrentByteCount(self.parser_.get()));
      self.pattern_.record_end();
      self.handler_.end();
    });
  }

  static void XMLCALL on_text(void* data, const XML_Char* text, int length) {
    guarded(data, [&](XmlStream& self) {
      const std::string_view piece(text, static_cast<std::size_t>(length));
      self.pattern_.record_text(piece);
      self.handler_.text(piece);
    });
  }

  static void XMLCALL on_doctype(void* data, const XML_Char* /*name*/, const XML_Char* /*system_id*/,
                                 const XML_Char* /*public_id*/, int /*has_subset*/) {
    guarded(data, [](XmlStream& /*self*/) {
      fail(io::ErrorKind::Parse,
           "the file has a DOCTYPE, which imzML and mzML do not use. XML entities and external references "
           "are never followed. Remove the DOCTYPE, or export the data again.");
    });
  }

  std::unique_ptr<gzFile_s, int (*)(gzFile)> file_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  XmlHandler& handler_;
  std::exception_ptr failure_;
  std::size_t depth_ = 0;
  /// Read from the file; what lies before `next_` is done.
  std::string pending_;
  std::size_t next_ = 0;
  /// Positions in what Expat was given.
  std::size_t fed_ = 0;
  std::size_t consumed_ = 0;
  std::size_t element_end_ = 0;
  XmlPattern pattern_;
  std::size_t pattern_depth_ = 0;
  std::size_t misses_ = 0;
  std::size_t replayed_lines_ = 0;
  bool started_ = false;
  bool stopped_ = false;
};

}  // namespace

void parse_xml(const std::filesystem::path& path, XmlEncoding encoding, XmlHandler& handler,
               const std::function<void(std::size_t)>& progress) {
  XmlStream(path, encoding, handler).run(progress);
}

}  // namespace multipfa::spectra
