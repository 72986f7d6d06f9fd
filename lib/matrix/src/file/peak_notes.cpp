#include "peak_notes.h"

#include <algorithm>
#include <cmath>

#include "heading.h"
#include "multipfa/io/exact_number.h"
#include "multipfa/io/wording.h"

namespace multipfa::matrix {
namespace {

/// As few digits as name the same window.
std::string short_mz(const std::vector<Window>& windows, double mz) {
  for (const double steps : {10, 1000}) {
    if (const double rounded = std::round(steps * mz) / steps;
        feature_at(windows, rounded) == feature_at(windows, mz))
      return window_heading({rounded});
  }
  return window_heading({mz});
}

std::string_view take_until(std::string_view& text, char end) {
  const std::string_view part = text.substr(0, text.find(end));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return part;
}

bool add_link(std::string_view note, std::vector<Link>& links) {
  const auto mz = io::parse_exactly<double>(take_until(note, '<'));
  const auto parent = io::parse_exactly<double>(take_until(note, '<'));
  const auto kind = link_kind(note);
  if (mz && parent && kind)
    links.push_back({*mz, *parent, *kind});
  return mz && parent && kind;
}

}  // namespace

std::string peak_notes(const std::vector<Window>& windows, const std::vector<Link>& links) {
  std::string notes;
  for (auto window = windows.begin(); window != windows.end(); ++window) {
    // The heading of a window without bounds has its name.
    if (std::isnan(window->peak) && (window->name.empty() || std::isnan(window->low)))
      continue;
    const double rounded = std::round(10 * window->mz) / 10;
    notes += (notes.empty() ? "" : "|") +
             window_heading(
                 {feature_at(windows, rounded) == feature_at(windows, window->mz) ? rounded : window->mz}) +
             '>';
    if (!std::isnan(window->peak))
      notes += window_heading({window->peak});
    if (!window->name.empty())
      notes += '>';
    for (const char letter : window->name)
      notes.append(letter == '|' ? 2 : 1, letter);
  }
  for (const Link& link : links)
    notes += io::concat(notes.empty() ? "" : "|", short_mz(windows, link.mz), '<',
                        short_mz(windows, link.parent_mz), '<', link_name(link.kind));
  return notes;
}

bool apply_peak_notes(std::string_view notes, std::vector<Window>& windows, std::vector<Link>& links) {
  while (!notes.empty()) {
    std::string whole(take_until(notes, '|'));
    // A bar in a name is doubled.
    while (notes.starts_with('|')) {
      notes.remove_prefix(1);
      (whole += '|') += take_until(notes, '|');
    }
    std::string_view note = whole;
    if (note.find('>') == std::string_view::npos && note.find('<') != std::string_view::npos) {
      if (!add_link(note, links))
        return false;
      continue;
    }
    const auto mz = io::parse_exactly<double>(take_until(note, '>'));
    const std::string_view measured = take_until(note, '>');
    const auto peak = measured.empty() ? Window().peak : io::parse_exactly<double>(measured);
    if (!mz || !peak || std::isinf(*peak))
      return false;
    if (const auto feature = feature_at(windows, *mz)) {
      windows[*feature].peak = *peak;
      windows[*feature].name = note;
    }
  }
  return true;
}

}  // namespace multipfa::matrix
