#include "class_image.h"

#include <fstream>
#include <iomanip>

#include "multipfa/io/limits.h"
#include "multipfa/io/wording.h"

namespace multipfa::slide {
namespace {

constexpr std::uint64_t kMostImagePixels = 200'000'000;
constexpr std::uint64_t kLongestImageSide = 200'000;
constexpr std::uint64_t kIsColour = std::uint64_t{1} << 32;

std::string signature_of(const std::filesystem::path& path) {
  std::string start(4, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start;
}

}  // namespace

ClassImageBuilder::ClassImageBuilder(std::filesystem::path path, std::uint64_t width, std::uint64_t height)
    : path_(std::move(path)) {
  if (width * height == 0)
    refuse_damaged_image(path_, "it has no pixels");
  if (width * height > kMostImagePixels || std::max(width, height) > kLongestImageSide)
    throw io::Error(io::ErrorKind::Incompatible, path_,
                    io::concat("the image is too large: ", width, " by ", height,
                               " pixels, where the limit is ", kMostImagePixels / 1'000'000,
                               " million. Export the mask at a lower resolution, and "
                               "scale the landmarks with it."));
  image_.classes = Mask({0, 0, static_cast<std::int64_t>(width), static_cast<std::int64_t>(height)});
}

void ClassImageBuilder::set(std::uint64_t x, std::uint64_t y, std::span<const std::uint32_t> samples) {
  std::uint64_t value = samples[0];
  if (samples.size() >= 3 && (samples[0] != samples[1] || samples[0] != samples[2]))
    value = kIsColour | samples[0] << 16 | samples[1] << 8 | samples[2];
  if (samples.size() % 2 == 0 && samples.back() == 0)
    value = 0;
  if (value != last_.first) {
    const auto [entry, is_new] = known_.try_emplace(value, known_.size());
    if (is_new && image_.values.size() == io::limits::kClasses)
      throw io::Error(
          io::ErrorKind::Incompatible, path_,
          io::concat("it has over ", io::limits::kClasses,
                     " values, so it is a picture and no mask. Give "
                     "one value or colour to each class, with no smoothing and no lossy compression."));
    if (is_new)
      image_.values.push_back(
          value < kIsColour ? std::to_string(value)
                            : io::concat('#', std::hex, std::setw(6), std::setfill('0'), value - kIsColour));
    last_ = *entry;
  }
  image_.classes.cells[y * image_.classes.frame.width + x] = last_.second;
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

ClassImage read_class_image(const std::filesystem::path& path) {
  if (!is_png_or_tiff(path))
    refuse_damaged_image(path, "it starts like neither PNG nor TIFF");
  ClassImage image = signature_of(path) == "\x89PNG" ? read_png(path) : read_tiff(path);
  const auto white = std::ranges::find(image.values, "255");
  if (white != image.values.end() &&
      std::ranges::any_of(image.values, [](const auto& value) { return value[0] == '#'; }))
    std::ranges::replace(image.classes.cells, white - image.values.begin() + 1, 0);
  return image;
}

}  // namespace multipfa::slide
