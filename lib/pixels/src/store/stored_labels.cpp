#include "store/stored_labels.h"

#include <algorithm>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/labels/groups.h"
#include "multipfa/labels/names.h"
#include "multipfa/labels/selection.h"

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
  if (stored.by != asked.by && !stored.by.empty())
    ask_for_labels(store, "the classes that this pixel store holds are those of an interaction.");
  if (asked.event_column.empty() && !stored.event_column.empty())
    ask_for_labels(store, "this pixel store was written for survival, and holds no classes.");
  return *store.record.labels;
}

/// Less what the stores' own runs have left out already.
labels::LabelOptions still_to_apply(std::span<const OneStore> stores, labels::LabelOptions options) {
  const auto stored = [&](const OneStore& store) { return fitting_labels(store, options).options; };
  std::erase_if(options.where, [&](const labels::Condition& condition) {
    return std::ranges::all_of(stores, [&](const OneStore& store) {
      return std::ranges::count(stored(store).where, condition) > 0;
    });
  });
  std::erase_if(options.exclude, [&](const std::string& name) {
    const auto holds = [&](const OneStore& store) {
      return std::ranges::any_of(store.record.assignment.groups, [&](const Group& group) {
        return labels::is_excluded(group.class_name, {name});
      });
    };
    const auto left_out = [&](const OneStore& store) {
      return labels::is_excluded(name, stored(store).exclude) && store.record.assignment.excluded_spectra > 0;
    };
    return std::ranges::any_of(stores, left_out) && std::ranges::none_of(stores, holds);
  });
  return labels::with_condition_columns(options);
}

/// Its groups with the columns that are asked for.
std::vector<Group> groups_with(const OneStore& store, const labels::LabelOptions& options) {
  const Assignment& stored = store.record.assignment;
  std::vector<Group> groups = stored.groups;
  for (Group& group : groups)
    group.covariates.clear();
  for (const std::string& name : options.covariates) {
    const auto column = std::ranges::find(stored.covariate_names, io::folded(name), io::folded);
    const bool is_held = column != stored.covariate_names.end();
    const bool is_unit = io::folded(name) == "unit";
    const bool is_class = name.empty() || (stored.classes_are_segments && io::folded(name) == "segment");
    if (!is_held && !is_unit && !is_class)
      ask_for_labels(store, "this pixel store does not hold the column " + io::excerpt(name) + ".");
    for (std::size_t i = 0; i < groups.size(); ++i)
      groups[i].covariates.push_back(
          is_held   ? stored.groups[i].covariates[column - stored.covariate_names.begin()]
          : is_unit ? groups[i].unit
                    : groups[i].class_name);
  }
  return groups;
}

void repeat_label_messages(const StoreLabels& labels, bool is_one_of_several, io::Log& log) {
  io::Messages messages = labels.messages;
  // Each job of a split run is expected to meet the labels of the others' files.
  std::erase_if(messages.warnings, [&](const io::Warning& warning) {
    const bool is_expected = is_one_of_several && warning.kind == "unmatched_label_rows";
    if (is_expected)
      messages.notes.push_back(warning.text);
    return is_expected;
  });
  io::repeat(messages, log);
}

/// For each store and each of its groups, the row that it becomes.
std::vector<std::vector<std::optional<Group>>> selected_rows(std::span<const OneStore> stores,
                                                             const labels::LabelOptions& options,
                                                             io::Log& log) {
  const labels::LabelOptions reading = still_to_apply(stores, options);
  labels::Selection selection(reading);
  for (const OneStore& store : stores) {
    repeat_label_messages(fitting_labels(store, options), stores.size() > 1, log);
    for (const Group& group : groups_with(store, reading))
      selection.survey(group, "");
  }
  selection.check_names(log);
  std::vector<std::vector<std::optional<Group>>> rows;
  for (const OneStore& store : stores) {
    rows.emplace_back();
    for (Group& group : groups_with(store, reading)) {
      std::string tissue;
      const bool is_used = selection.admit(group, tissue);
      if (is_used)
        selection.add(group, tissue);
      rows.back().push_back(is_used ? std::optional(group) : std::nullopt);
    }
  }
  selection.report(log);
  return rows;
}

}  // namespace

Assignment joined_labels(std::span<const OneStore> stores, const labels::LabelOptions& options,
                         io::Log& log) {
  Assignment all;
  all.covariate_names = options.covariates;
  all.unit_source = stores.front().record.assignment.unit_source;
  const auto rows = selected_rows(stores, options, log);
  std::set<Group, decltype(&labels::precedes)> groups(labels::precedes);
  for (const auto& of_store : rows) {
    for (const std::optional<Group>& row : of_store) {
      if (row)
        labels::require_same_covariates(*groups.insert(*row).first, *row, options.covariates);
    }
  }
  all.groups.assign(groups.begin(), groups.end());
  for (std::size_t at = 0; at < stores.size(); ++at) {
    const Assignment& stored = stores[at].record.assignment;
    if (stored.unit_source == labels::UnitSource::Pixel)
      all.unit_source = stored.unit_source;
    all.unlabelled_spectra += stored.unlabelled_spectra;
    all.excluded_spectra += stored.excluded_spectra;
    all.unmatched_rows += stored.unmatched_rows;
    all.classes_are_segments =
        all.classes_are_segments || (stored.classes_are_segments && options.event_column.empty());
    std::vector<std::int32_t> numbers;
    for (const std::optional<Group>& row : rows[at])
      numbers.push_back(
          row ? static_cast<std::int32_t>(std::ranges::lower_bound(all.groups, *row, labels::precedes) -
                                          all.groups.begin())
              : Assignment::kNoGroup);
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
