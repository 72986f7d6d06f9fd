#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "store/contents.h"
#include "store/record.h"

namespace multipfa::pixels {

/// A store whose parts are known to fit together. It holds no file open.
struct OneStore {
  std::filesystem::path path;
  Contents contents;
  /// Its files have their pixels and ids, and its assignment its `group_of`.
  Record record;
  /// For each line of `contents.reasons`.
  std::vector<const features::Reason*> reasons;
  /// For each file, and then the number of rows.
  std::vector<std::size_t> first_rows;
};

OneStore read_store(const std::filesystem::path& path);

features::Plan plan_of(const OneStore& store);

/// `store` must outlive it.
std::unique_ptr<features::PixelReader> stored_reader(const OneStore& store, std::size_t file,
                                                     features::View view, std::size_t columns);

}  // namespace multipfa::pixels
