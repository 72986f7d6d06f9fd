#include "markup/split_document.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <list>

#include "arrays/binary_file.h"
#include "markup/spectrum_pattern.h"
#include "multipfa/io/parallel.h"

namespace multipfa::spectra {
namespace {

constexpr std::string_view kSpectrumEnd = "</spectrum>";
constexpr std::size_t kPartBytes = std::size_t{1} << 20;
/// How far a part's last spectrum may reach into the next part. Real ones take 1 to 3 kB.
constexpr std::size_t kOverlapBytes = std::size_t{32} << 10;

/// The end of the first `</spectrum>` that starts at `from` or later, or npos.
std::size_t next_spectrum_end(std::string_view text, std::size_t from = 0) {
  const std::size_t found = text.find(kSpectrumEnd, from);
  return found == std::string_view::npos ? found : found + kSpectrumEnd.size();
}

std::string_view read_text(const BinaryFile& file, std::uint64_t offset, std::size_t most,
                           std::string& buffer) {
  buffer.resize(std::min<std::uint64_t>(most, file.size() - offset));
  file.read(offset, std::as_writable_bytes(std::span(buffer)));
  return buffer;
}

/// The file up to the end of its first spectrum. Empty where that is not found soon, as in a gzipped file.
std::string read_head(const BinaryFile& file) {
  std::string head;
  for (const std::size_t bytes : {kOverlapBytes, kPartBytes}) {
    const std::size_t end = next_spectrum_end(read_text(file, 0, bytes, head));
    if (end != std::string_view::npos && !head.starts_with("\x1f\x8b"))
      return head.substr(0, end);
  }
  return "";
}

/// A parser that has read the head of the document.
struct OpenDocument {
  OpenDocument(const DocumentSource& source, std::string_view head, TakeSpectrum take)
      : markup(spectrum_markup(std::move(take))), reader(source.path, *markup, source.encoding) {
    reader.expect_large_document();
    reader.feed(head.substr(head.find_first_not_of(" \t\r\n")));
  }

  /// If so, whole spectra can be left out or put in here, and the rest of the XML means what it did.
  bool is_between_spectra() { return reader.at_end_of_element() && markup->is_outside_spectra(); }

  std::unique_ptr<SpectrumMarkup> markup;
  io::XmlReader reader;
};

/// Parses runs of whole spectra, as if each came straight after the head.
class PartParser {
 public:
  PartParser(const DocumentSource& source, std::string_view head)
      : document_(source, head, [this](SpectrumEntry& entry) { new_entry() = entry; }) {}

  /// Returns false if the text is anything but sound spectra. The parser is then of no further use.
  bool parse(std::string_view text) {
    count_ = 0;
    while (!text.empty()) {
      std::size_t length = match(text);
      if (length == 0) {
        length = next_spectrum_end(text);
        if (!parse_in_full(text.substr(0, length)))
          return false;
      }
      text.remove_prefix(length);
    }
    return true;
  }

  std::span<SpectrumEntry> entries() { return {entries_.data(), count_}; }

 private:
  /// Enough for both polarities, each with empty and other spectra, twice over.
  static constexpr std::size_t kMostPatterns = 8;

  SpectrumEntry& new_entry() {
    return count_++ < entries_.size() ? entries_[count_ - 1] : entries_.emplace_back();
  }

  std::size_t match(std::string_view text) {
    SpectrumEntry& entry = new_entry();
    for (auto pattern = patterns_.begin(); pattern != patterns_.end(); ++pattern) {
      if (const std::size_t length = pattern->match(text, entry); length > 0) {
        patterns_.splice(patterns_.begin(), patterns_, pattern);
        return length;
      }
    }
    --count_;
    return 0;
  }

  bool parse_in_full(std::string_view text) {
    const std::size_t count = count_;
    const std::size_t irregular = document_.markup->irregularities();
    document_.reader.feed(text);
    if (!document_.is_between_spectra() || document_.markup->irregularities() != irregular)
      return false;
    // Learning costs a second parse, so it grows rare in a file whose spectra do not repeat.
    if (count_ == count + 1 && (++misses_ <= kMostPatterns || std::has_single_bit(misses_)))
      learn(text);
    return true;
  }

  void learn(std::string_view text) {
    auto pattern = SpectrumPattern::learn(text, [&](std::string_view marked) {
      document_.reader.feed(marked);
      if (!document_.is_between_spectra())
        throw io::Error(io::ErrorKind::Parse, "the marked spectrum is unfinished");
      return entries_[--count_];
    });
    if (pattern)
      patterns_.push_front(std::move(*pattern));
    if (patterns_.size() > kMostPatterns)
      patterns_.pop_back();
  }

  /// The first `count_` are in use. The others keep their memory.
  std::vector<SpectrumEntry> entries_;
  std::size_t count_ = 0;
  /// The last to match comes first.
  std::list<SpectrumPattern> patterns_;
  std::size_t misses_ = 0;
  OpenDocument document_;
};

/// What one thread made of its last part.
struct Part {
  std::optional<PartParser> parser;
  std::string buffer;
  bool is_sound = false;
  std::uint64_t start = 0;
  std::uint64_t end = 0;
};

struct SplitResult {
  std::size_t spectra = 0;
  /// Where the last of them ends.
  std::uint64_t end = 0;
};

/// Takes the spectra that follow the head, up to the first part that holds anything else. A part starts where
/// the one before ends, so it is known to start between spectra, and not in a comment, once that one is
/// sound.
SplitResult take_parts(const DocumentSource& source, const BinaryFile& file, std::string_view head,
                       const TakeSpectrum& take) {
  SplitResult result{0, head.size()};
  std::atomic<bool> stopped = false;
  const auto parse = [&](std::size_t number, Part& part) {
    part.is_sound = false;
    if (stopped)
      return;
    const std::uint64_t offset = head.size() + number * kPartBytes;
    const std::string_view text = read_text(file, offset, kPartBytes + kOverlapBytes, part.buffer);
    const std::size_t start = number == 0 ? 0 : next_spectrum_end(text);
    std::size_t end = next_spectrum_end(text, kPartBytes);
    if (end == std::string_view::npos)
      end = next_spectrum_end(text, text.rfind(kSpectrumEnd));
    if (start == std::string_view::npos || end == std::string_view::npos)
      return;
    try {
      if (!part.parser)
        part.parser.emplace(source, head);
      part.is_sound = part.parser->parse(text.substr(start, end - start));
    } catch (const io::Error&) {
      // The one parser that reads on meets the fault again, after all that comes before it.
      return;
    }
    part.start = offset + start;
    part.end = offset + end;
  };
  const auto gather = [&](std::size_t /*number*/, Part& part) {
    if (stopped || !part.is_sound || part.start != result.end) {
      stopped = true;
      return;
    }
    for (SpectrumEntry& entry : part.parser->entries())
      take(entry);
    result = {result.spectra + part.parser->entries().size(), part.end};
    if (source.progress)
      source.progress(part.end);
  };
  io::for_each_in_order<Part>((file.size() - head.size() + kPartBytes - 1) / kPartBytes, parse, gather);
  return result;
}

}  // namespace

std::size_t read_spectra_split(const DocumentSource& source, const TakeSpectrum& take) {
  const BinaryFile file(source.path);
  const std::string head = read_head(file);
  if (head.empty())
    return read_spectra(source, take);
  try {
    OpenDocument document(source, head, take);
    const SplitResult split =
        document.is_between_spectra() ? take_parts(source, file, head, take) : SplitResult{0, head.size()};
    document.markup->count_spectra(split.spectra);
    std::string buffer;
    for (std::uint64_t offset = split.end; offset < file.size(); offset += buffer.size()) {
      document.reader.feed(read_text(file, offset, kPartBytes, buffer));
      if (source.progress)
        source.progress(offset + buffer.size());
    }
    document.reader.finish();
    return document.markup->spectra();
  } catch (const io::XmlError&) {
    // Only a parser that has seen every line can tell which one is at fault.
    read_spectra(source, [](SpectrumEntry&) {});
    throw;
  }
}

}  // namespace multipfa::spectra
