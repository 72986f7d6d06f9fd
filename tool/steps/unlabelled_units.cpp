#include "unlabelled_units.h"

#include <algorithm>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/groups.h"
#include "multipfa/labels/labels.h"
#include "multipfa/slide/cores.h"
#include "steps.h"

namespace multipfa::tool {
namespace {

void sort_by_name(labels::Assignment& assignment) {
  const std::vector<labels::Group> found = assignment.groups;
  std::ranges::sort(assignment.groups, labels::precedes);
  for (auto& groups : assignment.group_of) {
    for (std::int32_t& group : groups) {
      if (group != labels::Assignment::kNoGroup)
        group = static_cast<std::int32_t>(
            std::ranges::lower_bound(assignment.groups, found[group], labels::precedes) -
            assignment.groups.begin());
    }
  }
}

}  // namespace

bool are_slides_units(const spectra::Cohort& cohort, const labels::Assignment& assignment) {
  for (std::size_t file = 0; file < cohort.size(); ++file) {
    std::set<std::string_view> units;
    for (const std::int32_t group : assignment.group_of[file]) {
      if (group != labels::Assignment::kNoGroup)
        units.insert(assignment.groups[group].unit);
    }
    if (units.size() > 1 || cohort[file]->index().pixels.empty())
      return false;
  }
  return true;
}

labels::Assignment units_without_labels(const spectra::Cohort& cohort, bool slides_are_units, io::Log& log) {
  if (std::ranges::all_of(cohort, [](const auto& file) { return file->index().pixels.empty(); })) {
    log.note(
        "There are no labels, so each spectrum is a unit. To average replicates, give a table of 'unit' in "
        "-in_labels.");
    return labels::assign_without_labels(index_of_each(cohort));
  }
  labels::Assignment assignment;
  assignment.unit_source = labels::UnitSource::Region;
  std::set<std::string> names;
  for (const auto& file : cohort) {
    const spectra::FileIndex& index = file->index();
    if (!names.insert(index.name).second)
      throw io::Error(io::ErrorKind::Incompatible, index.path,
                      "another slide has the same name. Rename one, or name them with -read:names.");
    const slide::Cores cores = slide::find_cores(slide::find_tissue(*file, {}, log).on_tissue, false);
    if (cores.list.empty())
      throw io::Error(io::ErrorKind::Empty, index.path, "no pixel has any signal. Check the export.");
    const auto first = static_cast<std::int32_t>(assignment.groups.size());
    const bool is_whole = slides_are_units && cores.rows == 0;
    const auto count = is_whole ? 1 : static_cast<std::int32_t>(cores.list.size());
    for (std::int32_t core = 1; core <= count; ++core)
      assignment.groups.push_back({is_whole ? index.name : io::concat(index.name, ':', core), "", {}});
    std::vector<std::int32_t>& groups = assignment.group_of.emplace_back();
    for (const spectra::Pixel& pixel : index.pixels) {
      const std::int32_t core = std::min(cores.of_pixel.at(pixel), count);
      groups.push_back(core > 0 ? first + core - 1 : labels::Assignment::kNoGroup);
      ++(core > 0 ? assignment.labelled_spectra : assignment.unlabelled_spectra);
    }
  }
  sort_by_name(assignment);
  log.note(io::concat("There are no labels, so ",
                      assignment.groups.size() == cohort.size() ? "the tissue of each slide"
                                                                : "each core or other piece of tissue",
                      " is a unit. Check the units on the map. To name them, or to use only a part of each, "
                      "give the table of MultiPFALabels in -in_labels."));
  return assignment;
}

}  // namespace multipfa::tool
