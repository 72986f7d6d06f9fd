#pragma once

#include <sstream>

#include "markup/document.h"

namespace multipfa::spectra::example {

/// All that `read` finds in an imzML, then its error or the count of spectra, for comparing two ways to read.
template <typename Read>
std::string entries_as_text(const Read& read, const std::filesystem::path& path) {
  std::ostringstream text;
  try {
    const std::size_t count = read({path}, [&](const SpectrumEntry& entry) {
      text << entry.id << ' ' << entry.terms.section.value_or(-1) << entry.has_mobility
           << entry.has_other_array << entry.mz.found << entry.intensity.found;
      for (const Terms* terms : {&entry.terms, &entry.mz.terms, &entry.intensity.terms}) {
        text << ' ' << terms->present.to_ulong() << terms->unsupported << terms->unknown;
        for (const auto member : kTermCounts) {
          if (const Whole& whole = terms->*member; whole.given)
            text << ' ' << whole.value << whole.valid;
          text << ',';
        }
      }
      text << '\n';
    });
    text << count << " spectra";
  } catch (const io::Error& error) {
    text << static_cast<int>(error.kind()) << error.what();
  }
  return text.str();
}

}  // namespace multipfa::spectra::example
