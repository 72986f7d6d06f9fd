#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "xml_stream.h"

namespace multipfa::spectra {

/// The spectra of an imzML mostly differ only in the values of their attributes. A pattern is one of them as
/// Expat parsed it. Others that are the same byte for byte, but for plain values, can then skip the parser,
/// which takes most of the time of reading small spectra.
class XmlPattern {
 public:
  /// Forgets the pattern, and starts to record what Expat reports.
  void begin_recording();
  void record_start(std::string_view name, const char** attributes);
  void record_end();
  void record_text(std::string_view text);
  /// `source` is all that Expat was given since the recording began. Unless it is whole elements in plain
  /// ASCII with no text, nothing will match.
  void end_recording(std::string_view source);

  /// If `bytes` start with the pattern, hands its events to `handler` and returns their length, else 0.
  /// A match is overwritten.
  std::size_t replay(std::span<char> bytes, XmlHandler& handler);

  std::size_t line_breaks() const { return line_breaks_; }

 private:
  struct Event {
    /// Empty for the end of an element.
    std::string name;
    std::vector<std::string> attribute_names;
  };

  bool recording_ = false;
  int depth_ = 0;
  std::vector<Event> events_;
  std::vector<std::string> recorded_values_;
  /// The text before, between and after the values, with the quotes.
  std::vector<std::string> fixed_;
  std::size_t line_breaks_ = 0;
  std::vector<std::span<char>> values_;
  std::vector<const char*> attributes_;
};

}  // namespace multipfa::spectra
