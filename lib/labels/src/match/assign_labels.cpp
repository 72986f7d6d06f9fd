#include <algorithm>
#include <numeric>

#include "match/matching.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/selection.h"
#include "units/unit_checks.h"

namespace multipfa::labels {
namespace {

bool needs_a_file(const Sheet& sheet) {
  return sheet.files.empty() && !sheet.keyed_by_region && !sheet.keyed_by_unit;
}

std::size_t only_image(const Sheet& sheet, const Files& files) {
  const auto is_image = [](const spectra::FileIndex* file) { return !file->pixels.empty(); };
  const auto images = std::count_if(files.begin(), files.end(), is_image);
  if (images != 1)
    throw io::Error(io::ErrorKind::Incompatible, sheet.path,
                    images == 0
                        ? "these labels need pixels, and mzML has none. Give imzML, or a table of files."
                        : "it is unclear which imzML these labels belong to. Start the name of each label "
                          "file with that of its imzML, as in slide1_tumour.csv for slide1.imzML.");
  return static_cast<std::size_t>(std::find_if(files.begin(), files.end(), is_image) - files.begin());
}

/// Labels the spectra, and returns what each sheet has left over.
std::vector<Unmatched> match_sheets(const LabelSet& set, SpectrumLabels& labelled, io::Log& log) {
  std::vector<Namesake> namesakes;
  bool named_after_files = false;
  for (const Sheet& sheet : set.sheets) {
    namesakes.push_back(needs_a_file(sheet) ? find_namesake(sheet.path, labelled.files) : Namesake());
    named_after_files = named_after_files || namesakes.back().file != kNone;
  }
  std::vector<std::int32_t> file_of_sheet(namesakes.size());
  std::ranges::transform(namesakes, file_of_sheet.begin(), [&](const Namesake& namesake) {
    return !named_after_files && labelled.files.size() == 1 ? 0 : namesake.file;
  });
  place_rows(set, file_of_sheet, labelled, log);
  std::vector<std::size_t> all_files(labelled.files.size());
  std::iota(all_files.begin(), all_files.end(), 0);
  std::vector<Unmatched> unmatched(set.sheets.size());
  std::map<std::size_t, std::vector<SpotSheet>> spot_sheets;
  for (std::size_t at = 0; at < set.sheets.size(); ++at) {
    const Sheet& sheet = set.sheets[at];
    const bool has_namesake = namesakes[at].file != kNone;
    const auto namesake = static_cast<std::size_t>(namesakes[at].file);
    if (needs_a_file(sheet) && named_after_files && !has_namesake)
      unmatched[at] = {sheet.rows.size() + sheet.spots.size() + sheet.shapes.size(),
                       " Other label files are named after a file of this run, and this one is not."};
    else if (!sheet.spots.empty())
      spot_sheets[has_namesake ? namesake : only_image(sheet, labelled.files)].push_back(
          {&sheet, namesakes[at].rest});
    else if (!sheet.shapes.empty())
      unmatched[at] = match_shapes(sheet, has_namesake ? namesake : only_image(sheet, labelled.files),
                                   set.options, labelled, log);
    else if (!sheet.keyed_by_region && !sheet.keyed_by_unit)
      unmatched[at] = match_rows(sheet, has_namesake ? std::vector{namesake} : all_files, labelled, log);
  }
  for (const auto& [file, sheets] : spot_sheets)
    match_spots(sheets, file, set.options, labelled, log);
  for (std::size_t at = 0; at < set.sheets.size(); ++at) {
    if (set.sheets[at].keyed_by_region)
      unmatched[at] = match_rows(set.sheets[at], all_files, labelled, log);
  }
  for (std::size_t at = 0; at < set.sheets.size(); ++at) {
    const Sheet& sheet = set.sheets[at];
    // A column of samples names files if any has such a name, and else units.
    if (sheet.keyed_by_unit ||
        (sheet.samples_as_files && set.sheets.size() > 1 && unmatched[at].rows == sheet.rows.size()))
      unmatched[at] = match_units(sheet, labelled);
  }
  return unmatched;
}

/// A copy of the labels in which runs are no files, where a sheet's runs name none; else empty.
std::optional<LabelSet> without_runs_as_files(const LabelSet& set, const Files& files, io::Log& log) {
  std::optional<LabelSet> copy;
  for (std::size_t at = 0; at < set.sheets.size(); ++at) {
    io::Log unheard;
    if (!set.sheets[at].runs_as_files ||
        std::ranges::any_of(match_file_names(set.sheets[at], files, unheard),
                            [](const FileMatch& match) { return match.file != kNone; }))
      continue;
    Sheet& sheet = (copy ? *copy : copy.emplace(set)).sheets[at];
    log.note("The column of runs in " + sheet.path.filename().string() +
             " names none of the files, so it was not used to match them.");
    sheet.files.clear();
    for (Row& row : sheet.rows)
      row.file = kNone;
  }
  return copy;
}

void report_unlabelled(const Assignment& assignment, const LabelOptions& options, const Files& files,
                       const std::vector<std::string>& unused_files, io::Log& log) {
  if (assignment.excluded_spectra > 0)
    log.note(left_out_note(options, io::counted(assignment.excluded_spectra, "spectrum", "spectra")));
  if (assignment.unlabelled_spectra == 0)
    return;
  const std::size_t all =
      assignment.labelled_spectra + assignment.unlabelled_spectra + assignment.excluded_spectra;
  const std::string text =
      io::concat("No class is given for ", assignment.unlabelled_spectra, " of ", all,
                 " spectra, so they were left out.",
                 unused_files.empty() ? "" : " No spectrum is used from " + io::listed(unused_files) + ".");
  // A slide is expected to have pixels around and between what is labelled.
  if (unused_files.empty() &&
      std::ranges::none_of(files, [](const auto* file) { return file->pixels.empty(); }))
    log.note(text);
  else
    log.warn("unlabelled_spectra", text);
}

}  // namespace

Assignment assign_labels(const LabelSet& labels, const std::vector<const spectra::FileIndex*>& files,
                         io::Log& log) {
  const std::optional<LabelSet> without_runs = without_runs_as_files(labels, files, log);
  SpectrumLabels labelled(labels, files);
  const std::vector<Unmatched> unmatched = match_sheets(without_runs ? *without_runs : labels, labelled, log);
  Assignment assignment = form_units(labels, labelled, log);
  assignment.misplaced = labelled.misplaced;
  if (assignment.labelled_spectra + assignment.excluded_spectra == 0) {
    const auto worst =
        std::max_element(unmatched.begin(), unmatched.end(),
                         [](const Unmatched& a, const Unmatched& b) { return a.rows < b.rows; });
    throw io::Error(io::ErrorKind::Incompatible, labels.sheets[worst - unmatched.begin()].path,
                    "the labels match no spectrum with a class." + worst->comparison +
                        " Check that these labels belong to these spectra.");
  }
  for (std::size_t at = 0; at < unmatched.size(); ++at) {
    assignment.unmatched_rows += unmatched[at].rows;
    const std::string text =
        io::concat("No spectrum matches ", io::counted(unmatched[at].rows, "label"), " of ",
                   labels.sheets[at].path.filename().string(), '.', unmatched[at].comparison);
    if (unmatched[at].rows > 0 && unmatched[at].is_surplus)
      log.note(text);
    else if (unmatched[at].rows > 0)
      log.warn("unmatched_label_rows", text);
  }
  std::vector<std::string> unused_files;
  for (std::size_t file = 0; file < files.size(); ++file) {
    const auto& groups = assignment.group_of[file];
    if (std::all_of(groups.begin(), groups.end(),
                    [](std::int32_t group) { return group == Assignment::kNoGroup; }))
      unused_files.push_back(files[file]->name);
  }
  std::sort(unused_files.begin(), unused_files.end());
  report_unlabelled(assignment, labels.options, files, unused_files, log);
  warn_of_recurring_names(assignment, files, log);
  warn_of_acquisitions(assignment, files, log);
  if (assignment.unit_source == UnitSource::Column && labels.options.unit_column.empty() &&
      units_are_single_pixels(assignment, labelled.finders)) {
    assignment.unit_source = UnitSource::Pixel;
    log.warn(
        "single_pixel_units",
        "Nearly every unit is a single pixel that lies beside another, as happens when a number is dragged "
        "down a column of a spreadsheet. Neighbouring pixels are not independent. Give the pixels of one "
        "patient one unit. If each pixel is a sample of its own, confirm the column with `unit_column`.");
  }
  return assignment;
}

}  // namespace multipfa::labels
