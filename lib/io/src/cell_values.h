#pragma once

#include <string>
#include <vector>

#include "multipfa/io/xml_reader.h"

namespace multipfa::io {

/// Learns from a workbook's styles which numbers stand for dates.
class DateStyles : public XmlHandler {
 public:
  void start(const XmlElement& element) override;
  void end(std::string_view name) override;
  bool is_date(std::size_t style) const { return style < dates_.size() && dates_[style]; }

 private:
  std::vector<std::string> date_formats_;
  std::vector<bool> dates_;
  bool in_cell_styles_ = false;
};

/// `2024-03-01`, with the time where there is one. Empty for a number that is no date.
std::string date_text(double serial, bool from_1904);

/// Undoes the way in which a workbook writes control characters, as `_x000D_`.
std::string without_escapes(std::string_view text);

}  // namespace multipfa::io
