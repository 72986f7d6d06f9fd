#include "multipfa/pixels/kept_pixels.h"

#include <algorithm>

namespace multipfa::pixels {

/// Threads write to different slots, so nothing is left to hand over.
class KeptPixels::Keeper final : public Part {
 public:
  explicit Keeper(KeptPixels& pixels) : pixels_(pixels) {}

  void add(std::size_t file, std::size_t spectrum, const features::PixelResult& result,
           std::span<const double> values) override {
    if (const std::size_t slot = pixels_.slot_of({file, spectrum}); slot < pixels_.kept_.size())
      pixels_.kept_[slot] = {
          true, result, {values.begin(), result.left_out == nullptr ? values.end() : values.begin()}};
  }

 private:
  KeptPixels& pixels_;
};

class KeptPixels::Reader final : public features::PixelReader {
 public:
  Reader(const KeptPixels& pixels, std::size_t file) : pixels_(pixels), file_(file) {}

  features::PixelResult read(std::size_t spectrum, std::span<double> values) override {
    const std::size_t slot = pixels_.slot_of({file_, spectrum});
    if (slot < pixels_.kept_.size() && pixels_.kept_[slot].was_seen) {
      std::ranges::copy(pixels_.kept_[slot].values, values.begin());
      return pixels_.kept_[slot].result;
    }
    if (!others_)
      others_ = pixels_.source_.reader(features::View::Features, file_);
    return others_->read(spectrum, values);
  }

 private:
  const KeptPixels& pixels_;
  std::size_t file_;
  std::unique_ptr<features::PixelReader> others_;
};

KeptPixels::KeptPixels(const features::PixelSource& source, std::vector<features::PixelPlace> places)
    : source_(source), places_(std::move(places)) {
  places_.resize(std::min(places_.size(), kMostKeptValues / source.axis(features::View::Features).size()));
  kept_.resize(places_.size());
}

std::size_t KeptPixels::slot_of(features::PixelPlace place) const {
  const auto found = std::ranges::lower_bound(places_, place);
  return found != places_.end() && *found == place ? found - places_.begin() : places_.size();
}

std::unique_ptr<features::PixelSink::Part> KeptPixels::part() {
  return std::make_unique<Keeper>(*this);
}

std::unique_ptr<features::PixelReader> KeptPixels::reader(features::View view, std::size_t file) const {
  return view == features::View::Features ? std::make_unique<Reader>(*this, file)
                                          : source_.reader(view, file);
}

}  // namespace multipfa::pixels
