#include "multipfa/io/line_reader.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <utility>

#include "encodings.h"
#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/unicode.h"
#include "multipfa/io/wording.h"

namespace multipfa::io {
namespace {

constexpr std::size_t kChunkBytes = std::size_t{64} << 10;

/// The byte order of UTF-16, if the first bytes look like it.
std::optional<std::endian> utf16_order(std::string_view start) {
  if (start.starts_with("\xFF\xFE"))
    return std::endian::little;
  if (start.starts_with("\xFE\xFF"))
    return std::endian::big;
  std::size_t even_zeros = 0;
  std::size_t odd_zeros = 0;
  for (std::size_t at = 0; at < start.size(); ++at)
    (at % 2 == 0 ? even_zeros : odd_zeros) += start[at] == 0 ? 1 : 0;
  if (4 * std::max(even_zeros, odd_zeros) <= start.size())
    return std::nullopt;
  return odd_zeros > even_zeros ? std::endian::little : std::endian::big;
}

bool is_all_ascii(std::string_view bytes) {
  std::uint64_t seen = 0;
  std::size_t at = 0;
  for (std::uint64_t word = 0; at + sizeof word <= bytes.size(); at += sizeof word) {
    std::memcpy(&word, bytes.data() + at, sizeof word);
    seen |= word;
  }
  for (; at < bytes.size(); ++at)
    seen |= static_cast<unsigned char>(bytes[at]);
  return (seen & 0x8080808080808080) == 0;
}

/// The length of the UTF-8 character with which the bytes start; 0 if they start with none.
std::size_t utf8_length(std::string_view bytes) {
  const auto byte = [&](std::size_t at) {
    return at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : 0;
  };
  const int lead = byte(0);
  if (lead < 0xC2 || lead > 0xF4)
    return lead < 0x80 ? 1 : 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  for (std::size_t at = 1; at < length; ++at) {
    if ((byte(at) & 0xC0) != 0x80)
      return 0;
  }
  const bool is_overlong = (lead == 0xE0 && byte(1) < 0xA0) || (lead == 0xF0 && byte(1) < 0x90);
  const bool is_no_character = (lead == 0xED && byte(1) >= 0xA0) || (lead == 0xF4 && byte(1) >= 0x90);
  return is_overlong || is_no_character ? 0 : length;
}

std::string_view windows_character(char byte) {
  static const auto characters = [] {
    std::array<std::string, 256> all;
    for (std::size_t code = 0; code < all.size(); ++code) {
      const int letter = decode_single_byte("WINDOWS-1252", static_cast<char>(code)).value_or(0xFFFD);
      all[code] = from_utf16(std::u16string(1, static_cast<char16_t>(letter)));
    }
    return all;
  }();
  return characters[static_cast<unsigned char>(byte)];
}

}  // namespace

struct LineReader::Utf16Decoder {
  std::endian order;
  /// Between chunks, the first half of a surrogate pair that one of them cut.
  std::u16string units = {};

  std::string decode(std::string_view bytes) {
    const std::size_t high = order == std::endian::little ? 1 : 0;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2)
      units += static_cast<char16_t>(static_cast<unsigned char>(bytes[at + high]) << 8 |
                                     static_cast<unsigned char>(bytes[at + 1 - high]));
    const std::size_t whole = units.size() - (!units.empty() && (units.back() & 0xFC00) == 0xD800 ? 1 : 0);
    std::string text = from_utf16(std::u16string_view(units).substr(0, whole));
    units.erase(0, whole);
    return text;
  }
};

LineReader::LineReader(const std::filesystem::path& path) : path_(path) {
  require_input(path);
  in_.open(path, std::ios::binary);
  std::string start(256, '\0');
  in_.read(start.data(), static_cast<std::streamsize>(start.size()));
  start.resize(static_cast<std::size_t>(in_.gcount()));
  if (start.starts_with("\xD0\xCF\x11\xE0"))
    throw Error(ErrorKind::Parse, path,
                "this is an old or password-protected Excel file. Save it as CSV or as a plain .xlsx.");
  if (const auto order = utf16_order(start))
    utf16_ = std::make_unique<Utf16Decoder>(Utf16Decoder{*order});
  in_.clear();
  in_.seekg(0);
}

LineReader::~LineReader() = default;

void LineReader::check_length(std::size_t bytes) const {
  if (bytes > limits::kLineBytes)
    throw Error(ErrorKind::Parse, path_,
                concat("line ", line_, " is longer than the limit of ", limits::kLineBytes >> 20,
                       " MB. Check that this is the right file."));
}

bool LineReader::fill() {
  chunk_.resize(kChunkBytes);
  in_.read(chunk_.data(), static_cast<std::streamsize>(chunk_.size()));
  if (in_.bad())
    throw Error(ErrorKind::Unreadable, path_, "reading failed. Check the disk or copy the file again.");
  chunk_.resize(static_cast<std::size_t>(in_.gcount()));
  if (utf16_)
    chunk_ = utf16_->decode(chunk_);
  if (chunk_.find('\0') != std::string::npos)
    throw Error(ErrorKind::Parse, path_,
                "this is not a text file. Check that it is the right one, and save it as CSV or TSV.");
  position_ = 0;
  next_feed_ = chunk_.find('\n');
  next_return_ = chunk_.find('\r');
  return !chunk_.empty();
}

std::size_t LineReader::find_line_end() {
  if (next_feed_ < position_)
    next_feed_ = chunk_.find('\n', position_);
  if (next_return_ < position_)
    next_return_ = chunk_.find('\r', position_);
  return std::min(next_feed_, next_return_);
}

std::string_view LineReader::as_utf8(std::string_view bytes) {
  // Files that were joined end to end have a byte-order mark or an end-of-file mark in the middle.
  while (bytes.starts_with("\uFEFF") || bytes.starts_with('\x1A'))
    bytes.remove_prefix(bytes.front() == '\x1A' ? 1 : 3);
  if (utf16_ || is_all_ascii(bytes))
    return bytes;
  // Character by character, so that one stray byte does not change the names beside it.
  recoded_.clear();
  while (!bytes.empty()) {
    const std::size_t length = utf8_length(bytes);
    recoded_ += length > 0 ? bytes.substr(0, length) : windows_character(bytes.front());
    was_recoded_ = was_recoded_ || length == 0;
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
    check_length(recoded_.size());
  }
  return recoded_;
}

std::optional<std::string_view> LineReader::next() {
  ++line_;
  joined_.clear();
  while (position_ < chunk_.size() || fill()) {
    if (std::exchange(after_return_, false) && chunk_[position_] == '\n') {
      ++position_;
      continue;
    }
    const std::size_t end = std::min(find_line_end(), chunk_.size());
    const std::string_view piece = std::string_view(chunk_).substr(position_, end - position_);
    check_length(joined_.size() + piece.size());
    position_ = end + 1;
    if (end == chunk_.size()) {
      joined_ += piece;
      continue;
    }
    after_return_ = chunk_[end] == '\r';
    return as_utf8(joined_.empty() ? piece : std::string_view(joined_ += piece));
  }
  if (joined_.empty())
    return std::nullopt;
  return as_utf8(joined_);
}

}  // namespace multipfa::io
