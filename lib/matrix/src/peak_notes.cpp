#include "peak_notes.h"

#include <algorithm>
#include <cmath>

#include "heading.h"
#include "multipfa/io/exact_number.h"

namespace multipfa::matrix {
namespace {

/// The window nearest to an m/z, if that lies inside it.
template <typename Windows>
auto window_at(Windows& windows, double mz) {
  auto next = std::ranges::lower_bound(windows, mz, {}, &Window::mz);
  if (next != windows.begin() && (next == windows.end() || mz - std::prev(next)->mz < next->mz - mz))
    --next;
  return next != windows.end() && (mz == next->mz || (next->low <= mz && mz <= next->high)) ? next
                                                                                            : windows.end();
}

std::string_view take_until(std::string_view& text, char end) {
  const std::string_view part = text.substr(0, text.find(end));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return part;
}

}  // namespace

std::string peak_notes(const std::vector<Window>& windows) {
  std::string notes;
  for (auto window = windows.begin(); window != windows.end(); ++window) {
    // The heading of a window without bounds has its name.
    if (std::isnan(window->peak) && (window->name.empty() || std::isnan(window->low)))
      continue;
    const double rounded = std::round(10 * window->mz) / 10;
    notes += (notes.empty() ? "" : "|") +
             window_heading({window_at(windows, rounded) == window ? rounded : window->mz}) + '>';
    if (!std::isnan(window->peak))
      notes += window_heading({window->peak});
    if (!window->name.empty())
      notes += '>';
    for (const char letter : window->name)
      notes.append(letter == '|' ? 2 : 1, letter);
  }
  return notes;
}

bool apply_peak_notes(std::string_view notes, std::vector<Window>& windows) {
  while (!notes.empty()) {
    std::string whole(take_until(notes, '|'));
    // A bar in a name is doubled.
    while (notes.starts_with('|')) {
      notes.remove_prefix(1);
      (whole += '|') += take_until(notes, '|');
    }
    std::string_view note = whole;
    const auto mz = io::parse_exactly<double>(take_until(note, '>'));
    const std::string_view measured = take_until(note, '>');
    const auto peak = measured.empty() ? Window().peak : io::parse_exactly<double>(measured);
    if (!mz || !peak || std::isinf(*peak))
      return false;
    if (const auto window = window_at(windows, *mz); window != windows.end()) {
      window->peak = *peak;
      window->name = note;
    }
  }
  return true;
}

}  // namespace multipfa::matrix
