#include "extract/dropped_spectra.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

struct VerdictCounts {
  std::size_t all = 0;
  std::size_t used = 0;
  std::size_t off_tissue = 0;
  std::size_t no_standard = 0;
  /// Empty ones too.
  std::size_t failed = 0;
  std::size_t without_peaks = 0;
  std::size_t too_short = 0;

  void add(Verdict verdict) {
    ++all;
    used += verdict == Verdict::Used;
    off_tissue += verdict == Verdict::OffTissue;
    no_standard += verdict == Verdict::NoStandard;
    failed += verdict == Verdict::Failed || verdict == Verdict::Empty;
    without_peaks += verdict == Verdict::Failed;
    too_short += verdict == Verdict::TooShort;
  }
};

using ClassCounts = std::map<std::string, VerdictCounts>;

/// "3 of 40 in stroma and 0 of 38 in tumour"
std::string counts_by_class(const ClassCounts& classes, std::size_t VerdictCounts::*count) {
  std::vector<std::string> parts;
  for (const auto& [name, counts] : classes)
    parts.push_back(io::concat(counts.*count, " of ", counts.all, name.empty() ? "" : " in ", name));
  return io::listed(parts, parts.size());
}

/// Whether the shares of failed spectra differ between two classes by much, and by more than chance.
bool failures_follow_class(const ClassCounts& classes) {
  constexpr double kNoticeable = 0.05;
  constexpr double kStandardErrors = 2.5;
  const auto share = [](const auto& entry) {
    return static_cast<double>(entry.second.failed) /
           static_cast<double>(std::max<std::size_t>(entry.second.all, 1));
  };
  const auto [least, most] = std::ranges::minmax_element(classes, {}, share);
  const auto first = static_cast<double>(least->second.all);
  const auto second = static_cast<double>(most->second.all);
  const double pooled = static_cast<double>(least->second.failed + most->second.failed) / (first + second);
  const double error = std::sqrt(pooled * (1 - pooled) * (1 / first + 1 / second));
  return share(*most) - share(*least) > std::max(kNoticeable, kStandardErrors * error);
}

void report_failures(const ClassCounts& classes, io::Log& log) {
  const std::string counts = counts_by_class(classes, &VerdictCounts::failed);
  if (failures_follow_class(classes))
    log.warn(
        "failures_follow_class",
        "Failed spectra (empty, flat or only noise) were left out, and their number goes with the class: " +
            counts + ". Check whether the classes were prepared or measured differently.");
  else
    log.note("Failed spectra (empty, flat or only noise) were left out: " + counts + ".");
}

[[noreturn]] void refuse_without_spectra(const VerdictCounts& total) {
  std::string message = io::concat("none of the ", total.all, " spectra can be used.");
  if (const std::size_t empty = total.failed - total.without_peaks; empty > 0)
    message += io::concat(" With no signal in the mass range: ", empty,
                          "; check the export, `mz_min` and `mz_max`.");
  if (total.without_peaks > 0)
    message += io::concat(" Without clear peaks: ", total.without_peaks, "; see `failed_spectra`.");
  if (total.too_short > 0)
    message += io::concat(" Ending inside the mass range: ", total.too_short,
                          "; narrow it with `mz_min` and `mz_max`.");
  if (total.off_tissue > 0)
    message += io::concat(" Below the TIC threshold: ", total.off_tissue, "; lower `min_tic`.");
  if (total.no_standard > 0)
    message += io::concat(" Without the internal standard: ", total.no_standard, "; check `standard_mz`.");
  throw io::Error(io::ErrorKind::Incompatible, message);
}

}  // namespace

void report_dropped_spectra(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                            const Verdicts& verdicts, const FeatureOptions& options, io::Log& log) {
  VerdictCounts total;
  ClassCounts classes;
  std::vector<VerdictCounts*> class_of_group;
  class_of_group.reserve(assignment.groups.size());
  for (const labels::Group& group : assignment.groups)
    class_of_group.push_back(&classes[group.class_name]);
  std::vector<bool> has_row(assignment.groups.size());
  for (std::size_t file = 0; file < cohort.size(); ++file) {
    std::size_t empty = 0;
    for (std::size_t spectrum = 0; spectrum < verdicts[file].size(); ++spectrum) {
      const std::int32_t group = assignment.group_of[file][spectrum];
      if (group == labels::Assignment::kNoGroup)
        continue;
      const Verdict verdict = verdicts[file][spectrum];
      total.add(verdict);
      class_of_group[group]->add(verdict);
      empty += verdict == Verdict::Empty;
      if (verdict == Verdict::Used)
        has_row[group] = true;
    }
    log.tally("empty_spectra", "Spectra with no signal in the mass range were left out.",
              cohort[file]->index().path, empty);
  }
  if (total.used == 0 && total.all > 0)
    refuse_without_spectra(total);
  if (total.failed > 0)
    report_failures(classes, log);
  if (total.too_short > 0)
    log.warn("short_spectra", "Spectra that end inside the mass range were left out: " +
                                  counts_by_class(classes, &VerdictCounts::too_short) +
                                  ". To use them, narrow the range with `mz_min` and `mz_max`.");
  if (options.min_tic > 0)
    log.note(io::concat("Spectra with a TIC under ", options.min_tic, " were dropped as off-tissue: ",
                        counts_by_class(classes, &VerdictCounts::off_tissue), "."));
  if (total.no_standard > 0)
    log.warn("standard_missing", "Spectra with no signal at the internal standard were left out: " +
                                     counts_by_class(classes, &VerdictCounts::no_standard) + ".");
  std::vector<std::string> lost;
  for (std::size_t group = 0; group < has_row.size(); ++group) {
    const labels::Group& row = assignment.groups[group];
    if (!has_row[group])
      lost.push_back(row.class_name.empty() ? row.unit : row.unit + " (" + row.class_name + ")");
  }
  if (!lost.empty())
    log.warn("units_lost", io::concat("No spectrum is left of ", io::counted(lost.size(), "unit"),
                                      ", so the matrix lacks ", io::listed(lost), "."));
}

}  // namespace multipfa::features
