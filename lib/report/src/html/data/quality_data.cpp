#include <algorithm>
#include <cmath>

#include "data.h"
#include "html/packing.h"
#include "multipfa/io/quantile.h"
#include "spectrum_counts.h"

namespace multipfa::report::html {
namespace {

/// The 5th, 25th, 50th, 75th and 95th percentile.
std::vector<double> box_of(std::vector<float>& values) {
  std::vector<double> box = {0.05, 0.25, 0.5, 0.75, 0.95};
  for (double& share : box)
    share = values.empty() ? 0 : io::quantile_of(values, share);
  return box;
}

std::string mass_error_data(const Run& run, const features::PixelSource& pixels,
                            const std::vector<int>& class_of_group) {
  std::vector<float> numbers;
  for (const features::PeakError& error : features::mass_errors_of_classes(pixels, *run.spectra))
    numbers.insert(numbers.end(), {error.mz, error.before_ppm, error.after_ppm,
                                   static_cast<float>(class_of_group[error.group])});
  return packed(numbers);
}

}  // namespace

Json quality_data(const Run& run, const features::PixelSource& pixels) {
  const features::SpectraSource& source = *run.spectra;
  std::vector<int> class_of_group;
  class_of_group.reserve(source.assignment.groups.size());
  for (const labels::Group& group : source.assignment.groups)
    class_of_group.push_back(class_index(run.analysis, group.class_name));
  std::vector<std::vector<float>> tic(run.analysis.design.class_names.size());
  std::vector<std::size_t> dropped(tic.size());
  for (std::size_t f = 0; f < source.files.size(); ++f) {
    for (std::size_t s = 0; s < source.files[f].tic.size(); ++s) {
      const std::int32_t group = source.assignment.group_of[f][s];
      if (group == labels::Assignment::kNoGroup || class_of_group[group] < 0)
        continue;
      if (std::isnan(source.files[f].tic[s]))
        ++dropped[class_of_group[group]];
      else
        tic[class_of_group[group]].push_back(source.files[f].tic[s]);
    }
  }
  Json classes = Json::array();
  for (std::size_t c = 0; c < tic.size(); ++c)
    classes.push_back({{"used", tic[c].size()}, {"dropped", dropped[c]}, {"box", box_of(tic[c])}});
  const SpectrumCounts counts = count_spectra(source);
  return {{"fileCount", source.files.size()},
          {"classes", classes},
          {"leftOut",
           {{"no label", counts.unlabelled}, {"excluded", counts.excluded}, {"unusable", counts.unusable}}},
          {"massErrors", mass_error_data(run, pixels, class_of_group)}};
}

}  // namespace multipfa::report::html
