#include <algorithm>
#include <map>

#include "html/packing.h"
#include "ion_data.h"

namespace multipfa::report::html {
namespace {

/// More names cannot be read on one map.
constexpr std::size_t kMostUnitsNamed = 1000;

Json map_data(const Run& run, const ImagedFile& imaged) {
  const labels::Assignment& assignment = run.spectra->assignment;
  const spectra::FileIndex& index = run.spectra->cohort[imaged.file]->index();
  std::vector<std::uint8_t> classes;
  // From 1, in the order of their coming.
  std::vector<std::uint32_t> units;
  std::map<std::string, std::uint32_t> unit_numbers;
  for (const std::size_t s : imaged.grid.spectra) {
    const std::int32_t group = assignment.group_of[imaged.file][s];
    const int found = group == labels::Assignment::kNoGroup
                          ? -1
                          : class_index(run.analysis, assignment.groups[group].class_name);
    classes.push_back(found < 0 ? kNoValue : static_cast<std::uint8_t>(found));
    units.push_back(
        found < 0
            ? 0
            : unit_numbers.try_emplace(assignment.groups[group].unit, unit_numbers.size() + 1).first->second);
  }
  if (unit_numbers.size() > kMostUnitsNamed)
    unit_numbers.clear();
  const bool layered =
      std::ranges::any_of(index.pixels, [&](const auto& pixel) { return pixel.z != imaged.z; });
  return {{"name", layered ? index.name + ", z = " + std::to_string(imaged.z) : index.name},
          {"x", packed(imaged.grid.x)},
          {"y", packed(imaged.grid.y)},
          {"classes", packed(classes)},
          {"units", packed(units)},
          {"unitNumbers", unit_numbers},
          {"micrometres", index.pixel_width},
          {"narrowed", imaged.grid.narrowed}};
}

}  // namespace

Json image_data(const Run& run, const features::PixelSource& pixels, const Selection& selection) {
  const ImagedFiles imaged = choose_imaged_pixels(pixels, run.spectra->assignment);
  if (imaged.files.empty())
    return nullptr;
  Json data = ion_data(run, pixels, imaged, selection);
  for (const ImagedFile& file : imaged.files)
    data["maps"].push_back(map_data(run, file));
  data["step"] = imaged.step;
  return data;
}

}  // namespace multipfa::report::html
