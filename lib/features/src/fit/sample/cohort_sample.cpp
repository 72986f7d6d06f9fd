#include "fit/sample/cohort_sample.h"

#include <algorithm>

#include "multipfa/io/parallel.h"

namespace multipfa::features {
namespace {

/// Enough tries to find tissue where most of a slide is empty.
constexpr std::size_t kTriesPerSpectrum = 16;

}  // namespace

CohortSample::CohortSample(const spectra::Cohort& cohort, Tiling tiling, Recipe recipe)
    : cohort_(cohort),
      tiling_(std::make_shared<const Tiling>(std::move(tiling))),
      recipe_(std::move(recipe)),
      calibrations_(cohort.size()) {}

CohortSample CohortSample::through(Recipe recipe, std::vector<Calibration> calibrations) const {
  CohortSample sample = *this;
  sample.recipe_ = std::move(recipe);
  sample.calibrations_ = std::move(calibrations);
  return sample;
}

std::vector<const spectra::FileIndex*> CohortSample::files() const {
  std::vector<bool> is_used(cohort_.size());
  for (const Tile& tile : tiling_->tiles) {
    for (const RankedSpectrum& spectrum : tile.spectra)
      is_used[spectrum.file] = true;
  }
  std::vector<const spectra::FileIndex*> indices;
  for (std::size_t file = 0; file < cohort_.size(); ++file) {
    if (is_used[file])
      indices.push_back(&cohort_[file]->index());
  }
  return indices;
}

std::size_t CohortSample::usual_slots(std::size_t least) const {
  // It bounds the time. The tiles come in a scrambled order, so the first are a fair sample.
  constexpr std::size_t kFewTiles = 128;
  return std::max(least, std::min(tiles(), kFewTiles));
}

bool CohortSample::offer(const RankedSpectrum& spectrum, std::size_t slot, OpenFile& open,
                         const Visitor& visitor) const {
  if (!open.reader || open.file != spectrum.file)
    open.reader.emplace(*cohort_[spectrum.file], calibrations_[spectrum.file], recipe_);
  open.file = spectrum.file;
  const PreparedSpectrum prepared = open.reader->prepare(spectrum.spectrum);
  if (prepared.left_out == nullptr)
    visitor(slot, prepared);
  return prepared.left_out == nullptr;
}

void CohortSample::visit(std::size_t slots, const Visitor& visitor) const {
  const std::size_t in_job = slots / 64 + 4;
  io::for_each_index(tiles() > 0 ? (slots + in_job - 1) / in_job : 0, [&](std::size_t job) {
    OpenFile open;
    for (std::size_t slot = job * in_job; slot < std::min(slots, (job + 1) * in_job); ++slot) {
      for (std::size_t turn = slot; turn < kTriesPerSpectrum * slots; turn += slots) {
        const std::vector<RankedSpectrum>& spectra = tiling_->tiles[turn % tiles()].spectra;
        if (turn / tiles() < spectra.size() && offer(spectra[turn / tiles()], slot, open, visitor))
          break;
      }
    }
  });
}

void CohortSample::visit_tile(std::size_t tile, OpenFile& open, const Visitor& visitor) const {
  // Short peak lists cost little and each tells little, so up to twice as many are read.
  constexpr std::size_t kEnoughCentroids = 16'000;
  const std::vector<RankedSpectrum>& spectra = tiling_->tiles[tile].spectra;
  const std::size_t wanted = tiling_->tiles[tile].wanted;
  std::size_t visited = 0;
  std::size_t centroids = 0;
  const Visitor counting = [&](std::size_t slot, const PreparedSpectrum& prepared) {
    const spectra::Spectrum& spectrum = prepared.spectrum;
    ++visited;
    centroids += spectrum.type == spectra::SpectrumType::Centroid ? spectrum.mz.size() : kEnoughCentroids;
    visitor(slot, prepared);
  };
  const std::size_t tries = std::min(spectra.size(), wanted * kTriesPerSpectrum);
  for (std::size_t i = 0; i < tries && visited < (centroids < kEnoughCentroids ? 2 : 1) * wanted; ++i)
    offer(spectra[i], tile, open, counting);
}

}  // namespace multipfa::features
