#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "multipfa/labels/labels.h"

namespace multipfa::labels {

/// One way in which units were measured together, such as on a slide.
struct Batching {
  /// What one batch is, such as "file", or the heading of its column.
  std::string name;
  bool is_column = false;
  /// By unit and class.
  std::map<std::pair<std::string, std::string>, std::string> batch_of;
};

/// By the file, date and plate of most of each unit's spectra.
std::vector<Batching> batchings_of_files(const Assignment& assignment,
                                         const std::vector<const spectra::FileIndex*>& files);

/// By the columns of these tables that are named like a batch and are no covariates. `read` gives the rows
/// of the study under other options. A column that it refuses is passed over.
std::vector<Batching> batchings_of_columns(
    const std::vector<std::filesystem::path>& tables, const LabelOptions& options,
    const std::function<std::vector<Group>(const LabelOptions&)>& read);

}  // namespace multipfa::labels
