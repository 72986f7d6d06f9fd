#include <algorithm>
#include <cmath>

#include "data.h"
#include "packing.h"

namespace multipfa::report::html {
namespace {

constexpr std::size_t kFilesDrawn = 300;

/// The 5th, 25th, 50th, 75th and 95th percentile.
std::vector<double> box_of(std::vector<float>& values) {
  std::ranges::sort(values);
  std::vector<double> box;
  for (const double share : {0.05, 0.25, 0.5, 0.75, 0.95}) {
    const double place = share * static_cast<double>(values.size() - 1);
    const double below = std::floor(place);
    box.push_back(std::lerp(double{values[static_cast<std::size_t>(below)]},
                            double{values[static_cast<std::size_t>(std::ceil(place))]}, place - below));
  }
  return box;
}

using TicByClass = std::vector<std::vector<float>>;

Json boxes_of(TicByClass& tic, const std::string& file) {
  Json boxes = Json::array();
  for (std::size_t c = 0; c < tic.size(); ++c) {
    if (!tic[c].empty())
      boxes.push_back({{"file", file}, {"class", c}, {"count", tic[c].size()}, {"box", box_of(tic[c])}});
  }
  return boxes;
}

}  // namespace

Json quality_data(const Run& run) {
  const features::SpectraSource& source = *run.spectra;
  std::vector<int> class_of_group;
  class_of_group.reserve(source.assignment.groups.size());
  for (const labels::Group& group : source.assignment.groups)
    class_of_group.push_back(class_index(run.analysis, group.class_name));
  const std::vector<std::size_t> drawn = evenly_spread(source.files.size(), kFilesDrawn);

  TicByClass overall(run.analysis.design.class_names.size());
  Json by_file = Json::array();
  Json shifts = Json::array();
  for (std::size_t f = 0; f < source.files.size(); ++f) {
    const features::FileQuality& file = source.files[f];
    TicByClass in_file(overall.size());
    for (std::size_t s = 0; s < file.tic.size(); ++s) {
      const std::int32_t group = source.assignment.group_of[f][s];
      if (std::isnan(file.tic[s]) || group == labels::Assignment::kNoGroup || class_of_group[group] < 0)
        continue;
      in_file[class_of_group[group]].push_back(file.tic[s]);
      overall[class_of_group[group]].push_back(file.tic[s]);
    }
    if (!std::ranges::binary_search(drawn, f))
      continue;
    const std::string& name = source.cohort[f]->index().name;
    const Json boxes = boxes_of(in_file, name);
    by_file.insert(by_file.end(), boxes.begin(), boxes.end());
    std::vector<float> curve;
    for (const std::size_t i : evenly_spread(file.mass_shift.mz.size(), 100)) {
      curve.push_back(static_cast<float>(file.mass_shift.mz[i]));
      curve.push_back(static_cast<float>(file.mass_shift.shift[i]));
    }
    if (!curve.empty())
      shifts.push_back({{"file", name},
                        {"class", boxes.size() == 1 ? boxes[0]["class"] : Json(-1)},
                        {"curve", packed(curve)}});
  }
  return {{"fileCount", source.files.size()},
          {"filesDrawn", drawn.size()},
          {"ticByClass", boxes_of(overall, "")},
          {"ticByFile", by_file},
          {"shifts", shifts}};
}

}  // namespace multipfa::report::html
