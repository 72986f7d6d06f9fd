#pragma once

#include <map>
#include <string>
#include <vector>

#include "multipfa/io/xml_reader.h"

namespace multipfa::io {

/// Learns from a workbook's styles which numbers stand for dates or for ids.
class NumberStyles : public XmlHandler {
 public:
  void start(const XmlElement& element) override;
  void end(std::string_view name) override;
  /// A date as `2024-03-01`, or an id as the sheet shows it, such as 007 or P07. Empty for a plain number.
  std::string text_of(double number, std::size_t style, bool from_1904) const;

 private:
  struct Format {
    bool is_date = false;
    /// The letters of an id, with a null character for each digit.
    std::string id = {};
  };

  /// By their number.
  std::map<int, Format> own_formats_;
  std::vector<int> format_of_style_;
  bool in_cell_styles_ = false;
};

/// Undoes the way in which a workbook writes control characters, as `_x000D_`.
std::string without_escapes(std::string_view text);

}  // namespace multipfa::io
