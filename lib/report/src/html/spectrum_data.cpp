#include <algorithm>

#include "data.h"
#include "packing.h"

namespace multipfa::report::html {

Json spectrum_data(const Run& run, const features::PixelSource& pixels) {
  constexpr std::size_t kPointsInAll = 400'000;
  const auto& classes = run.analysis.design.class_names;
  const features::ClassSpectra spectra =
      features::mean_spectra_of_classes(pixels, *run.spectra, kPointsInAll / (classes.size() + 1));
  if (spectra.mz.size() < 2)
    return nullptr;
  Json intensities(classes.size(), Json(""));
  for (std::size_t i = 0; i < spectra.classes.size(); ++i) {
    if (const int index = class_index(run.analysis, spectra.classes[i]); index >= 0)
      intensities[index] = packed(spectra.intensity[i]);
  }
  return {{"mz", packed(std::vector<float>(spectra.mz.begin(), spectra.mz.end()))},
          {"intensities", intensities}};
}

}  // namespace multipfa::report::html
