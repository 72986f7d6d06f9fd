#pragma once

#include <cstdint>
#include <vector>

#include "multipfa/labels/assignment.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::features {

struct RankedSpectrum {
  /// Scrambled, and the same in any order of files and spectra.
  std::uint64_t key = 0;
  std::uint32_t file = 0;
  std::uint32_t spectrum = 0;
};

/// A unit, or a compact part of a large one. Each is searched for peaks on its own.
struct Tile {
  /// In the order in which they are tried.
  std::vector<RankedSpectrum> spectra;
  /// How many of them are read, besides those that a step leaves out.
  std::size_t wanted = 0;
};

/// In an order that depends on no name of a unit.
struct Tiling {
  std::vector<Tile> tiles;
  std::size_t units = 0;
};

/// The labelled spectra of each file. Those of a small cohort are ranked by their intensities, which are the
/// same whatever the file's name and format.
using RankedFiles = std::vector<std::vector<RankedSpectrum>>;
RankedFiles ranked_files(const spectra::Cohort& cohort, const labels::Assignment& assignment);

/// Whether all spectra are so few that they may be read several times.
bool is_small(const RankedFiles& files);

/// Each file as a tile, or dealt into some where there are few. It needs no positions, which some formats
/// lack.
Tiling dealt_files(const spectra::Cohort& cohort, const RankedFiles& files);

/// The tiles of each file, taken as one unit.
Tiling tiled_files(const spectra::Cohort& cohort, const RankedFiles& files);

/// The tiles of each unit, over all its classes. They depend on that unit alone. Without labels, and where
/// pixels stand for units, each file is one.
Tiling tiled_units(const spectra::Cohort& cohort, const RankedFiles& files,
                   const labels::Assignment& assignment);

}  // namespace multipfa::features
