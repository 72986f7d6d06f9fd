#include "sampling.h"

#include <algorithm>
#include <utility>

namespace multipfa::features {

std::uint64_t stirred(std::uint64_t key, std::uint64_t value) {
  constexpr std::uint64_t kOddMultiplier = 0x9e3779b97f4a7c15;
  key = (key + value + 1) * kOddMultiplier;
  key = (key ^ (key >> 32)) * kOddMultiplier;
  return key ^ (key >> 29);
}

std::uint64_t sample_key(const spectra::FileIndex& index, std::size_t spectrum) {
  std::uint64_t key = 0;
  if (!index.pixels.empty()) {
    const spectra::Pixel& pixel = index.pixels[spectrum];
    for (const std::int32_t coordinate : {pixel.x, pixel.y, pixel.z})
      key = stirred(key, static_cast<std::uint32_t>(coordinate));
  } else {
    for (const char letter : index.ids[spectrum])
      key = stirred(key, static_cast<unsigned char>(letter));
  }
  return key;
}

bool has_labelled_spectra(const labels::Assignment& assignment, std::size_t file) {
  return std::ranges::any_of(assignment.group_of[file],
                             [](std::int32_t group) { return group != labels::Assignment::kNoGroup; });
}

std::vector<std::size_t> sample_spectra(const spectra::FileIndex& index, std::span<const std::int32_t> groups,
                                        std::size_t most) {
  std::vector<std::pair<std::uint64_t, std::size_t>> ranked;
  for (std::size_t spectrum = 0; spectrum < index.size; ++spectrum) {
    if (groups.empty() || groups[spectrum] != labels::Assignment::kNoGroup)
      ranked.emplace_back(sample_key(index, spectrum), spectrum);
  }
  std::vector<std::size_t> sample(std::min(most, ranked.size()));
  std::partial_sort(ranked.begin(), ranked.begin() + std::ssize(sample), ranked.end());
  for (std::size_t i = 0; i < sample.size(); ++i)
    sample[i] = ranked[i].second;
  return sample;
}

}  // namespace multipfa::features
