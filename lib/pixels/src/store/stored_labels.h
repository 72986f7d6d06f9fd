#pragma once

#include <span>

#include "store/one_store.h"

namespace multipfa::pixels {

/// The labels of all stores as one assignment, for their files in turn. See Stores::stored_labels.
labels::Assignment joined_labels(std::span<const OneStore> stores, const labels::LabelOptions& options,
                                 io::Log& log);

std::vector<labels::Batching> joined_batchings(std::span<const OneStore> stores);

}  // namespace multipfa::pixels
