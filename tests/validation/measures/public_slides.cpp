#include "public_slides.h"

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <nlohmann/json.hpp>
// It needs FILE and size_t before it.
#include <jpeglib.h>

#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"
#include "multipfa/slide/cores.h"
#include "segmented.h"
#include "tool_run.h"

namespace multipfa::validation {
namespace {

std::vector<std::filesystem::path> files_ending_in(const std::filesystem::path& folder, const char* ending) {
  std::vector<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() == ending)
      paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  return paths;
}

std::vector<std::filesystem::path> unpack_slides(const std::filesystem::path& archive,
                                                 const Scratch& scratch) {
  if (std::system(io::concat("tar -xf ", archive, " -C ", scratch / "").c_str()) != 0)
    throw std::runtime_error(archive.string() + " could not be unpacked.");
  return files_ending_in(scratch / "", ".imzML");
}

/// The darkest of each pixel's colours. The scans are JPEG, although their names end in .png.
slide::Raster<double> read_scan(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  const std::vector<unsigned char> bytes(std::istreambuf_iterator<char>(file), {});
  jpeg_error_mgr errors{};
  jpeg_decompress_struct image{};
  image.err = jpeg_std_error(&errors);
  jpeg_create_decompress(&image);
  jpeg_mem_src(&image, bytes.data(), bytes.size());
  jpeg_read_header(&image, TRUE);
  image.out_color_space = JCS_RGB;
  jpeg_start_decompress(&image);
  slide::Raster<double> greys({0, 0, image.output_width, image.output_height});
  std::vector<unsigned char> line(3UL * image.output_width);
  for (auto grey = greys.cells.begin(); grey != greys.cells.end();) {
    unsigned char* start = line.data();
    jpeg_read_scanlines(&image, &start, 1);
    for (std::size_t i = 0; i < line.size(); i += 3)
      *grey++ = std::min({line[i], line[i + 1], line[i + 2]});
  }
  jpeg_destroy_decompress(&image);
  return greys;
}

slide::Mask tissue_of_scan(const std::filesystem::path& path, std::int64_t side, double darker) {
  slide::Raster<double> greys = read_scan(path);
  slide::Raster<double> sums({0, 0, greys.frame.width / side, greys.frame.height / side});
  for (std::size_t cell = 0; cell < greys.cells.size(); ++cell) {
    if (const auto [x, y, z] = greys.frame.pixel(cell); sums.frame.holds(x / side, y / side))
      sums.cells[sums.frame.cell(x / side, y / side)] += greys.cells[cell];
  }
  const double limit = (io::median_of(greys.cells) - darker) * static_cast<double>(side * side);
  slide::Mask tissue(sums.frame);
  std::ranges::transform(sums.cells, tissue.cells.begin(), [&](double sum) { return sum < limit; });
  return tissue;
}

/// For each marked core, its pixels of tissue in each region.
std::vector<std::map<std::int32_t, double>> regions_of_marks(const std::filesystem::path& scan, int side,
                                                             double darker) {
  const slide::Mask tissue = tissue_of_scan(scan, side, darker);
  const slide::Cores cores = slide::find_cores(tissue, false);
  std::vector<std::array<double, 3>> marks;
  for (const nlohmann::json& mark :
       nlohmann::json::parse(std::ifstream(std::filesystem::path(scan).replace_extension(".json"))))
    marks.push_back({mark.at("x"), mark.at("y"), mark.at("radius")});
  std::vector<std::map<std::int32_t, double>> regions(marks.size());
  for (std::size_t cell = 0; cell < tissue.cells.size(); ++cell) {
    if (tissue.cells[cell] == 0)
      continue;
    const spectra::Pixel pixel = tissue.frame.pixel(cell);
    const auto distance = [&](const std::array<double, 3>& mark) {
      return std::pow((pixel.x + 0.5) * side - mark[0], 2) + std::pow((pixel.y + 0.5) * side - mark[1], 2);
    };
    if (const auto nearest = std::ranges::min_element(marks, {}, distance);
        distance(*nearest) < std::pow(nearest->back(), 2))
      ++regions[nearest - marks.begin()][cores.of_pixel.cells[cell]];
  }
  return regions;
}

}  // namespace

BladderFigures measure_bladder(const std::filesystem::path& data) {
  const Scratch scratch;
  const Segmented found = segment_files(unpack_slides(data / "studies/bladder/imzml.tar.xz", scratch), {});
  const slide::Segmentation& chosen = found.segments.offered[found.segments.chosen];
  Agreement counts =
      agreement_of(read_pixel_labels(data / "studies/bladder/segments.tsv", "class"), found, chosen);
  // The authors' computed segments, model-labelled against the stain.
  const auto wall = [&](int segment) { return counts[{"ssc5", segment}]; };
  const auto urothelium = [&](int segment) { return counts[{"ssc6", segment}]; };
  const auto background = [&](int segment) { return counts[{"ssc3", segment}] + counts[{"ssc4", segment}]; };
  BladderFigures figures{0, 0, chosen.segments.size(), 1};
  for (int segment = 1; segment <= std::ssize(chosen.segments); ++segment) {
    const double both = wall(segment) + urothelium(segment);
    figures.tissue_kept += both;
    figures.background_kept += background(segment);
    if (both > 0)
      figures.purity = std::min(figures.purity, std::max(wall(segment), urothelium(segment)) / both);
  }
  figures.tissue_kept /= figures.tissue_kept + wall(0) + urothelium(0);
  figures.background_kept /= figures.background_kept + background(0);
  return figures;
}

double share_of_tissue(const std::filesystem::path& data, const std::string& study) {
  const Scratch scratch;
  io::Log log;
  double tissue = 0;
  double pixels = 0;
  for (const auto& file :
       spectra::open_cohort(unpack_slides(data / "studies" / study / "imzml.tar.xz", scratch), {}, log)) {
    tissue += static_cast<double>(std::ranges::count(slide::find_tissue(*file, {}, log).on_tissue.cells, 1));
    pixels += static_cast<double>(file->index().size);
  }
  return tissue / pixels;
}

RegionFigures measure_regions(const std::filesystem::path& data, const std::string& name, std::size_t count) {
  const Scratch scratch;
  const Segmented found =
      segment_files(unpack_slides(data / "simulated" / (name + ".tar.xz"), scratch), {count});
  return {adjusted_rand_index(agreement_of(read_pixel_labels(scratch / (name + ".truth.tsv"), "region"),
                                           found, found.with_count(count))),
          found.cpu_seconds};
}

CoreFigures measure_scans(const std::filesystem::path& data, int side, double darker) {
  CoreFigures figures;
  for (const std::filesystem::path& scan : files_ending_in(data / "microarrays", ".png")) {
    const auto marks = regions_of_marks(scan, side, darker);
    std::vector<double> sizes(marks.size());
    std::map<std::int32_t, double> region_sizes;
    for (std::size_t mark = 0; mark < marks.size(); ++mark) {
      for (const auto& [region, count] : marks[mark]) {
        sizes[mark] += count;
        region_sizes[region] += count;
      }
    }
    std::vector<double> sorted = sizes;
    const double least = 0.15 * io::median_of(sorted);
    for (std::size_t mark = 0; mark < marks.size(); ++mark) {
      if (sizes[mark] < least)
        continue;
      ++figures.cores;
      figures.own_region += std::ranges::any_of(marks[mark], [&](const auto& part) {
        return part.first > 0 && part.second >= 0.9 * std::max(sizes[mark], region_sizes[part.first]);
      });
    }
  }
  figures.own_region /= static_cast<double>(figures.cores);
  return figures;
}

}  // namespace multipfa::validation
