#include <png.h>

#include <array>
#include <cstdio>
#include <memory>

#include "class_image.h"

namespace multipfa::slide {
namespace {

class PngDecoder {
 public:
  explicit PngDecoder(std::filesystem::path path)
      : path_(std::move(path)),
        file_(std::fopen(path_.c_str(), "rb"), std::fclose),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail, [](png_structp, png_const_charp) {})),
        info_(png_create_info_struct(png_)) {}
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;
  ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }

  StoredImage read() {
    if (!file_ || info_ == nullptr)
      refuse_damaged_image(path_, "it cannot be opened");
    png_init_io(png_, file_.get());
    png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
    png_read_info(png_, info_);
    const std::int64_t width = png_get_image_width(png_, info_);
    const std::int64_t height = png_get_image_height(png_, info_);
    StoredImage image(path_, width, height);
    read_palette(image);
    png_set_packing(png_);
    if (png_get_channels(png_, info_) >= 3)
      png_set_strip_16(png_);
    png_read_update_info(png_, info_);
    std::vector<png_byte> line(png_get_rowbytes(png_, info_));
    // An interlaced image comes as seven coarser ones.
    const bool interlaced = png_get_interlace_type(png_, info_) != PNG_INTERLACE_NONE;
    for (int pass = 0; pass < (interlaced ? PNG_INTERLACE_ADAM7_PASSES : 1); ++pass) {
      const std::int64_t columns = interlaced ? PNG_PASS_COLS(width, pass) : width;
      const std::int64_t rows = interlaced ? PNG_PASS_ROWS(height, pass) : height;
      for (std::int64_t row = 0; columns > 0 && row < rows; ++row) {
        png_read_row(png_, line.data(), nullptr);
        for (std::int64_t column = 0; column < columns; ++column)
          image.set(interlaced ? PNG_COL_FROM_PASS_COL(column, pass) : column,
                    interlaced ? PNG_ROW_FROM_PASS_ROW(row, pass) : row, samples(line, column));
      }
    }
    png_read_end(png_, nullptr);
    return image;
  }

 private:
  static void fail(png_structp png, png_const_charp cause) {
    refuse_damaged_image(static_cast<PngDecoder*>(png_get_error_ptr(png))->path_, cause);
  }

  /// Without a palette, one grey level or colour may be marked as transparent.
  void read_palette(StoredImage& image) {
    png_bytep alphas = nullptr;
    int alpha_count = 0;
    png_color_16p key = nullptr;
    const bool has_key = png_get_tRNS(png_, info_, &alphas, &alpha_count, &key) != 0;
    png_colorp colours = nullptr;
    int colour_count = 0;
    if (png_get_color_type(png_, info_) == PNG_COLOR_TYPE_PALETTE) {
      png_get_PLTE(png_, info_, &colours, &colour_count);
    } else if (has_key && png_get_channels(png_, info_) == 1) {
      image.transparent = {key->gray};
    } else if (has_key) {
      const int shift = png_get_bit_depth(png_, info_) - 8;
      const auto byte = [&](std::uint32_t sample) { return sample >> shift; };
      image.transparent = {pixel_value(std::array{byte(key->red), byte(key->green), byte(key->blue)})};
    }
    for (int index = 0; index < colour_count; ++index) {
      const png_color& colour = colours[index];
      image.palette.push_back(
          pixel_value(std::array<std::uint32_t, 3>{colour.red, colour.green, colour.blue}));
      if (index < alpha_count && alphas[index] == 0)
        image.transparent.push_back(index);
    }
  }

  std::span<const std::uint32_t> samples(const std::vector<png_byte>& line, std::size_t column) {
    const std::size_t channels = png_get_channels(png_, info_);
    const bool wide = png_get_bit_depth(png_, info_) == 16;
    for (std::size_t channel = 0; channel < channels; ++channel) {
      const std::size_t at = column * channels + channel;
      samples_.at(channel) = wide ? line[2 * at] << 8 | line[2 * at + 1] : line[at];
    }
    return {samples_.data(), channels};
  }

  std::filesystem::path path_;
  std::unique_ptr<FILE, int (*)(FILE*)> file_;
  png_structp png_;
  png_infop info_;
  std::array<std::uint32_t, 4> samples_ = {};
};

}  // namespace

StoredImage read_png(const std::filesystem::path& path) {
  return PngDecoder(path).read();
}

std::string png_of(const Mask& levels) {
  std::array<png_byte, std::size_t{2}* 256> greys = {};
  for (std::size_t level = 1; level < 256; ++level) {
    greys.at(2 * level) = static_cast<png_byte>(level);
    greys.at(2 * level + 1) = 255;
  }
  png_image image = {};
  image.version = PNG_IMAGE_VERSION;
  image.width = static_cast<png_uint_32>(levels.frame.width);
  image.height = static_cast<png_uint_32>(levels.frame.height);
  image.format = PNG_FORMAT_GA | PNG_FORMAT_FLAG_COLORMAP;
  image.flags = PNG_IMAGE_FLAG_FAST;
  image.colormap_entries = 256;
  std::string bytes(2 * levels.cells.size() + levels.frame.height + 4096, '\0');
  png_alloc_size_t size = bytes.size();
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, levels.cells.data(), 0, greys.data()) == 0)
    throw io::Error(io::ErrorKind::CannotWrite, std::string("the slide cannot be drawn: ") + image.message);
  bytes.resize(size);
  return bytes;
}

}  // namespace multipfa::slide
