#pragma once

#include <tiffio.h>

#include <cstdint>
#include <filesystem>
#include <vector>

namespace multipfa::test {

/// 32 by 32 pixels of 16 bits: 0 in the left half, 300 in the upper right and 7 in the lower right.
inline void write_example_tiff(const std::filesystem::path& path, bool tiled) {
  TIFF* tiff = TIFFOpen(path.c_str(), "w");
  for (const auto& [tag, value] : {std::pair{TIFFTAG_IMAGEWIDTH, 32},
                                   {TIFFTAG_IMAGELENGTH, 32},
                                   {TIFFTAG_BITSPERSAMPLE, 16},
                                   {TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK},
                                   {TIFFTAG_COMPRESSION, COMPRESSION_LZW}})
    TIFFSetField(tiff, tag, value);
  if (tiled) {
    TIFFSetField(tiff, TIFFTAG_TILEWIDTH, 16);
    TIFFSetField(tiff, TIFFTAG_TILELENGTH, 16);
  }
  for (std::uint32_t y = 0; y < 32; y += tiled ? 16 : 1) {
    std::vector<std::uint16_t> values(512, y < 16 ? 300 : 7);
    std::fill_n(values.begin(), tiled ? 256 : 16, 0);
    if (tiled) {
      TIFFWriteTile(tiff, values.data(), 0, y, 0, 0);
      TIFFWriteTile(tiff, &values[256], 16, y, 0, 0);
    } else {
      TIFFWriteScanline(tiff, values.data(), y);
    }
  }
  TIFFClose(tiff);
}

}  // namespace multipfa::test
