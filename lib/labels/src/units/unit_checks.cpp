#include "units/unit_checks.h"

#include <algorithm>
#include <map>
#include <set>

#include "match/file_names.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/batches.h"

namespace multipfa::labels {
namespace {

/// For each date or plate, its units by class.
using UnitsByBatch = std::map<std::string, std::map<std::string, std::size_t>>;

/// The share of the errors in guessing a unit's class that its batch saves (Goodman and Kruskal 1954), where
/// the guess may use only the other units.
double class_predictability(const UnitsByBatch& batches) {
  std::map<std::string, std::size_t> classes;
  std::size_t units = 0;
  std::size_t right = 0;
  for (const auto& [batch, counts] : batches) {
    std::size_t most = 0;
    for (const auto& [name, count] : counts) {
      classes[name] += count;
      units += count;
      most = std::max(most, count);
    }
    right += most > 1 ? most : 0;
  }
  std::size_t largest = 0;
  for (const auto& entry : classes)
    largest = std::max(largest, entry.second);
  return right > largest ? static_cast<double>(right - largest) / static_cast<double>(units - largest) : 0;
}

}  // namespace

bool units_are_single_pixels(const Assignment& assignment, const std::vector<SpectrumFinder>& finders) {
  if (10 * assignment.groups.size() < 9 * assignment.labelled_spectra)
    return false;
  std::size_t touching = 0;
  for (std::size_t file = 0; file < finders.size(); ++file) {
    const auto is_used = [&](std::optional<std::size_t> spectrum) {
      return spectrum && assignment.group_of[file][*spectrum] != Assignment::kNoGroup;
    };
    for (const auto& [pixel, spectrum] : finders[file].pixels()) {
      const std::int64_t x = pixel.x;
      const std::int64_t y = pixel.y;
      const SpectrumFinder& finder = finders[file];
      touching += is_used(spectrum) && (is_used(finder.at(x + 1, y)) || is_used(finder.at(x - 1, y)) ||
                                        is_used(finder.at(x, y + 1)) || is_used(finder.at(x, y - 1)));
    }
  }
  return 2 * touching > assignment.labelled_spectra;
}

void warn_of_recurring_names(const Assignment& assignment, const Files& files, io::Log& log) {
  std::map<std::pair<std::string, std::string>, std::size_t> files_of_unit;
  for (std::size_t file = 0; file < files.size(); ++file) {
    std::set<std::int32_t> groups(assignment.group_of[file].begin(), assignment.group_of[file].end());
    groups.erase(Assignment::kNoGroup);
    if (groups.size() == 1 && files[file]->folder.empty())
      ++files_of_unit[{assignment.groups[*groups.begin()].unit, files[file]->name}];
  }
  std::vector<std::string> names;
  for (const auto& [key, count] : files_of_unit) {
    if (count > 1 && io::folded(key.first) == io::folded(file_stem(key.second)))
      names.push_back(io::excerpt(key.first));
  }
  if (!names.empty())
    log.warn(
        "recurring_names",
        "Files of one name in several folders were taken for one unit each: " + io::listed(names, 3) +
            ". If the names merely recur, as between laboratories, give each patient a unit of their own.");
}

void warn_of_acquisitions(const Assignment& assignment, const Files& files, io::Log& log) {
  // A lower share would warn of designs that are only uneven, which a covariate can mend.
  constexpr double kMostlyPredictable = 0.7;
  for (const Batching& batching : batchings_of_files(assignment, files)) {
    const std::string& word = batching.name;
    if (word == "file" || batching.batch_of.size() < assignment.groups.size())
      continue;
    UnitsByBatch batches;
    for (const auto& [row, batch] : batching.batch_of)
      ++batches[batch][row.second];
    const double predictability = class_predictability(batches);
    if (predictability >= kMostlyPredictable)
      log.warn(io::concat("class_follows_", word),
               io::concat("The class goes with the ", word, " of the measurement: the files state ",
                          io::counted(batches.size(), word),
                          ", and most hold mainly one class. A difference between the ", word,
                          "s cannot be told from a difference between the classes. Measure again with the "
                          "classes mixed."));
    else if (batches.size() > 1)
      log.note(io::concat("The files state ", io::counted(batches.size(), word),
                          " of measurement. A difference between those can look like a difference between "
                          "the classes. To take it out, add a column for the ",
                          word, " to the labels and name it in `covariates`."));
  }
}

}  // namespace multipfa::labels
