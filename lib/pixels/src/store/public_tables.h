#pragma once

#include "multipfa/pixels/store.h"
#include "store/contents.h"

/// The parts of a store that are there for other programs.
namespace multipfa::pixels {

/// `obs` and `obsm`. `assignment` gives the meaning of `contents.groups`, and has no groups without labels.
void write_pixel_table(const Hdf5File& file, const spectra::Cohort& cohort,
                       const labels::Assignment& assignment, const Contents& contents);

/// `var`
void write_feature_table(const Hdf5File& file, const std::vector<features::Window>& windows,
                         const std::vector<std::optional<std::size_t>>& molecules);

}  // namespace multipfa::pixels
