#include <tiffio.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <memory>

#include "class_image.h"
#include "multipfa/io/limits.h"

namespace multipfa::slide {
namespace {

class TiffDecoder {
 public:
  explicit TiffDecoder(std::filesystem::path path) : path_(std::move(path)) {
    const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(TIFFOpenOptionsAlloc(),
                                                                               TIFFOpenOptionsFree);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), io::limits::kDecompressedBytes);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keep_cause, &cause_);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), keep_cause, nullptr);
    tiff_.reset(TIFFOpenExt(path_.c_str(), "rm", options.get()));
    require(tiff_ != nullptr);
    channels_ = field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
    bits_ = field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
    is_float_ = field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP;
  }

  ClassImage read() {
    const auto width = field<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
    const auto height = field<std::uint32_t>(TIFFTAG_IMAGELENGTH);
    ClassImageBuilder image(path_, width, height);
    require_plain_layout();
    // A line is a flat tile.
    const bool tiled = TIFFIsTiled(tiff_.get()) != 0;
    const std::uint32_t across = tiled ? field<std::uint32_t>(TIFFTAG_TILEWIDTH) : width;
    const std::uint32_t down = tiled ? field<std::uint32_t>(TIFFTAG_TILELENGTH) : 1;
    const std::uint64_t line_bytes = (std::uint64_t{across} * channels_ * bits_ + 7) / 8;
    const std::uint64_t size = tiled ? TIFFTileSize64(tiff_.get()) : TIFFScanlineSize64(tiff_.get());
    require(size > 0 && size <= io::limits::kDecompressedBytes && size == line_bytes * down);
    std::vector<std::uint8_t> bytes(size);
    for (std::uint64_t top = 0; top < height; top += down) {
      for (std::uint64_t left = 0; left < width; left += across) {
        const auto y = static_cast<std::uint32_t>(top);
        require(tiled ? TIFFReadTile(tiff_.get(), bytes.data(), static_cast<std::uint32_t>(left), y, 0, 0) > 0
                      : TIFFReadScanline(tiff_.get(), bytes.data(), y) > 0);
        for (std::uint64_t row = 0; row < down && top + row < height; ++row) {
          for (std::uint64_t column = 0; column < across && left + column < width; ++column)
            image.set(left + column, top + row, samples(&bytes[row * line_bytes], column));
        }
      }
    }
    return image.finish();
  }

 private:
  static int keep_cause(TIFF* /*tiff*/, void* cause, const char* /*module*/, const char* format,
                        va_list values) {
    std::array<char, 200> text = {};
    if (cause != nullptr && std::vsnprintf(text.data(), text.size(), format, values) > 0)
      *static_cast<std::string*>(cause) = text.data();
    return 1;
  }

  void require(bool sound) const {
    if (!sound)
      refuse_damaged_image(path_, cause_);
  }

  template <typename Value>
  Value field(std::uint32_t tag) const {
    Value value = 0;
    TIFFGetFieldDefaulted(tiff_.get(), tag, &value);
    return value;
  }

  void require_plain_layout() const {
    const auto kind = field<std::uint16_t>(TIFFTAG_PHOTOMETRIC);
    const bool is_grey = kind != PHOTOMETRIC_RGB && kind <= PHOTOMETRIC_PALETTE && channels_ <= 2 &&
                         (is_float_ ? bits_ == 32 : bits_ <= 32 && std::has_single_bit(bits_));
    const bool is_colour = kind == PHOTOMETRIC_RGB && (channels_ == 3 || channels_ == 4) && bits_ == 8;
    if (!(is_grey || is_colour) || channels_ == 0 ||
        field<std::uint16_t>(TIFFTAG_ORIENTATION) != ORIENTATION_TOPLEFT ||
        (channels_ > 1 && field<std::uint16_t>(TIFFTAG_PLANARCONFIG) != PLANARCONFIG_CONTIG))
      throw io::Error(io::ErrorKind::Incompatible, path_,
                      "this kind of TIFF is not read. Save the mask as PNG, or as a TIFF with one channel.");
    // Further pages are fine as the levels of a pyramid, but not as further classes.
    const auto width = field<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
    if (TIFFLastDirectory(tiff_.get()) != 0)
      return;
    require(TIFFReadDirectory(tiff_.get()) != 0);
    if (field<std::uint32_t>(TIFFTAG_IMAGEWIDTH) == width)
      throw io::Error(io::ErrorKind::Incompatible, path_,
                      "it has several pages or channels. Save one image with a value for each class.");
    require(TIFFSetDirectory(tiff_.get(), 0) != 0);
  }

  std::span<const std::uint32_t> samples(const std::uint8_t* line, std::uint64_t column) {
    for (std::size_t channel = 0; channel < channels_; ++channel) {
      const std::uint64_t bit = (column * channels_ + channel) * bits_;
      std::uint32_t value = 0;
      if (bits_ < 8)
        value = line[bit / 8] >> (8 - bits_ - bit % 8) & ((1U << bits_) - 1);
      else
        std::memcpy(&value, &line[bit / 8], bits_ / 8);
      if (const auto real = std::bit_cast<float>(value); is_float_) {
        if (!(real >= 0 && real < 1e9F && real == std::round(real)))
          throw io::Error(io::ErrorKind::Incompatible, path_,
                          "a mask needs whole numbers from 0, one for each class.");
        value = static_cast<std::uint32_t>(real);
      }
      samples_.at(channel) = value;
    }
    return {samples_.data(), channels_};
  }

  std::filesystem::path path_;
  std::string cause_ = "its sizes do not agree";
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
  std::uint16_t channels_ = 0;
  std::uint16_t bits_ = 0;
  bool is_float_ = false;
  std::array<std::uint32_t, 4> samples_ = {};
};

}  // namespace

ClassImage read_tiff(const std::filesystem::path& path) {
  return TiffDecoder(path).read();
}

}  // namespace multipfa::slide
