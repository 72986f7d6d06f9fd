#include "markup/spectrum_pattern.h"

#include <algorithm>
#include <array>

namespace multipfa::spectra {
namespace {

/// The mark of the first hole. No offset, length or position in a group of terms is that large.
constexpr std::int64_t kFirstMark = 8'765'432'100'000'000;

using ByteSet = std::array<bool, 256>;

constexpr ByteSet set_of(std::string_view bytes) {
  ByteSet set{};
  for (const char byte : bytes)
    set[static_cast<unsigned char>(byte)] = true;
  return set;
}

// Within an attribute's value these stand for themselves, in every encoding that Expat reads byte by byte.
constexpr ByteSet kNumberBytes = set_of("0123456789+-.eE");
constexpr ByteSet kIdBytes =
    set_of("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz +-.,:;=_/()");

/// The longest start of `text` that may fill a hole.
std::string_view filling(std::string_view text, bool is_number) {
  const ByteSet& allowed = is_number ? kNumberBytes : kIdBytes;
  std::size_t length = 0;
  while (length < text.size() && allowed[static_cast<unsigned char>(text[length])])
    ++length;
  return text.substr(0, length);
}

/// Whether `before`, which ends in the opening quote of a value, names one of these attributes.
bool is_attribute(std::string_view before, std::initializer_list<std::string_view> names) {
  before.remove_suffix(1);
  before.remove_prefix(before.find_last_of(" \t\r\n") + 1);
  return std::ranges::find(names, before) != names.end();
}

std::array<Terms*, 3> terms_in(SpectrumEntry& entry) {
  return {&entry.terms, &entry.mz.terms, &entry.intensity.terms};
}

}  // namespace

std::optional<SpectrumPattern> SpectrumPattern::learn(std::string_view text, const Parse& parse) {
  if (text.find("<!") != std::string_view::npos || text.find("<?") != std::string_view::npos)
    return std::nullopt;
  SpectrumPattern pattern;
  pattern.cut_holes(text);
  std::string marked;
  std::int64_t mark = kFirstMark;
  for (const Hole& hole : pattern.holes_)
    marked.append(hole.text_before).append(std::to_string(mark++));
  pattern.marked_ = parse(marked + pattern.text_after_);
  pattern.find_meanings();
  return pattern;
}

void SpectrumPattern::cut_holes(std::string_view text) {
  std::size_t fixed_from = 0;
  bool in_tag = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    in_tag = byte == '<' || (in_tag && byte != '>');
    if (!in_tag || (byte != '"' && byte != '\''))
      continue;
    const std::size_t start = at + 1;
    at = text.find(byte, start);
    const std::string_view before = text.substr(fixed_from, start - fixed_from);
    // Any other attribute, such as an accession, may change what the rest means.
    const bool is_number =
        is_attribute(before, {"value=", "index=", "defaultArrayLength=", "arrayLength=", "encodedLength="});
    if ((is_number || is_attribute(before, {"id=", "spotID="})) && at > start &&
        filling(text.substr(start), is_number).size() == at - start) {
      holes_.push_back({std::string(before), is_number});
      fixed_from = at;
    }
  }
  text_after_ = text.substr(fixed_from);
}

void SpectrumPattern::find_meanings() {
  const std::array owners = terms_in(marked_);
  std::int64_t mark = kFirstMark;
  for (Hole& hole : holes_) {
    if (marked_.id == std::to_string(mark))
      hole.meaning = Meaning::Id;
    if (marked_.terms.section == static_cast<double>(mark))
      hole.meaning = Meaning::Section;
    for (std::size_t owner = 0; owner < owners.size(); ++owner) {
      for (const auto count : kTermCounts) {
        if ((owners[owner]->*count).value == mark)
          hole = {hole.text_before, hole.is_number, Meaning::Count, owner, count};
      }
    }
    ++mark;
  }
  // An imzML states its lengths in terms. These attributes are of no use there, and are not followed.
  marked_.mz.declared_length = marked_.intensity.declared_length = {};
}

std::size_t SpectrumPattern::match(std::string_view text, SpectrumEntry& entry) const {
  entry = marked_;
  const std::array owners = terms_in(entry);
  std::string_view rest = text;
  for (const Hole& hole : holes_) {
    if (!rest.starts_with(hole.text_before))
      return 0;
    rest.remove_prefix(hole.text_before.size());
    const std::string_view value = filling(rest, hole.is_number);
    if (value.empty())
      return 0;
    rest.remove_prefix(value.size());
    if (hole.meaning == Meaning::Count)
      owners[hole.owner]->*hole.count = parse_whole(value);
    else if (hole.meaning == Meaning::Id)
      entry.id = value;
    else if (hole.meaning == Meaning::Section)
      entry.terms.section = parse_section(value);
    // The parser would fall back on an earlier term.
    if (hole.meaning == Meaning::Section && !entry.terms.section)
      return 0;
  }
  return rest.starts_with(text_after_) ? text.size() - rest.size() + text_after_.size() : 0;
}

}  // namespace multipfa::spectra
