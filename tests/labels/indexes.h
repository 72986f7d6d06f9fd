#pragma once

#include <string>
#include <vector>

#include "multipfa/spectra/file_index.h"

namespace multipfa::test {

/// An imzML whose pixels fill a rectangle from (1, 1), row by row.
inline spectra::FileIndex image_index(const std::filesystem::path& path, int width, int height = 1) {
  spectra::FileIndex index;
  index.path = path;
  index.name = path.filename().string();
  for (int y = 1; y <= height; ++y) {
    for (int x = 1; x <= width; ++x)
      index.pixels.push_back({x, y, 1});
  }
  index.size = index.pixels.size();
  return index;
}

inline spectra::FileIndex mzml_index(const std::filesystem::path& path,
                                     std::vector<std::string> ids = {"scan=1"}) {
  spectra::FileIndex index = image_index(path, 0);
  index.format = spectra::FileFormat::MzML;
  index.ids = std::move(ids);
  index.size = index.ids.size();
  return index;
}

}  // namespace multipfa::test
