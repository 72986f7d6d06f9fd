#include "pixel_columns.h"

#include <algorithm>

#include "multipfa/io/exact_number.h"
#include "multipfa/io/text.h"

namespace multipfa::matrix {
namespace {

constexpr std::string_view kAxisLetters = "xyz";

/// Of "x3_y12"; empty for any other text.
std::vector<long long> position_in(std::string_view text) {
  std::vector<long long> position;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('_'), text.size());
    const bool fits = position.size() < kAxisLetters.size() && text.front() == kAxisLetters[position.size()];
    const auto value = fits ? io::parse_exactly<long long>(text.substr(1, end - 1)) : std::nullopt;
    if (!value)
      return {};
    position.push_back(*value);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return position;
}

}  // namespace

PixelColumns::PixelColumns(const FeatureMatrix& matrix) {
  const auto is_ours = [](const std::string& name) {
    return io::folded(name) == "file" ||
           (name.size() == 1 && kAxisLetters.find(io::folded(name)) != std::string::npos);
  };
  if (!matrix.pixels_as_units || std::ranges::any_of(matrix.covariate_names, is_ours))
    return;
  for (const labels::Group& row : matrix.rows) {
    const std::string_view name = row.unit;
    const std::size_t colon = name.rfind(':');
    places_.push_back({name.substr(0, colon), position_in(name.substr(colon + 1))});
    if (colon == std::string::npos || places_.back().position.size() < 2) {
      axes_ = 0;
      return;
    }
    axes_ = std::max(axes_, places_.back().position.size());
  }
}

void PixelColumns::write_headings(io::TsvWriter& writer) const {
  if (axes_ > 0)
    writer.text("file");
  for (std::size_t axis = 0; axis < axes_; ++axis)
    writer.text(kAxisLetters.substr(axis, 1));
}

void PixelColumns::write_cells(io::TsvWriter& writer, std::size_t row) const {
  if (axes_ > 0)
    writer.text(places_[row].file);
  for (std::size_t axis = 0; axis < axes_; ++axis)
    writer.integer(axis < places_[row].position.size() ? places_[row].position[axis] : 1);
}

}  // namespace multipfa::matrix
