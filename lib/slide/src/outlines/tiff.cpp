#include <tiffio.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <memory>

#include "class_image.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/wording.h"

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
    format_ = field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
  }

  StoredImage read() {
    const auto width = field<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
    const auto height = field<std::uint32_t>(TIFFTAG_IMAGELENGTH);
    if (const std::string kind = unread_kind(); !kind.empty())
      throw io::Error(io::ErrorKind::Incompatible, path_,
                      "this TIFF " + kind +
                          ", which is not read. Save the mask as PNG, or as a TIFF with one "
                          "channel and with LZW or no compression.");
    StoredImage image(path_, width, height);
    require_one_page();
    image.palette = palette();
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
    return image;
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

  /// What keeps the image from being read; else empty.
  std::string unread_kind() const {
    // Aperio's and other scanners' own numbers for it.
    constexpr std::array<std::uint16_t, 4> kJpeg2000 = {COMPRESSION_JP2000, 33003, 33004, 33005};
    const auto compression = field<std::uint16_t>(TIFFTAG_COMPRESSION);
    const auto colours = field<std::uint16_t>(TIFFTAG_PHOTOMETRIC);
    if (std::ranges::count(kJpeg2000, compression) > 0)
      return "is compressed as JPEG 2000";
    if (const TIFFCodec* codec = TIFFFindCODEC(compression); TIFFIsCODECConfigured(compression) == 0)
      return "has the compression " + (codec != nullptr ? codec->name : io::concat("number ", compression));
    if (colours == PHOTOMETRIC_YCBCR)
      return "stores its colours as YCbCr, in the way of JPEG";
    if (colours > PHOTOMETRIC_PALETTE)
      return colours == PHOTOMETRIC_SEPARATED ? "has CMYK colours"
                                              : "has colours that are neither grey nor RGB";
    const bool is_colour = colours == PHOTOMETRIC_RGB;
    if (channels_ < (is_colour ? 3 : 1) || channels_ > (is_colour ? 4 : 2))
      return "has " + io::counted(channels_, "channel");
    if (format_ > SAMPLEFORMAT_VOID)
      return "holds complex numbers";
    if (format_ == SAMPLEFORMAT_IEEEFP && bits_ < 32)
      return io::concat("has ", bits_, "-bit floating-point values");
    if (is_colour ? bits_ != 8 : bits_ > 64 || !std::has_single_bit(bits_))
      return io::concat("has ", bits_, is_colour ? "-bit colours" : "-bit values");
    if (field<std::uint16_t>(TIFFTAG_ORIENTATION) != ORIENTATION_TOPLEFT)
      return "is marked as turned or mirrored";
    if (channels_ > 1 && field<std::uint16_t>(TIFFTAG_PLANARCONFIG) != PLANARCONFIG_CONTIG)
      return "stores each channel as a plane of its own";
    return {};
  }

  std::vector<PixelValue> palette() const {
    std::uint16_t* red = nullptr;
    std::uint16_t* green = nullptr;
    std::uint16_t* blue = nullptr;
    if (field<std::uint16_t>(TIFFTAG_PHOTOMETRIC) != PHOTOMETRIC_PALETTE || bits_ > 16 ||
        TIFFGetField(tiff_.get(), TIFFTAG_COLORMAP, &red, &green, &blue) == 0)
      return {};
    std::vector<PixelValue> colours(std::size_t{1} << bits_);
    // The entries should have 16 bits, but some programs write 8.
    int shift = 0;
    for (std::size_t index = 0; index < colours.size(); ++index)
      shift = std::max({red[index], green[index], blue[index]}) > 255 ? 8 : shift;
    const auto byte = [&](std::uint32_t entry) { return entry >> shift; };
    for (std::size_t index = 0; index < colours.size(); ++index)
      colours[index] = pixel_value(std::array{byte(red[index]), byte(green[index]), byte(blue[index])});
    return colours;
  }

  void require_one_page() const {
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
      std::uint64_t value = 0;
      if (bits_ < 8)
        value = line[bit / 8] >> (8 - bits_ - bit % 8) & ((1U << bits_) - 1);
      else
        std::memcpy(&value, &line[bit / 8], bits_ / 8);
      const bool is_negative = format_ == SAMPLEFORMAT_INT && value >> (bits_ - 1) != 0;
      const double number = format_ != SAMPLEFORMAT_IEEEFP ? static_cast<double>(value)
                            : bits_ == 64                  ? std::bit_cast<double>(value)
                                          : std::bit_cast<float>(static_cast<std::uint32_t>(value));
      if (is_negative || !(number >= 0 && number <= UINT32_MAX && number == std::round(number)))
        throw io::Error(io::ErrorKind::Incompatible, path_,
                        io::concat("a mask needs whole numbers from 0, one for each class, and this ", bits_,
                                   "-bit TIFF has others."));
      samples_.at(channel) = static_cast<std::uint32_t>(number);
    }
    return {samples_.data(), channels_};
  }

  std::filesystem::path path_;
  std::string cause_ = "its sizes do not agree";
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
  std::uint16_t channels_ = 0;
  std::uint16_t bits_ = 0;
  std::uint16_t format_ = 0;
  std::array<std::uint32_t, 4> samples_ = {};
};

}  // namespace

StoredImage read_tiff(const std::filesystem::path& path) {
  return TiffDecoder(path).read();
}

}  // namespace multipfa::slide
