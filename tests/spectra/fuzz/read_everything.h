#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "multipfa/io/error.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::spectra {

/// Aborts if a spectrum breaks what Spectrum promises. Refusing the file is fine.
inline void read_everything(const std::filesystem::path& path, bool lenient) {
  ReadOptions options;
  options.ignore_uuid = true;
  options.skip_damaged = options.verify_checksum = lenient;
  io::Log log;
  try {
    const Cohort cohort = open_cohort({path}, options, log);
    const auto reader = cohort[0]->reader();
    for (std::size_t i = 0; i < cohort[0]->index().size; ++i) {
      const Spectrum spectrum = reader->read(i);
      const auto sound = [&](auto values) {
        return values.size() == spectrum.mz.size() &&
               std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
      };
      if (!sound(spectrum.mz) || !std::visit(sound, spectrum.intensity) ||
          !std::ranges::is_sorted(spectrum.mz))
        std::abort();
    }
  } catch (const io::Error&) {
  }
}

}  // namespace multipfa::spectra
