#include "store/stored_labels.h"

#include <algorithm>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/labels/groups.h"
#include "multipfa/labels/names.h"

namespace multipfa::pixels {
namespace {

using labels::Assignment;
using labels::Group;

[[noreturn]] void ask_for_labels(const OneStore& store, const std::string& cause) {
  throw io::Error(
      io::ErrorKind::MissingParameter, store.path,
      cause + " Give the label files with `label_paths`; they name the original files of spectra.");
}

const StoreLabels& fitting_labels(const OneStore& store, const labels::LabelOptions& asked) {
  if (!store.record.labels)
    ask_for_labels(store, "this pixel store was written without labels.");
  const labels::LabelOptions& stored = store.record.labels->options;
  const auto differs = [](const std::string& name, const std::string& other) {
    return !name.empty() && io::folded(name) != io::folded(other);
  };
  for (const auto& [is_new, option] :
       {std::pair{differs(asked.class_column, stored.class_column), "`class_column`"},
        {differs(asked.unit_column, stored.unit_column), "`unit_column`"},
        {asked.pixels_as_units && !stored.pixels_as_units, "`pixels_as_units`"},
        {asked.transform.has_value(), "`transform`"}}) {
    if (is_new)
      ask_for_labels(store, std::string(option) + " cannot change the labels that this pixel store holds.");
  }
  return *store.record.labels;
}

/// Its groups with the covariates that are asked for.
std::vector<Group> groups_with(const OneStore& store, const std::vector<std::string>& covariates) {
  const Assignment& stored = store.record.assignment;
  std::vector<Group> groups = stored.groups;
  for (Group& group : groups)
    group.covariates.clear();
  for (const std::string& name : covariates) {
    const auto column = std::ranges::find(stored.covariate_names, io::folded(name), io::folded);
    if (column == stored.covariate_names.end())
      ask_for_labels(store, "this pixel store does not hold the covariate " + io::excerpt(name) + ".");
    for (std::size_t i = 0; i < groups.size(); ++i)
      groups[i].covariates.push_back(stored.groups[i].covariates[column - stored.covariate_names.begin()]);
  }
  return groups;
}

/// A class that a store's own run excluded is one that the labels have.
void check_class_names(std::span<const OneStore> stores, const labels::LabelOptions& options, io::Log& log) {
  std::set<std::string> classes;
  std::vector<std::string> exclude = options.exclude;
  for (const OneStore& store : stores) {
    for (const Group& group : store.record.assignment.groups)
      classes.insert(group.class_name);
    std::erase_if(exclude, [&](const std::string& name) {
      return labels::is_excluded(name, fitting_labels(store, options).options.exclude) &&
             store.record.assignment.excluded_spectra > 0;
    });
  }
  classes.erase("");
  labels::check_classes({classes.begin(), classes.end()}, exclude, log);
}

}  // namespace

Assignment joined_labels(std::span<const OneStore> stores, const labels::LabelOptions& options,
                         io::Log& log) {
  Assignment all;
  all.covariate_names = options.covariates;
  all.unit_source = stores.front().record.assignment.unit_source;
  std::set<Group, decltype(&labels::precedes)> groups(labels::precedes);
  for (const OneStore& store : stores) {
    io::Messages messages = fitting_labels(store, options).messages;
    // Each job of a split run is expected to meet the labels of the others' files.
    std::erase_if(messages.warnings, [&](const io::Warning& warning) {
      const bool is_expected = stores.size() > 1 && warning.kind == "unmatched_label_rows";
      if (is_expected)
        messages.notes.push_back(warning.text);
      return is_expected;
    });
    io::repeat(messages, log);
    for (const Group& group : groups_with(store, options.covariates)) {
      if (!labels::is_excluded(group.class_name, options.exclude))
        labels::require_same_covariates(*groups.insert(group).first, group, options.covariates);
    }
  }
  check_class_names(stores, options, log);
  all.groups.assign(groups.begin(), groups.end());
  for (const OneStore& store : stores) {
    const Assignment& stored = store.record.assignment;
    if (stored.unit_source == labels::UnitSource::Pixel)
      all.unit_source = stored.unit_source;
    all.unlabelled_spectra += stored.unlabelled_spectra;
    all.excluded_spectra += stored.excluded_spectra;
    all.unmatched_rows += stored.unmatched_rows;
    std::vector<std::int32_t> numbers(stored.groups.size(), Assignment::kNoGroup);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (groups.contains(stored.groups[i]))
        numbers[i] = static_cast<std::int32_t>(
            std::ranges::lower_bound(all.groups, stored.groups[i], labels::precedes) - all.groups.begin());
    }
    for (const std::vector<std::int32_t>& of_file : stored.group_of) {
      for (std::int32_t& group : all.group_of.emplace_back(of_file)) {
        if (group == Assignment::kNoGroup)
          continue;
        group = numbers[group];
        ++(group == Assignment::kNoGroup ? all.excluded_spectra : all.labelled_spectra);
      }
    }
  }
  return all;
}

std::vector<labels::Batching> joined_batchings(std::span<const OneStore> stores) {
  std::vector<labels::Batching> all;
  for (const OneStore& store : stores) {
    StoreLabels stored = store.record.labels.value_or(StoreLabels());
    for (labels::Batching& own : stored.batchings) {
      if (const auto known = std::ranges::find(all, own.name, &labels::Batching::name); known != all.end())
        known->batch_of.merge(own.batch_of);
      else
        all.push_back(std::move(own));
    }
  }
  return all;
}

}  // namespace multipfa::pixels
