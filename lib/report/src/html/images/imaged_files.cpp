#include "imaged_files.h"

#include <algorithm>
#include <map>
#include <set>

#include "multipfa/report/html.h"

namespace multipfa::report::html {
namespace {

/// With more, each is too small to see in the mosaic.
constexpr std::size_t kFilesImaged = 500;
/// At this many, the page has room for some forty images pixel by pixel.
constexpr std::size_t kMostPixelsDrawn = 200'000;

/// The imaging files with labels, by the classes that they hold.
std::map<std::set<std::string>, std::vector<ImagedFile>> imaging_files(const spectra::Cohort& cohort,
                                                                       const labels::Assignment& assignment) {
  std::map<std::set<std::string>, std::vector<ImagedFile>> files;
  for (std::size_t f = 0; f < cohort.size(); ++f) {
    const auto& pixels = cohort[f]->index().pixels;
    std::set<std::string> classes;
    std::int32_t z = 1;
    for (std::size_t s = 0; s < pixels.size(); ++s) {
      if (const auto group = assignment.group_of[f][s]; group != labels::Assignment::kNoGroup) {
        z = classes.empty() ? pixels[s].z : z;
        classes.insert(assignment.groups[group].class_name);
      }
    }
    if (!classes.empty())
      files[classes].push_back({f, z, {}});
  }
  return files;
}

/// The classes take turns, so that each is seen.
std::vector<ImagedFile> choose_imaged_files(const spectra::Cohort& cohort,
                                            const labels::Assignment& assignment) {
  const auto by_classes = imaging_files(cohort, assignment);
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

}  // namespace

std::vector<features::PixelPlace> ImagedFiles::places() const {
  std::vector<features::PixelPlace> all;
  for (const ImagedFile& imaged : files) {
    for (const std::size_t spectrum : imaged.grid.spectra)
      all.push_back({imaged.file, spectrum});
  }
  return all;
}

ImagedFiles choose_imaged_pixels(const features::PixelSource& source, const labels::Assignment& assignment) {
  const spectra::Cohort& cohort = source.cohort();
  ImagedFiles chosen{choose_imaged_files(cohort, assignment)};
  for (;; chosen.step += 1 + chosen.step / 8) {
    std::size_t drawn = 0;
    for (ImagedFile& imaged : chosen.files) {
      imaged.grid = sample_pixels(cohort[imaged.file]->index().pixels, imaged.z, chosen.step);
      drawn += imaged.grid.spectra.size();
    }
    if (drawn <= kMostPixelsDrawn)
      return chosen;
  }
}

}  // namespace multipfa::report::html

namespace multipfa::report {

std::vector<features::PixelPlace> imaged_pixels(const features::PixelSource& pixels,
                                                const labels::Assignment& assignment) {
  return html::choose_imaged_pixels(pixels, assignment).places();
}

}  // namespace multipfa::report
