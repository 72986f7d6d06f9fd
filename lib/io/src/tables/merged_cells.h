#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "multipfa/io/xml_reader.h"

namespace multipfa::io {

/// The limits of Excel.
inline constexpr std::size_t kSheetColumns = 16'384;
inline constexpr std::size_t kSheetRows = 1'048'576;

/// From 1, as 28 for AB7; 0 where there are no letters.
std::size_t column_of_reference(std::string_view reference);

/// A sheet stores the value of merged cells once, in their top left corner. This gives it to the others. It
/// first reads the sheet's XML for the ranges, and then sees the rows in their order.
class MergedCells : public XmlHandler {
 public:
  explicit MergedCells(std::filesystem::path path) : path_(std::move(path)) {}

  void start(const XmlElement& element) override;
  /// Goes to before the first row. Values always spread down their first column, and if `across` to the
  /// right.
  void rewind(bool across);
  /// The views last until the next call.
  void fill(std::size_t row, std::vector<std::string_view>& cells);
  /// Whether a range from above spreads into a row that the sheet does not store.
  bool reaches(std::size_t row) const;

 private:
  /// Rows count from 1 and columns from 0, and the ends belong to it.
  struct Range {
    std::size_t top = 0;
    std::size_t bottom = 0;
    std::size_t left = 0;
    std::size_t right = 0;
  };
  struct OpenRange {
    Range range;
    std::string text;
  };

  std::filesystem::path path_;
  std::vector<Range> ranges_;
  std::size_t next_ = 0;
  std::vector<OpenRange> open_;
  bool across_ = false;
  /// The most cells with a value that a row has had so far.
  std::size_t widest_ = 0;
  std::size_t spread_bytes_ = 0;
};

}  // namespace multipfa::io
