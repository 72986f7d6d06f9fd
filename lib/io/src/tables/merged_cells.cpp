#include "merged_cells.h"

#include <algorithm>

#include "multipfa/io/error.h"
#include "multipfa/io/exact_number.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/wording.h"

namespace multipfa::io {
namespace {

std::size_t row_of_reference(std::string_view reference) {
  reference.remove_prefix(std::min(reference.find_first_of("0123456789"), reference.size()));
  return parse_exactly<std::size_t>(reference).value_or(0);
}

}  // namespace

std::size_t column_of_reference(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter >= 'A' && letter <= 'Z')
      column = 26 * column + static_cast<std::size_t>(letter - 'A' + 1);
  }
  return column;
}

void MergedCells::start(const XmlElement& element) {
  const std::string_view both = element.name == "mergeCell" ? element.attribute("ref") : "";
  const std::size_t colon = both.find(':');
  if (colon == std::string_view::npos)
    return;
  const std::string_view first = both.substr(0, colon);
  const std::string_view last = both.substr(colon + 1);
  const Range range{row_of_reference(first), row_of_reference(last), column_of_reference(first) - 1,
                    column_of_reference(last) - 1};
  if (range.top == 0 || range.top > range.bottom || range.bottom > kSheetRows || range.left > range.right ||
      range.right >= kSheetColumns)
    throw Error(ErrorKind::Corrupt, path_,
                "some merged cells lie outside the sheet. Save the workbook again.");
  ranges_.push_back(range);
}

void MergedCells::rewind(bool across) {
  if (!std::ranges::is_sorted(ranges_, {}, &Range::top))
    std::ranges::stable_sort(ranges_, {}, &Range::top);
  across_ = across;
  open_.clear();
  next_ = widest_ = spread_bytes_ = 0;
}

bool MergedCells::reaches(std::size_t row) const {
  return across_ &&
         std::ranges::any_of(open_, [&](const OpenRange& open) { return open.range.bottom >= row; });
}

void MergedCells::fill(std::size_t row, std::vector<std::string_view>& cells) {
  if (ranges_.empty())
    return;
  const std::size_t filled = cells.size() - std::ranges::count(cells, "");
  std::erase_if(open_, [&](const OpenRange& open) { return open.range.bottom < row; });
  for (; next_ < ranges_.size() && ranges_[next_].top <= row; ++next_) {
    Range range = ranges_[next_];
    const std::string_view text = range.top == row && range.left < cells.size() ? cells[range.left] : "";
    // Titles and notes stand alone in their row, and span the table or have several words.
    const bool is_title = filled == 1 && range.right > range.left &&
                          (range.right - range.left + 1 >= widest_ || std::ranges::count(text, ' ') > 1);
    range.right = across_ ? range.right : range.left;
    if (!text.empty() && !is_title)
      open_.push_back({range, std::string(text)});
  }
  widest_ = std::max(widest_, filled);
  // In a list, such a row only makes the one above it taller.
  const bool adds_nothing = filled == 0 && !across_;
  for (const auto& [range, text] : open_) {
    spread_bytes_ += range.right + (range.right - range.left + 1) * text.size();
    if (spread_bytes_ > limits::kDecompressedBytes)
      throw Error(ErrorKind::Parse, path_,
                  concat("its merged cells hold more than the limit of ", limits::kDecompressedBytes >> 20,
                         " MB. Unmerge them."));
    if (adds_nothing)
      continue;
    cells.resize(std::max(cells.size(), range.right + 1), "");
    std::fill_n(&cells[range.left], range.right - range.left + 1, text);
  }
}

}  // namespace multipfa::io
