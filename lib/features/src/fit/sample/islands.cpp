#include "fit/sample/islands.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace multipfa::features {
namespace {

/// Each element's set, named by its first element.
class Sets {
 public:
  explicit Sets(std::size_t size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }

  std::size_t of(std::size_t element) {
    while (parents_[element] != element)
      element = parents_[element] = parents_[parents_[element]];
    return element;
  }

  void join(std::size_t a, std::size_t b) {
    a = of(a);
    b = of(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<std::size_t> parents_;
};

}  // namespace

std::vector<std::vector<RankedSpectrum>> separate_cores(std::vector<RankedSpectrum> spectra,
                                                        std::span<const spectra::Pixel> pixels) {
  const auto place = [&](const RankedSpectrum& one, int right = 0, int down = 0) {
    const spectra::Pixel& pixel = pixels[one.spectrum];
    return std::tuple(pixel.z, std::int64_t{pixel.y} + down, std::int64_t{pixel.x} + right);
  };
  std::ranges::sort(spectra, {}, place);
  Sets sets(spectra.size());
  for (std::size_t i = 1, above = 0; i < spectra.size(); ++i) {
    if (place(spectra[i - 1]) >= place(spectra[i], -1))
      sets.join(i - 1, i);
    while (place(spectra[above]) < place(spectra[i], -1, -1))
      ++above;
    for (std::size_t other = above; place(spectra[other]) <= place(spectra[i], 1, -1); ++other)
      sets.join(other, i);
  }
  std::vector<std::size_t> island_of(spectra.size());
  std::vector<std::vector<RankedSpectrum>> islands;
  for (std::size_t i = 0; i < spectra.size(); ++i) {
    const std::size_t first = sets.of(i);
    if (first == i) {
      island_of[i] = islands.size();
      islands.emplace_back();
    }
    islands[island_of[first]].push_back(spectra[i]);
  }
  // The densest microarrays have about this many cores; more islands than that must be large to be cores.
  constexpr std::size_t kMostSmallCores = 1024;
  const std::size_t most = std::min(spectra.size() / 2, std::max(kMostSmallCores, spectra.size() / 16));
  const auto is_section = [&](const auto& island) { return 4 * island.size() > spectra.size(); };
  if (islands.size() > most || std::ranges::any_of(islands, is_section))
    islands.clear();
  return islands;
}

}  // namespace multipfa::features
