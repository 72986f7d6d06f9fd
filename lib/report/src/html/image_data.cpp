#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "data.h"
#include "multipfa/io/quantile.h"
#include "packing.h"
#include "pixel_grid.h"

namespace multipfa::report::html {
namespace {

constexpr std::size_t kFilesImaged = 12;
/// Images need a second look at the spectra, which has to stay short beside the first.
constexpr std::size_t kPointsReread = 50'000'000;
constexpr std::size_t kFewestPixelsDrawn = 3000;
constexpr std::size_t kMostPixelsDrawn = 50'000;
constexpr std::size_t kImageBytesInAll = 2'400'000;
constexpr std::size_t kMostImagedFeatures = 300;
constexpr std::size_t kMostUnitsNamed = 1000;
/// In images and label maps; images.js reads the same values.
constexpr std::uint8_t kBrightest = 254;
constexpr std::uint8_t kNoValue = 255;

struct ImagedFile {
  std::size_t file = 0;
  /// The layer of its first labelled pixel.
  std::int32_t z = 1;
  PixelGrid grid;
};

/// The imaging files with labels, by the classes that they hold.
std::map<std::set<std::string>, std::vector<ImagedFile>> imaging_files(
    const features::SpectraSource& source) {
  std::map<std::set<std::string>, std::vector<ImagedFile>> files;
  for (std::size_t f = 0; f < source.cohort.size(); ++f) {
    const auto& pixels = source.cohort[f]->index().pixels;
    std::set<std::string> classes;
    std::int32_t z = 1;
    for (std::size_t s = 0; s < pixels.size(); ++s) {
      if (const auto group = source.assignment.group_of[f][s]; group != labels::Assignment::kNoGroup) {
        z = classes.empty() ? pixels[s].z : z;
        classes.insert(source.assignment.groups[group].class_name);
      }
    }
    if (!classes.empty())
      files[classes].push_back({f, z, {}});
  }
  return files;
}

/// The classes take turns, so that each is seen.
std::vector<ImagedFile> choose_imaged_files(const features::SpectraSource& source) {
  const auto by_classes = imaging_files(source);
  std::vector<ImagedFile> chosen;
  for (std::size_t turn = 0; turn < kFilesImaged; ++turn) {
    for (const auto& [classes, files] : by_classes) {
      if (turn < files.size() && chosen.size() < kFilesImaged)
        chosen.push_back(files[turn]);
    }
  }
  std::ranges::sort(chosen, {}, &ImagedFile::file);
  return chosen;
}

std::size_t pixel_budget(const features::SpectraSource& source, const std::vector<ImagedFile>& files) {
  std::size_t length = 1;
  for (const ImagedFile& imaged : files) {
    const spectra::SpectrumFile& file = *source.cohort[imaged.file];
    length = std::max(length, file.reader()->read(file.index().size / 2).mz.size());
  }
  return std::clamp(kPointsReread / length, kFewestPixelsDrawn, kMostPixelsDrawn);
}

std::size_t count_drawn(const std::vector<ImagedFile>& files) {
  std::size_t count = 0;
  for (const ImagedFile& imaged : files)
    count += imaged.grid.spectra.size();
  return count;
}

/// Fills the grids with the finest step that keeps to the budget, and returns that step.
std::int64_t sample_within_budget(const features::SpectraSource& source, std::vector<ImagedFile>& files) {
  const std::size_t budget = pixel_budget(source, files);
  for (std::int64_t step = 1;; step += 1 + step / 8) {
    for (ImagedFile& imaged : files)
      imaged.grid = sample_pixels(source.cohort[imaged.file]->index().pixels, imaged.z, step);
    if (count_drawn(files) <= budget)
      return step;
  }
}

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

}  // namespace

Json image_data(const Run& run, const Selection& selection) {
  const features::SpectraSource& source = *run.spectra;
  std::vector<ImagedFile> files = choose_imaged_files(source);
  if (files.empty())
    return nullptr;
  const std::int64_t step = sample_within_budget(source, files);
  std::vector<std::size_t> features =
      selection.leading(std::min(kMostImagedFeatures, kImageBytesInAll / count_drawn(files)));
  std::ranges::sort(features);

  std::vector<std::size_t> parts;
  std::vector<std::size_t> image_of_part;
  for (std::size_t i = 0; i < features.size(); ++i) {
    std::ranges::copy(features_of_row(run.analysis, features[i]), std::back_inserter(parts));
    image_of_part.resize(parts.size(), i);
  }
  Json maps = Json::array();
  std::vector values(features.size(), std::vector<float>(count_drawn(files)));
  std::size_t start = 0;
  for (const ImagedFile& imaged : files) {
    maps.push_back(map_data(run, imaged));
    const auto in_file = features::spectrum_values(source, imaged.file, imaged.grid.spectra, parts);
    for (std::size_t part = 0; part < parts.size(); ++part) {
      float* const sums = &values[image_of_part[part]][start];
      std::transform(in_file[part].begin(), in_file[part].end(), sums, sums, std::plus());
    }
    start += imaged.grid.spectra.size();
  }
  Json ions = Json::object();
  for (std::size_t i = 0; i < features.size(); ++i)
    ions[std::to_string(features[i])] = ion_image(values[i]);
  return {{"maps", maps}, {"ions", ions}, {"step", step}};
}

}  // namespace multipfa::report::html
