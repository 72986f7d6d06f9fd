#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "markup/document.h"

namespace multipfa::spectra {

/// The spectra of an imzML mostly differ only in their ids and numbers. A pattern is the text of one with
/// holes for these. A text that matches it is as sound as that one, and needs no XML parser.
class SpectrumPattern {
 public:
  /// Parses the text of one spectrum.
  using Parse = std::function<SpectrumEntry(std::string_view)>;

  /// `text` must be sound XML of one spectrum. What each hole means is learnt from `parse`, which gets the
  /// text with a mark in each. Gives nothing for a text with a comment, CDATA or an instruction.
  static std::optional<SpectrumPattern> learn(std::string_view text, const Parse& parse);

  /// If `text` starts with a match, fills `entry` and returns the match's length. Else 0.
  std::size_t match(std::string_view text, SpectrumEntry& entry) const;

 private:
  enum class Meaning : std::uint8_t { None, Id, Section, Count };
  struct Hole {
    std::string text_before;
    bool is_number = false;
    Meaning meaning = Meaning::None;
    /// Of a Count: whose terms it belongs to, as a position in `terms_in`, and which of them it is.
    std::size_t owner = 0;
    Whole Terms::*count = nullptr;
  };

  void cut_holes(std::string_view text);
  void find_meanings();

  std::vector<Hole> holes_;
  std::string text_after_;
  SpectrumEntry marked_;
};

}  // namespace multipfa::spectra
