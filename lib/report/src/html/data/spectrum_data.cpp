#include <algorithm>

#include "data.h"
#include "html/packing.h"

namespace multipfa::report::html {

namespace {

/// Median ratios are taken between units, so the spectra lack them: each has the same total.
double unit_level_factor(const Run& run, int class_index) {
  if (run.matrix.normalization != "median_ratio")
    return 1;
  const std::vector<int>& classes = run.analysis.design.classes;
  const Eigen::ArrayXd totals = run.matrix.values.rowwise().sum();
  return (Eigen::ArrayXi::Map(classes.data(), totals.size()) == class_index).select(totals, 0).sum() /
         static_cast<double>(run.analysis.units_per_class[class_index]) / totals.mean();
}

}  // namespace

Json spectrum_data(const Run& run, const features::PixelSource& pixels) {
  // About 2 MB of the page.
  constexpr std::size_t kPointsInAll = 400'000;
  const auto& classes = run.analysis.design.class_names;
  const features::SpectraSource& source = *run.spectra;
  std::optional<labels::Assignment> gathered;
  if (!run.analysis.gathered_classes.empty()) {
    for (labels::Group& group : gathered.emplace(source.assignment).groups) {
      const int index = class_index(run.analysis, group.class_name);
      group.class_name = index < 0 ? "" : classes[index];
    }
  }
  features::ClassSpectra spectra = features::mean_spectra_of_classes(
      pixels,
      {source.cohort, gathered ? *gathered : source.assignment, source.plan, source.options, source.files},
      kPointsInAll / (classes.size() + 1));
  if (spectra.mz.size() < 2)
    return nullptr;
  Json intensities(classes.size(), Json(""));
  for (std::size_t i = 0; i < spectra.classes.size(); ++i) {
    const int index = class_index(run.analysis, spectra.classes[i]);
    if (index < 0)
      continue;
    const auto factor = static_cast<float>(unit_level_factor(run, index));
    for (float& value : spectra.intensity[i])
      value *= factor;
    intensities[index] = packed(spectra.intensity[i]);
  }
  return {{"mz", packed(std::vector<float>(spectra.mz.begin(), spectra.mz.end()))},
          {"intensities", intensities}};
}

}  // namespace multipfa::report::html
