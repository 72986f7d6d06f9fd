#include "xml_pattern.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace multipfa::spectra {
namespace {

/// Whether a byte of a quoted value stands for itself, in every encoding that extends ASCII.
bool is_plain_in_value(char byte) {
  return byte >= ' ' && byte <= '~' && byte != '"' && byte != '&' && byte != '<';
}

}  // namespace

void XmlPattern::begin_recording() {
  *this = {};
  recording_ = true;
}

void XmlPattern::record_start(std::string_view name, const char** attributes) {
  recording_ = recording_ && !name.empty();
  if (!recording_)
    return;
  ++depth_;
  Event& event = events_.emplace_back(Event{std::string(name), {}});
  for (; *attributes != nullptr; attributes += 2) {
    event.attribute_names.emplace_back(attributes[0]);
    recorded_values_.emplace_back(attributes[1]);
  }
}

void XmlPattern::record_end() {
  recording_ = recording_ && --depth_ >= 0;
  if (recording_)
    events_.emplace_back();
}

void XmlPattern::record_text(std::string_view text) {
  recording_ = recording_ && text.find_first_not_of(" \t\r\n") == std::string_view::npos;
}

void XmlPattern::end_recording(std::string_view source) {
  if (!std::exchange(recording_, false) || depth_ != 0)
    return;
  std::vector<std::string> fixed;
  std::size_t start = 0;
  std::size_t next = 0;
  for (const std::string& value : recorded_values_) {
    const std::size_t quote = source.find('"', next);
    if (quote == std::string_view::npos || !source.substr(quote + 1).starts_with(value + '"'))
      return;
    fixed.emplace_back(source.substr(start, quote + 1 - start));
    start = quote + 1 + value.size();
    next = start + 1;
  }
  fixed.emplace_back(source.substr(start));
  // With no comment, instruction or single quote, each double quote is sure to delimit a value.
  for (const std::string& text : fixed) {
    if (text.find_first_of("'!?&") != std::string::npos)
      return;
  }
  fixed_ = std::move(fixed);
  line_breaks_ = std::ranges::count(source, '\n');
}

std::size_t XmlPattern::replay(std::span<char> bytes, XmlHandler& handler) {
  if (fixed_.empty())
    return 0;
  char* at = bytes.data();
  const char* const end = at + bytes.size();
  values_.clear();
  for (const std::string& text : fixed_) {
    if (&text != &fixed_.front()) {
      char* const value = at;
      while (at != end && is_plain_in_value(*at))
        ++at;
      values_.emplace_back(value, at);
    }
    if (static_cast<std::size_t>(end - at) < text.size() || std::memcmp(at, text.data(), text.size()) != 0)
      return 0;
    at += text.size();
  }
  auto value = values_.begin();
  for (const Event& event : events_) {
    if (event.name.empty()) {
      handler.end();
      continue;
    }
    attributes_.clear();
    for (const std::string& name : event.attribute_names) {
      // The closing quote becomes the end of the string.
      *(value->data() + value->size()) = '\0';
      attributes_.push_back(name.c_str());
      attributes_.push_back((value++)->data());
    }
    attributes_.push_back(nullptr);
    handler.start(event.name, XmlAttributes(attributes_.data()));
  }
  return static_cast<std::size_t>(at - bytes.data());
}

}  // namespace multipfa::spectra
