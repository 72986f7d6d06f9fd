#pragma once

#include <string>
#include <string_view>

namespace multipfa::spectra {

/// The text of an `acqu` file, with lines such as `##$DELAY= 19648`.
class FlexParameters {
 public:
  explicit FlexParameters(const std::string& text) : text_('\n' + text) {}

  /// Without its angle brackets, between which it may take several lines. Empty where it is absent.
  std::string_view text(std::string_view name) const;
  /// Throws where there is none.
  double number(std::string_view name) const;
  /// Whether it is a number other than 0.
  bool is_set(std::string_view name) const;

 private:
  std::string text_;
};

}  // namespace multipfa::spectra
