#include "multipfa/labels/batches.h"

#include <algorithm>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/io/table_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/labels/header.h"
#include "multipfa/labels/names.h"

namespace multipfa::labels {
namespace {

template <typename Tell>
Batching batching_by(const char* name, const Assignment& assignment,
                     const std::vector<const spectra::FileIndex*>& files, const Tell& batch_of_spectrum) {
  std::vector<std::map<std::string_view, std::size_t>> counts(assignment.groups.size());
  for (std::size_t file = 0; file < files.size(); ++file) {
    for (std::size_t spectrum = 0; spectrum < files[file]->size; ++spectrum) {
      const std::int32_t group = assignment.group_of[file][spectrum];
      const std::string_view batch = batch_of_spectrum(*files[file], spectrum);
      if (group != Assignment::kNoGroup && !batch.empty())
        ++counts[group][batch];
    }
  }
  Batching batching{name, false, {}};
  for (std::size_t group = 0; group < counts.size(); ++group) {
    if (!counts[group].empty())
      batching.batch_of[{assignment.groups[group].unit, assignment.groups[group].class_name}] =
          std::ranges::max_element(counts[group], {}, [](const auto& entry) { return entry.second; })->first;
  }
  return batching;
}

std::set<std::string> batch_headings(const std::filesystem::path& path, const LabelOptions& options) {
  const auto names_a_role = [&](std::string_view cell) {
    return Header::is_among(cell, Header::class_headings()) ||
           Header::is_among(cell, Header::unit_headings()) ||
           Header::is_among(cell, {{"file", "spectrum", "region", "x"}}) ||
           (!cell.empty() && io::folded(cell) == io::folded(options.class_column));
  };
  std::set<std::string> headings;
  io::TableReader table(path);
  if (table.find_header([&] { return std::ranges::any_of(table.cells(), names_a_role); })) {
    for (const std::string_view cell : table.cells()) {
      if (is_named_like_a_batch(cell) &&
          std::ranges::count(options.covariates, io::folded(cell), io::folded) == 0)
        headings.emplace(cell);
    }
  }
  return headings;
}

/// Not every label file is a table, and not every column has one value for each unit.
template <typename Attempt>
void unless_refused(const Attempt& attempt) {
  try {
    attempt();
  } catch (const io::Error&) {
    return;
  }
}

}  // namespace

std::vector<Batching> batchings_of_files(const Assignment& assignment,
                                         const std::vector<const spectra::FileIndex*>& files) {
  const auto by_acquisition = [&](const char* name, std::string spectra::Acquisition::*part) {
    return batching_by(name, assignment, files, [&](const spectra::FileIndex& file, std::size_t spectrum) {
      return file.acquisitions.empty()
                 ? std::string_view()
                 : std::string_view(file.acquisitions[spectrum % file.acquisitions.size()].*part);
    });
  };
  return {
      batching_by("file", assignment, files,
                  [](const spectra::FileIndex& file, std::size_t) { return std::string_view(file.name); }),
      by_acquisition("date", &spectra::Acquisition::date),
      by_acquisition("plate", &spectra::Acquisition::plate)};
}

std::vector<Batching> batchings_of_columns(
    const std::vector<std::filesystem::path>& tables, const LabelOptions& options,
    const std::function<std::vector<Group>(const LabelOptions&)>& read) {
  std::set<std::string> headings;
  for (const std::filesystem::path& path : tables)
    unless_refused([&] { headings.merge(batch_headings(path, options)); });
  std::vector<Batching> batchings;
  for (const std::string& heading : headings) {
    LabelOptions with_column = options;
    with_column.covariates.push_back(heading);
    unless_refused([&] {
      Batching batching{heading, true, {}};
      for (const Group& row : read(with_column))
        batching.batch_of[{row.unit, row.class_name}] = row.covariates.back();
      batchings.push_back(std::move(batching));
    });
  }
  return batchings;
}

}  // namespace multipfa::labels
