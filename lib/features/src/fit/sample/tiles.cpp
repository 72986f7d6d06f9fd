#include "fit/sample/tiles.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>

#include "fit/sample/islands.h"
#include "multipfa/io/parallel.h"
#include "multipfa/signal/span_sums.h"
#include "sampling.h"

namespace multipfa::features {
namespace {

using Spectra = std::vector<RankedSpectrum>;

/// Two plates of 384 spots.
constexpr std::size_t kSmallCohort = 768;
/// Four tiles of five then show a marker that a tenth of their pixels have: 1 - 0.9^16.
constexpr std::size_t kReadOfTile = 16;
/// About a small core of a microarray.
constexpr std::size_t kUsualTile = 64;
/// A unit that is a whole file may be a slide of many samples, so this many spectra are read at least.
constexpr std::size_t kReadOfSlide = 64;
/// Without positions it may be a plate, which has a few spectra of each sample in a row.
constexpr std::size_t kReadOfSpot = 4;
constexpr std::size_t kMostTilesOfPlate = 64;

std::uint64_t content_key(const spectra::Spectrum& spectrum) {
  const signal::Span all{0, static_cast<std::uint32_t>(spectrum.mz.size())};
  const double total = signal::span_totals(spectrum.intensity, all).positive;
  return stirred(0, std::bit_cast<std::uint64_t>(total) >> 36);
}

std::size_t parts_for(std::size_t size, std::size_t most_in_part) {
  return (size + most_in_part - 1) / most_in_part;
}

class Tiler {
 public:
  explicit Tiler(const spectra::Cohort& cohort) : cohort_(cohort) {}

  /// The order of the keys.
  bool operator()(const RankedSpectrum& a, const RankedSpectrum& b) const {
    if (a.key != b.key)
      return a.key < b.key;
    return std::tie(index(a).name, index(a).path, a.spectrum) <
           std::tie(index(b).name, index(b).path, b.spectrum);
  }

  /// `unit` must have the spectra of each file together.
  std::vector<Tile> tiles_of(Spectra unit, bool is_whole_file, std::size_t fewest = 1) const {
    const bool is_plate = is_whole_file && index(unit.front()).pixels.empty() && unit.size() > kReadOfTile;
    // Finer rasters show the same regions in more pixels.
    const std::size_t most = is_plate
                                 ? std::max(kReadOfSpot, parts_for(unit.size(), kMostTilesOfPlate))
                                 : std::max(kUsualTile, static_cast<std::size_t>(std::sqrt(unit.size())));
    const std::size_t in_tile = std::min(most, std::max(parts_for(unit.size(), fewest), kReadOfSpot));
    std::vector<Tile> tiles;
    for (Spectra& piece : pieces_of(std::move(unit), is_whole_file))
      split(piece, parts_for(piece.size(), in_tile), tiles);
    for (Tile& tile : tiles) {
      std::ranges::sort(tile.spectra, *this);
      tile.wanted = is_plate
                        ? kReadOfSpot
                        : std::max(kReadOfTile, is_whole_file ? parts_for(kReadOfSlide, tiles.size()) : 0);
    }
    return tiles;
  }

  Tiling joined(std::vector<std::vector<Tile>> of_units) const {
    Tiling tiling;
    for (std::vector<Tile>& tiles : of_units) {
      tiling.units += tiles.empty() ? 0 : 1;
      std::ranges::move(tiles, std::back_inserter(tiling.tiles));
    }
    std::ranges::sort(tiling.tiles, *this, [](const Tile& tile) { return tile.spectra.front(); });
    return tiling;
  }

 private:
  const spectra::FileIndex& index(const RankedSpectrum& spectrum) const {
    return cohort_[spectrum.file]->index();
  }

  /// The parts that no tile may join: the cores of a slide, and the files of a large unit.
  std::vector<Spectra> pieces_of(Spectra unit, bool is_whole_file) const {
    std::vector<Spectra> pieces;
    if (is_whole_file && unit.size() > kReadOfTile && !index(unit.front()).pixels.empty())
      pieces = separate_cores(unit, index(unit.front()).pixels);
    if (!pieces.empty())
      return pieces;
    if (unit.size() <= kUsualTile || unit.front().file == unit.back().file) {
      pieces.push_back(std::move(unit));
      return pieces;
    }
    Spectra unplaced;
    for (std::size_t i = 0; i < unit.size(); ++i) {
      const bool is_placed = !index(unit[i]).pixels.empty();
      if (is_placed && (i == 0 || unit[i].file != unit[i - 1].file))
        pieces.emplace_back();
      (is_placed ? pieces.back() : unplaced).push_back(unit[i]);
    }
    if (!unplaced.empty())
      pieces.push_back(std::move(unplaced));
    return pieces;
  }

  /// Halves across the longest side, again and again. Spectra without positions go by their ids.
  void split(std::span<RankedSpectrum> piece, std::size_t parts, std::vector<Tile>& tiles) const {
    if (parts == 1) {
      tiles.push_back({{piece.begin(), piece.end()}});
      return;
    }
    const std::size_t half = piece.size() * (parts / 2) / parts;
    const auto middle = piece.begin() + static_cast<std::ptrdiff_t>(half);
    if (const std::span<const spectra::Pixel> pixels = index(piece.front()).pixels; pixels.empty()) {
      std::ranges::nth_element(piece, middle, {}, [&](const RankedSpectrum& one) {
        const std::string_view id = index(one).ids[one.spectrum];
        return std::tuple(std::string_view(index(one).name), id.size(), id, one.key, one.spectrum);
      });
    } else {
      const auto side = longest_side(piece, pixels);
      std::ranges::nth_element(piece, middle, {}, [&](const RankedSpectrum& one) {
        return std::pair(pixels[one.spectrum].*side, one.key);
      });
    }
    split(piece.first(half), parts / 2, tiles);
    split(piece.subspan(half), parts - parts / 2, tiles);
  }

  static std::int32_t spectra::Pixel::*longest_side(std::span<const RankedSpectrum> piece,
                                                    std::span<const spectra::Pixel> pixels) {
    constexpr std::array kSides = {&spectra::Pixel::x, &spectra::Pixel::y, &spectra::Pixel::z};
    return std::ranges::max(kSides, {}, [&](auto side) {
      const auto place = [&](const RankedSpectrum& one) { return std::int64_t{pixels[one.spectrum].*side}; };
      const auto [first, last] = std::ranges::minmax(piece, {}, place);
      return place(last) - place(first);
    });
  }

  const spectra::Cohort& cohort_;
};

/// Too few files to be a study's units hold several samples each, and peaks must be seen to recur in those.
std::size_t parts_of_file(const RankedFiles& files) {
  // Two classes of three units are the smallest study.
  constexpr std::size_t kFewestFiles = 6;
  constexpr std::size_t kTilesOfFewFiles = 32;
  const std::size_t used = files.size() - std::ranges::count(files, 0U, &Spectra::size);
  return used == 0 || used >= kFewestFiles ? 1 : kTilesOfFewFiles / used;
}

bool has_units(const labels::Assignment& assignment) {
  const bool has_no_labels = assignment.unit_source == labels::UnitSource::Spectrum &&
                             !assignment.groups.empty() && assignment.groups.front().class_name.empty();
  return !has_no_labels && assignment.unit_source != labels::UnitSource::Pixel;
}

}  // namespace

RankedFiles ranked_files(const spectra::Cohort& cohort, const labels::Assignment& assignment) {
  RankedFiles files(cohort.size());
  for (std::uint32_t file = 0; file < cohort.size(); ++file) {
    const spectra::FileIndex& index = cohort[file]->index();
    for (std::uint32_t spectrum = 0; spectrum < index.size; ++spectrum) {
      if (assignment.group_of[file][spectrum] != labels::Assignment::kNoGroup)
        files[file].push_back({sample_key(index, spectrum), file, spectrum});
    }
  }
  if (!is_small(files))
    return files;
  constexpr std::size_t kInJob = 32;
  std::vector<std::span<RankedSpectrum>> jobs;
  for (Spectra& file : files) {
    for (std::size_t first = 0; first < file.size(); first += kInJob)
      jobs.push_back(std::span(file).subspan(first, std::min(kInJob, file.size() - first)));
  }
  io::for_each_index(jobs.size(), [&](std::size_t job) {
    const auto reader = cohort[jobs[job].front().file]->reader();
    for (RankedSpectrum& one : jobs[job])
      one.key = content_key(reader->read(one.spectrum));
  });
  return files;
}

bool is_small(const RankedFiles& files) {
  return std::transform_reduce(files.begin(), files.end(), std::size_t{0}, std::plus(),
                               [](const Spectra& file) { return file.size(); }) <= kSmallCohort;
}

Tiling dealt_files(const spectra::Cohort& cohort, const RankedFiles& files) {
  const std::size_t parts = parts_of_file(files);
  const Tiler tiler(cohort);
  std::vector<std::vector<Tile>> tiles(files.size());
  io::for_each_index(files.size(), [&](std::size_t file) {
    Spectra first(std::min(files[file].size(), kSmallCohort));
    std::ranges::partial_sort_copy(files[file], first, tiler);
    tiles[file].resize(std::min(parts, first.size()), {{}, kSmallCohort});
    for (std::size_t i = 0; i < first.size(); ++i)
      tiles[file][i % parts].spectra.push_back(first[i]);
  });
  return tiler.joined(std::move(tiles));
}

Tiling tiled_files(const spectra::Cohort& cohort, const RankedFiles& files) {
  const std::size_t parts = parts_of_file(files);
  const Tiler tiler(cohort);
  std::vector<std::vector<Tile>> tiles(files.size());
  io::for_each_index(files.size(), [&](std::size_t file) {
    if (!files[file].empty())
      tiles[file] = tiler.tiles_of(files[file], true, parts);
  });
  return tiler.joined(std::move(tiles));
}

Tiling tiled_units(const spectra::Cohort& cohort, const RankedFiles& files,
                   const labels::Assignment& assignment) {
  if (!has_units(assignment))
    return tiled_files(cohort, files);
  std::unordered_map<std::string_view, std::size_t> numbers;
  std::vector<std::size_t> unit_of_group;
  unit_of_group.reserve(assignment.groups.size());
  for (const labels::Group& group : assignment.groups)
    unit_of_group.push_back(numbers.try_emplace(group.unit, numbers.size()).first->second);
  std::vector<Spectra> units(numbers.size());
  for (const Spectra& file : files) {
    for (const RankedSpectrum& one : file)
      units[unit_of_group[assignment.group_of[one.file][one.spectrum]]].push_back(one);
  }
  const Tiler tiler(cohort);
  std::vector<std::vector<Tile>> tiles(units.size());
  io::for_each_index(units.size(), [&](std::size_t number) {
    Spectra& unit = units[number];
    if (unit.empty())
      return;
    const bool is_whole_file =
        unit.front().file == unit.back().file && unit.size() == files[unit.front().file].size();
    tiles[number] = tiler.tiles_of(std::move(unit), is_whole_file);
  });
  return tiler.joined(std::move(tiles));
}

}  // namespace multipfa::features
