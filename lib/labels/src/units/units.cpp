#include <algorithm>
#include <numeric>
#include <set>
#include <unordered_map>
#include <utility>

#include "match/matching.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/groups.h"
#include "multipfa/labels/names.h"
#include "multipfa/labels/selection.h"
#include "units/segment_shares.h"

namespace multipfa::labels {
namespace {

/// Sorts the groups by class and unit, and merges those that are the same.
void sort_groups(Assignment& assignment) {
  std::vector<Group> found = std::exchange(assignment.groups, {});
  std::vector<std::size_t> order(found.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return precedes(found[a], found[b]); });
  std::vector<std::int32_t> place(found.size());
  for (const std::size_t at : order) {
    if (assignment.groups.empty() || precedes(assignment.groups.back(), found[at]))
      assignment.groups.push_back(std::move(found[at]));
    else
      require_same_covariates(assignment.groups.back(), found[at], assignment.covariate_names);
    place[at] = static_cast<std::int32_t>(assignment.groups.size() - 1);
  }
  for (auto& groups : assignment.group_of) {
    for (std::int32_t& group : groups)
      group = group == Assignment::kNoGroup ? group : place[group];
  }
}

/// Units that are named after files need the files to have different names.
void claim_name(std::map<std::string, const spectra::FileIndex*>& owners, const std::string& name,
                const spectra::FileIndex& file) {
  const spectra::FileIndex* owner = owners.try_emplace(io::folded(name), &file).first->second;
  if (owner != &file)
    throw io::Error(io::ErrorKind::Incompatible, file.path,
                    "it has the same name as " + owner->path.string() +
                        ", so their spectra cannot be told apart. Rename one, or name them with `names`.");
}

/// The names of a file's spectra. An id that recurs gets a number, as it still stands for another spectrum.
std::vector<std::string> distinct_spectrum_names(const spectra::FileIndex& file) {
  const bool is_3d = std::any_of(file.pixels.begin(), file.pixels.end(), [&](const spectra::Pixel& pixel) {
    return pixel.z != file.pixels.front().z;
  });
  std::vector<std::string> names;
  std::map<std::string, int> seen;
  for (std::size_t spectrum = 0; spectrum < file.size; ++spectrum) {
    std::string& name = names.emplace_back(spectrum_name(file, spectrum, is_3d));
    if (const int count = file.pixels.empty() ? ++seen[io::folded(name)] : 1; count > 1)
      name += " (" + std::to_string(count) + ")";
  }
  return names;
}

/// By the labels alone, so that a job for one file decides as the whole run does.
bool names_three_files_a_class(const LabelSet& set) {
  std::map<std::string, std::set<std::string>> files_of_class;
  for (const Sheet& sheet : set.sheets) {
    for (const Row& row : sheet.rows) {
      const std::string& name = set.pool.labels[row.label].class_name;
      if (row.file != kNone && !row.has_pixel && row.id_length == 0 && !name.empty() &&
          !is_excluded(name, set.options.exclude))
        files_of_class[name].insert(sheet.files[row.file]);
    }
  }
  return std::ranges::all_of(files_of_class, [](const auto& entry) { return entry.second.size() >= 3; });
}

class Grouper {
 public:
  Grouper(const LabelSet& set, SpectrumLabels& labelled)
      : set_(set), labelled_(labelled), selection_(set.options) {
    assignment_.covariate_names = set.options.covariates;
    assignment_.covariate_names.resize(named_covariates(set.options));
    for (const Label& label : set.pool.labels)
      survey(label);
    // The names of SCiLS regions come with the matching.
    for (std::size_t file = 0; set.regions_are_classes && file < labelled.files.size(); ++file) {
      for (const std::int32_t label :
           std::set(labelled.label_of[file].begin(), labelled.label_of[file].end())) {
        if (label != kNone)
          survey(labelled.label(label));
      }
    }
    // Where the labels name no file, an id is unique in the cohort.
    ids_are_unique_ = set.sheets.size() == 1 && set.sheets.front().files.empty();
    files_are_units_ = names_three_files_a_class(set);
  }

  void add_file(std::size_t file) {
    const spectra::FileIndex& index = *labelled_.files[file];
    const std::string& name = labelled_.names[file].empty() ? index.name : labelled_.names[file];
    std::vector<std::string> spectrum_names;
    std::map<std::int32_t, std::int32_t> group_of_label;
    std::vector<std::int32_t>& groups =
        assignment_.group_of.emplace_back(std::move(labelled_.label_of[file]));
    for (std::size_t spectrum = 0; spectrum < groups.size(); ++spectrum) {
      const std::int32_t label_index = std::exchange(groups[spectrum], Assignment::kNoGroup);
      const Label* used = count_in(label_index);
      if (used == nullptr)
        continue;
      const Label& label = *used;
      if (!index.folder.empty() && label.unit.empty() && !set_.options.pixels_as_units &&
          !labelled_.folders[file][spectrum].second.empty()) {
        sources_.insert(UnitSource::File);
        groups[spectrum] = static_cast<std::int32_t>(assignment_.groups.size());
        add_group(labelled_.folders[file][spectrum].second, label);
        continue;
      }
      if (const auto known = group_of_label.find(label_index); known != group_of_label.end()) {
        groups[spectrum] = known->second;
        continue;
      }
      groups[spectrum] = static_cast<std::int32_t>(assignment_.groups.size());
      const UnitSource source = source_of(label, file);
      sources_.insert(source);
      std::string unit = source == UnitSource::Column ? label.unit : name;
      if (source != UnitSource::Column)
        claim_name(owners_, name, index);
      if (source == UnitSource::Region)
        unit += ":" + (label.region.empty() ? label.area : label.region);
      if (source == UnitSource::Pixel || source == UnitSource::Spectrum) {
        if (spectrum_names.empty())
          spectrum_names = distinct_spectrum_names(index);
        if (source == UnitSource::Spectrum && ids_are_unique_)
          unit.clear();
        else
          unit += ':';
        unit += spectrum_names[spectrum];
      } else {
        group_of_label[label_index] = groups[spectrum];
      }
      add_group(std::move(unit), label);
    }
  }

  Assignment finish(io::Log& log) {
    if (set_.regions_are_classes) {
      std::vector<NameUse> uses;
      for (Group& group : assignment_.groups)
        uses.push_back({&group.class_name});
      unify_spellings(uses, "classes", log);
      selection_.check_names(log);
    }
    if (assignment_.labelled_spectra + assignment_.excluded_spectra > 0)
      selection_.report(log);
    SegmentShares shares;
    for (const auto& [label, fate] : fates_) {
      if (fate.used)
        shares.add(*fate.used, fate.spectra);
    }
    shares.warn_if_classes_differ(log);
    if (labelled_.deciding_source != ClassSource::Place)
      log.note(
          "The classes of the outlines or pixels were taken for parts of the tissue, since another column "
          "gives the class.");
    assignment_.classes_are_segments =
        io::folded(set_.options.by) == "segment" || std::ranges::any_of(set_.sheets, [&](const Sheet& sheet) {
          return sheet.segments_as >= labelled_.deciding_source && set_.options.event_column.empty();
        });
    sort_groups(assignment_);
    for (const Group& group : assignment_.groups)
      require_covariates(group, assignment_.covariate_names);
    if (!sources_.empty())
      assignment_.unit_source = *sources_.rbegin();
    report_units(log);
    return std::move(assignment_);
  }

 private:
  /// With the class that counts.
  Label settled(Label label) const {
    if (set_.regions_are_classes)
      label.class_name = label.region;
    if (label.source < labelled_.deciding_source && !label.class_name.empty()) {
      label.tissue = label.tissue.empty() ? label.class_name : label.tissue;
      label.class_name.clear();
    }
    return label;
  }

  void survey(const Label& given) {
    const Label label = settled(given);
    selection_.survey({label.unit, label.class_name, label.covariates}, label.tissue);
  }

  /// What becomes of the spectra with one label.
  struct Fate {
    std::size_t Assignment::*count = &Assignment::unlabelled_spectra;
    std::optional<Label> used = {};
    std::size_t spectra = 0;
  };

  Fate fate_of(std::int32_t index) {
    if (index == kNone)
      return {};
    Label label = settled(labelled_.label(index));
    const bool has_outcome =
        !set_.options.event_column.empty() &&
        (!label.unit.empty() || std::ranges::count(label.covariates, "") < std::ssize(label.covariates));
    if ((set_.has_only_units ? label.unit : label.class_name).empty() && !has_outcome)
      return {};
    Group row{label.unit, label.class_name, label.covariates};
    if (!selection_.admit(row, label.tissue))
      return {&Assignment::excluded_spectra};
    label.class_name = std::move(row.class_name);
    label.covariates = std::move(row.covariates);
    return {&Assignment::labelled_spectra, std::move(label)};
  }

  /// Counts a spectrum, and gives its label if it is used.
  const Label* count_in(std::int32_t label) {
    const auto [entry, is_new] = fates_.try_emplace(label);
    Fate& fate = entry->second;
    if (is_new)
      fate = fate_of(label);
    ++(assignment_.*fate.count);
    ++fate.spectra;
    return fate.used ? &*fate.used : nullptr;
  }

  void add_group(std::string unit, const Label& label) {
    assignment_.groups.push_back({std::move(unit), label.class_name, label.covariates});
    selection_.add(assignment_.groups.back(), label.tissue);
  }

  UnitSource source_of(const Label& label, std::size_t file) const {
    if (set_.options.pixels_as_units)
      return UnitSource::Pixel;
    if (!label.unit.empty())
      return UnitSource::Column;
    if (labelled_.files[file]->pixels.empty())
      return files_are_units_ && !labelled_.split[file] && labelled_.files[file]->size > 1
                 ? UnitSource::File
                 : UnitSource::Spectrum;
    return label.region.empty() && label.area.empty() ? UnitSource::File : UnitSource::Region;
  }

  void report_units(io::Log& log) const {
    if (sources_.contains(UnitSource::Column) && sources_.size() > 1)
      log.warn("partial_units",
               "The labels give a unit for only some spectra. The others count as separate units by their "
               "file, region or id. Give a unit for all of them.");
    if (sources_.contains(UnitSource::Region))
      log.warn(
          "regions_as_units",
          "The labels give no unit, so each region counts as an independent one. If several regions come "
          "from one patient, the error rate does not hold: give each region its patient in a column 'unit'.");
    if (sources_.contains(UnitSource::File))
      log.note(
          "The labels give no unit, so each file or folder that they name counts as an independent unit.");
    if (sources_.contains(UnitSource::Spectrum))
      log.note(
          "The labels give no unit, so each spectrum counts as an independent unit. If some are replicates "
          "of one sample, say so in a column 'unit'.");
  }

  const LabelSet& set_;
  SpectrumLabels& labelled_;
  Selection selection_;
  std::unordered_map<std::int32_t, Fate> fates_;
  Assignment assignment_;
  bool ids_are_unique_ = false;
  /// With fewer than three files in a class, its spectra must be the samples.
  bool files_are_units_ = false;
  std::set<UnitSource> sources_;
  std::map<std::string, const spectra::FileIndex*> owners_;
};

}  // namespace

Assignment form_units(const LabelSet& set, SpectrumLabels& labelled, io::Log& log) {
  Grouper grouper(set, labelled);
  for (std::size_t file = 0; file < labelled.files.size(); ++file)
    grouper.add_file(file);
  return grouper.finish(log);
}

Assignment assign_without_labels(const std::vector<const spectra::FileIndex*>& files) {
  Assignment assignment;
  assignment.unit_source = UnitSource::Spectrum;
  std::map<std::string, const spectra::FileIndex*> owners;
  for (const spectra::FileIndex* file : files) {
    claim_name(owners, file->name, *file);
    if (!file->pixels.empty())
      assignment.unit_source = UnitSource::Pixel;
    std::vector<std::int32_t>& groups = assignment.group_of.emplace_back(file->size);
    std::iota(groups.begin(), groups.end(), static_cast<std::int32_t>(assignment.groups.size()));
    for (const std::string& name : distinct_spectrum_names(*file))
      assignment.groups.push_back({file->name + ":" + name, {}, {}});
  }
  assignment.labelled_spectra = assignment.groups.size();
  sort_groups(assignment);
  return assignment;
}

}  // namespace multipfa::labels
