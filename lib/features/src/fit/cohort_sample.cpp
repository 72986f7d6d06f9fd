#include "fit/cohort_sample.h"

#include <algorithm>
#include <bit>
#include <optional>

#include "multipfa/io/parallel.h"
#include "sampling.h"

namespace multipfa::features {
namespace {

constexpr std::size_t kSampledSpectra = 768;
constexpr std::size_t kMostPools = 128;
constexpr std::size_t kFewestUnits = 6;
constexpr std::size_t kPartsOfFewUnits = 32;
/// Enough tries to find tissue where most of a slide is empty.
constexpr std::size_t kTriesPerSpectrum = 16;

/// A rank from the intensities, which are the same whatever the file's name and format.
std::uint64_t content_key(const spectra::Spectrum& spectrum) {
  const signal::Span all{0, static_cast<std::uint32_t>(spectrum.mz.size())};
  const double total = signal::span_totals(spectrum.intensity, all).positive;
  return stirred(0, std::bit_cast<std::uint64_t>(total) >> 36);
}

}  // namespace

CohortSample::CohortSample(const spectra::Cohort& cohort, const labels::Assignment& assignment, Recipe recipe)
    : cohort_(cohort), recipe_(std::move(recipe)), calibrations_(cohort.size()) {
  for (std::size_t file = 0; file < cohort.size(); ++file) {
    if (has_labelled_spectra(assignment, file))
      used_files_.push_back(file);
  }
  pool_by(assignment);
}

void CohortSample::pool_by(const labels::Assignment& assignment) {
  pools_.clear();
  const std::vector<Pool> units = ranked_units(assignment);
  std::size_t spectra = 0;
  for (const Pool& unit : units)
    spectra += unit.size();
  const std::size_t parts =
      units.empty() || units.size() >= kFewestUnits ? 1 : kPartsOfFewUnits / units.size();
  pools_.resize(std::min(units.size() * parts, kMostPools));
  if (pools_.empty())
    return;
  spectra_in_pool_ = spectra <= kSampledSpectra ? spectra : kSampledSpectra / pools_.size();
  // The units of a pool take turns.
  const std::size_t most = spectra_in_pool_ * kTriesPerSpectrum;
  for (std::size_t turn = 0; turn < most * parts; ++turn) {
    for (std::size_t unit = 0; unit < units.size(); ++unit) {
      Pool& pool = pools_[(unit + turn % parts * units.size()) % pools_.size()];
      if (turn < units[unit].size() && pool.size() < most)
        pool.push_back(units[unit][turn]);
    }
  }
  std::erase_if(pools_, [](const Pool& pool) { return pool.empty(); });
}

std::vector<CohortSample::Pool> CohortSample::ranked_units(const labels::Assignment& assignment) const {
  std::vector<Pool> units(assignment.groups.size());
  for (const std::size_t file : used_files_) {
    const spectra::FileIndex& index = cohort_[file]->index();
    for (std::uint32_t spectrum = 0; spectrum < index.size; ++spectrum) {
      if (const std::int32_t group = assignment.group_of[file][spectrum];
          group != labels::Assignment::kNoGroup)
        units[group].push_back({sample_key(index, spectrum), static_cast<std::uint32_t>(file), spectrum});
    }
  }
  std::erase_if(units, [](const Pool& unit) { return unit.empty(); });
  std::size_t spectra = 0;
  for (const Pool& unit : units)
    spectra += unit.size();
  const auto earlier = [&](const Member& a, const Member& b) {
    const spectra::FileIndex& first = cohort_[a.file]->index();
    const spectra::FileIndex& second = cohort_[b.file]->index();
    return std::tie(a.key, first.name, first.path, a.spectrum) <
           std::tie(b.key, second.name, second.path, b.spectrum);
  };
  io::for_each_index(units.size(), [&](std::size_t unit) {
    std::unique_ptr<spectra::SpectrumReader> reader;
    for (std::size_t i = 0; spectra <= kSampledSpectra && i < units[unit].size(); ++i) {
      Member& member = units[unit][i];
      if (i == 0 || member.file != units[unit][i - 1].file)
        reader = cohort_[member.file]->reader();
      member.key = content_key(reader->read(member.spectrum));
    }
    std::ranges::sort(units[unit], earlier);
  });
  std::ranges::sort(units, earlier, [](const Pool& unit) { return unit.front(); });
  return units;
}

CohortSample CohortSample::through(Recipe recipe, std::vector<Calibration> calibrations) const {
  CohortSample sample = *this;
  sample.recipe_ = std::move(recipe);
  sample.calibrations_ = std::move(calibrations);
  return sample;
}

CohortSample CohortSample::pooled_by(const labels::Assignment& assignment) const {
  CohortSample sample = *this;
  sample.pool_by(assignment);
  return sample;
}

std::vector<const spectra::FileIndex*> CohortSample::files() const {
  std::vector<const spectra::FileIndex*> indices;
  indices.reserve(used_files_.size());
  for (const std::size_t file : used_files_)
    indices.push_back(&cohort_[file]->index());
  return indices;
}

void CohortSample::visit_first(std::size_t pool, std::size_t count, const Visitor& visitor) const {
  // A chain holds its file open, so there is one at a time.
  std::optional<PreparedReader> chain;
  std::size_t open_file = 0;
  std::size_t rank = 0;
  for (std::size_t i = 0; i < std::min(pools_[pool].size(), count * kTriesPerSpectrum) && rank < count; ++i) {
    const Member& member = pools_[pool][i];
    const spectra::SpectrumFile& file = *cohort_[member.file];
    if (!chain || open_file != member.file)
      chain.emplace(file, calibrations_[member.file], recipe_);
    open_file = member.file;
    if (const PreparedSpectrum prepared = chain->prepare(member.spectrum); prepared.left_out == nullptr)
      visitor(rank++, prepared);
  }
}

void CohortSample::visit(std::size_t about, const Visitor& visitor) const {
  io::for_each_index(pools(), [&](std::size_t pool) {
    const std::size_t count = (slots(about) - pool + pools() - 1) / pools();
    visit_first(pool, count, [&](std::size_t rank, const PreparedSpectrum& prepared) {
      visitor(rank * pools() + pool, prepared);
    });
  });
}

void CohortSample::visit_pool(std::size_t pool, const Visitor& visitor) const {
  visit_first(pool, spectra_in_pool_,
              [&](std::size_t, const PreparedSpectrum& prepared) { visitor(pool, prepared); });
}

}  // namespace multipfa::features
