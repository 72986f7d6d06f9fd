#include <algorithm>
#include <cmath>
#include <map>

#include "data.h"
#include "imaged_files.h"
#include "multipfa/io/quantile.h"
#include "multipfa/pixels/images.h"
#include "packing.h"

namespace multipfa::report::html {
namespace {

constexpr std::size_t kImageBytesInAll = 2'400'000;
constexpr std::size_t kMostImagedFeatures = 300;
constexpr std::size_t kMostUnitsNamed = 1000;
/// In images and label maps; images.js reads the same values.
constexpr std::uint8_t kBrightest = 254;
constexpr std::uint8_t kNoValue = 255;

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
          {"narrowed", imaged.grid.narrowed}};
}

/// The scale ends at the 99th percentile of the values above 0, so that a hot pixel does not darken the rest.
Json ion_image(const std::vector<float>& values) {
  std::vector<float> positive;
  std::ranges::copy_if(values, std::back_inserter(positive),
                       [](float value) { return value > 0 && std::isfinite(value); });
  const auto top = static_cast<float>(positive.empty() ? 1 : io::quantile_of(positive, 0.99));
  std::vector<std::uint8_t> levels;
  levels.reserve(values.size());
  for (const float value : values)
    levels.push_back(std::isnan(value) ? kNoValue
                                       : static_cast<std::uint8_t>(
                                             std::lround(std::clamp(value / top, 0.0F, 1.0F) * kBrightest)));
  return {{"top", top}, {"levels", packed(levels)}};
}

/// Features by rows of the table: what was tested for each, as a weighed sum.
Eigen::SparseMatrix<double> weights_of_rows(const Run& run, const std::vector<std::size_t>& rows) {
  Eigen::SparseMatrix<double> chosen(static_cast<Eigen::Index>(run.analysis.tested_count()),
                                     std::ssize(rows));
  for (Eigen::Index i = 0; i < chosen.cols(); ++i)
    chosen.insert(static_cast<Eigen::Index>(run.analysis.tested_as(rows[i]).value_or(0)), i) = 1;
  return run.analysis.molecules ? run.analysis.makeup.weights * chosen : chosen;
}

}  // namespace

Json image_data(const Run& run, const features::PixelSource& pixels, const Selection& selection) {
  const ImagedFiles imaged = choose_imaged_pixels(pixels, run.spectra->assignment);
  const std::vector<features::PixelPlace> places = imaged.places();
  if (places.empty())
    return nullptr;
  const std::vector<std::size_t> rows =
      selection.leading(std::min(kMostImagedFeatures, kImageBytesInAll / places.size()));
  const auto images = pixels::ion_images(pixels, places, weights_of_rows(run, rows));
  Json maps = Json::array();
  for (const ImagedFile& file : imaged.files)
    maps.push_back(map_data(run, file));
  Json ions = Json::object();
  for (std::size_t i = 0; i < rows.size(); ++i)
    ions[std::to_string(rows[i])] = ion_image(images[i]);
  return {{"maps", maps}, {"ions", ions}, {"step", imaged.step}};
}

}  // namespace multipfa::report::html
