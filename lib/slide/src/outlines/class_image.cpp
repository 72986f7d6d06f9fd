#include "class_image.h"

#include <fstream>
#include <iomanip>

#include "multipfa/io/limits.h"
#include "multipfa/io/wording.h"

namespace multipfa::slide {
namespace {

/// A mask takes one byte for each pixel.
constexpr std::uint64_t kMostImagePixels = 200'000'000;
constexpr std::uint64_t kLongestImageSide = 200'000;
constexpr PixelValue kWhite = 255;

std::string signature_of(const std::filesystem::path& path) {
  std::string start(4, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start;
}

std::string hex_colour(PixelValue value) {
  return io::concat('#', std::hex, std::setw(6), std::setfill('0'),
                    value >= kIsColour ? value - kIsColour : value * 0x010101);
}

std::string value_text(PixelValue value) {
  return value < kIsColour ? std::to_string(value) : hex_colour(value);
}

/// Tells which values of an image are classes, and how each is spelt.
class MaskValues {
 public:
  MaskValues(const StoredImage& image, const std::map<std::string, std::string>& names)
      : image_(image), names_(names) {
    std::size_t named_indices = 0;
    std::size_t named_colours = 0;
    for (const PixelValue value : image.values) {
      has_colours_ = has_colours_ || (colour(value) >= kIsColour && !is_transparent(value));
      named_indices += names.count(std::to_string(value));
      named_colours +=
          names.count(value_text(colour(value))) > 0 || names.contains(hex_colour(colour(value)));
    }
    // Programs that write labels keep index 0 for the background. Pillow and others give it to any colour.
    const bool starts_with_background = is_transparent(0) || colour(0) == 0 || colour(0) == kWhite;
    by_index_ = !image.palette.empty() &&
                (named_indices != named_colours ? named_indices > named_colours : starts_with_background);
  }

  /// Empty for the background.
  std::string text(PixelValue value) const {
    const PixelValue shown = colour(value);
    if (is_transparent(value))
      return {};
    if (shown != 0 && (shown >= kIsColour || shown <= kWhite) && names_.contains(hex_colour(shown)))
      return hex_colour(shown);
    const bool has_index = !image_.palette.empty() && (by_index_ || has_colours_);
    if (has_index && names_.contains(std::to_string(value)))
      return std::to_string(value);
    const bool is_blank = has_colours_ && (shown == 0 || shown == kWhite);
    if (is_blank || (by_index_ ? value : shown) == 0)
      return {};
    return by_index_ ? std::to_string(value) : value_text(shown);
  }

  PixelValue colour(PixelValue value) const {
    return value < image_.palette.size() ? image_.palette[value] : value;
  }

 private:
  bool is_transparent(PixelValue value) const { return std::ranges::count(image_.transparent, value) > 0; }

  const StoredImage& image_;
  const std::map<std::string, std::string>& names_;
  bool has_colours_ = false;
  bool by_index_ = false;
};

}  // namespace

PixelValue pixel_value(std::span<const std::uint32_t> samples) {
  if (samples.size() >= 3 && (samples[0] != samples[1] || samples[0] != samples[2]))
    return kIsColour | samples[0] << 16 | samples[1] << 8 | samples[2];
  return samples[0];
}

StoredImage::StoredImage(std::filesystem::path path, std::uint64_t width, std::uint64_t height)
    : path_(std::move(path)) {
  if (width * height == 0)
    refuse_damaged_image(path_, "it has no pixels");
  if (width * height > kMostImagePixels || std::max(width, height) > kLongestImageSide)
    throw io::Error(io::ErrorKind::Incompatible, path_,
                    io::concat("the image is too large: ", width, " by ", height,
                               " pixels, where the limit is ", kMostImagePixels / 1'000'000,
                               " million. Export the mask at a lower resolution, and "
                               "scale the landmarks with it."));
  places = Mask({0, 0, static_cast<std::int64_t>(width), static_cast<std::int64_t>(height)});
}

void StoredImage::set(std::uint64_t x, std::uint64_t y, std::span<const std::uint32_t> samples) {
  if (samples.size() % 2 == 0 && samples.back() == 0)
    return;
  const PixelValue value = pixel_value(samples);
  if (!last_ || value != last_->first) {
    const auto [entry, is_new] = known_.try_emplace(value, known_.size() + 1);
    if (is_new && values.size() > io::limits::kClasses)
      throw io::Error(
          io::ErrorKind::Incompatible, path_,
          io::concat("it has over ", io::limits::kClasses,
                     " values, so it is a picture and no mask. Give "
                     "one value or colour to each class, with no smoothing and no lossy compression."));
    if (is_new)
      values.push_back(value);
    last_ = *entry;
  }
  places.cells[y * places.frame.width + x] = last_->second;
}

void refuse_damaged_image(const std::filesystem::path& path, const std::string& cause) {
  throw io::Error(io::ErrorKind::Corrupt, path,
                  "the image is damaged or cut short (" + cause + "). Export it again.");
}

bool is_png_or_tiff(const std::filesystem::path& path) {
  const std::string start = signature_of(path);
  return start == "\x89PNG" || start.starts_with("II*") || start.starts_with("II+") ||
         (start.starts_with("MM") && start[2] == 0);
}

ClassImage read_mask(const std::filesystem::path& path, const std::map<std::string, std::string>& names,
                     io::Log& log) {
  if (!is_png_or_tiff(path))
    refuse_damaged_image(path, "it starts like neither PNG nor TIFF");
  StoredImage stored = signature_of(path) == "\x89PNG" ? read_png(path) : read_tiff(path);
  const MaskValues values(stored, names);
  ClassImage image;
  std::vector<std::uint8_t> numbers = {0};
  std::vector<std::string> background;
  for (const PixelValue value : stored.values) {
    const std::string text = values.text(value);
    const auto at = std::ranges::find(image.values, text) - image.values.begin();
    numbers.push_back(text.empty() ? 0 : static_cast<std::uint8_t>(at + 1));
    if (text.empty())
      background.push_back(io::concat(value, " (", hex_colour(values.colour(value)), ')'));
    else if (at == std::ssize(image.values))
      image.values.push_back(text);
  }
  if (!stored.palette.empty() && !background.empty())
    log.note(io::concat(path.filename().string(), " has a palette. Its background, with no class, is index ",
                        io::listed(background), '.'));
  image.classes = std::move(stored.places);
  for (std::uint8_t& cell : image.classes.cells)
    cell = numbers[cell];
  return image;
}

ClassImage read_class_image(const std::filesystem::path& path) {
  io::Log unheard;
  return read_mask(path, {}, unheard);
}

}  // namespace multipfa::slide
