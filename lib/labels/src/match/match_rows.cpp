#include <algorithm>
#include <set>

#include "match/folders.h"
#include "match/matching.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::labels {
namespace {

/// The first few names in sorted order, so that a message does not depend on the order of the rows.
class Examples {
 public:
  void add(std::string_view name) {
    if (names_.size() <= kShown || name < *names_.rbegin())
      names_.emplace(name);
    if (names_.size() > kShown + 1)
      names_.erase(std::prev(names_.end()));
  }

  bool empty() const { return names_.empty(); }

  std::string text() const {
    std::vector<std::string> shown;
    for (const std::string& name : names_)
      shown.push_back(shown.size() < kShown ? io::excerpt(name) : "others");
    return shown.empty() ? "none" : io::listed(shown);
  }

 private:
  static constexpr std::size_t kShown = 3;
  std::set<std::string> names_;
};

/// Bruker numbers its regions 01, 02..., and a spreadsheet drops the zero.
std::string region_key(std::string_view name) {
  std::string key = io::folded(name);
  if (!key.empty() && key.find_first_not_of("0123456789") == std::string::npos)
    key.erase(0, std::min(key.find_first_not_of('0'), key.size() - 1));
  return key;
}

class RowMatcher {
 public:
  RowMatcher(const Sheet& sheet, SpectrumLabels& labelled) : sheet_(sheet), labelled_(labelled) {
    one_plane_ = std::all_of(sheet.rows.begin(), sheet.rows.end(),
                             [&](const Row& row) { return row.pixel.z == sheet.rows.front().pixel.z; });
  }

  /// Labels the spectra of `file` that the row is about; false if there are none.
  bool apply(const Row& row, std::size_t file) {
    const auto mark = [&](std::size_t spectrum) {
      labelled_.assign(file, spectrum, row.label, sheet_, row.line);
    };
    SpectrumFinder& finder = labelled_.finders[file];
    if (row.has_pixel || row.id_length > 0)
      labelled_.split[file] = true;
    if (row.has_pixel && !finder.pixels().empty()) {
      if (!sheet_.has_z)
        labelled_.require_flat(file, sheet_);
      const bool needs_z = finder.is_3d() || (row.file == kNone && !one_plane_);
      const auto& placement = labelled_.placements[file][sheet_.on_raster];
      const spectra::Pixel at = placement ? placed(row.pixel, *placement) : row.pixel;
      const auto spectrum = finder.at(at.x, at.y, needs_z ? std::optional(row.pixel.z) : std::nullopt);
      if (spectrum)
        mark(*spectrum);
      return spectrum.has_value();
    }
    if (row.id_length > 0) {
      const auto found =
          sheet_.keyed_by_region ? in_region(sheet_.id(row), file) : finder.with_id(sheet_.id(row));
      std::for_each(found.begin(), found.end(), mark);
      return !found.empty();
    }
    for (std::size_t spectrum = 0; !row.has_pixel && spectrum < labelled_.files[file]->size; ++spectrum)
      mark(spectrum);
    return !row.has_pixel;
  }

  /// The regions, or else the ids, that a file has.
  void add_known_ids(std::size_t file, Examples& examples) {
    for (const auto& region : regions_[file])
      examples.add(labelled_.label(labelled_.label_of[file][region.second.front()]).region);
    for (std::size_t spectrum = 0; !sheet_.keyed_by_region && spectrum < labelled_.files[file]->ids.size();
         ++spectrum)
      examples.add(labelled_.files[file]->ids[spectrum]);
  }

 private:
  using Regions = std::map<std::string, std::vector<std::size_t>>;

  std::vector<std::size_t> in_region(std::string_view name, std::size_t file) {
    const auto [regions, is_new] = regions_.try_emplace(file);
    for (std::size_t spectrum = 0; is_new && spectrum < labelled_.files[file]->size; ++spectrum) {
      const std::int32_t label = labelled_.label_of[file][spectrum];
      if (label != kNone && !labelled_.label(label).region.empty())
        regions->second[region_key(labelled_.label(label).region)].push_back(spectrum);
    }
    const auto found = regions->second.find(region_key(name));
    return found == regions->second.end() ? std::vector<std::size_t>() : found->second;
  }

  const Sheet& sheet_;
  SpectrumLabels& labelled_;
  bool one_plane_ = true;
  std::map<std::size_t, Regions> regions_;
};

/// What the rows without a match name, and the files in which they were sought.
struct Misses {
  Examples files;
  Examples ids;
  bool any_pixel = false;
  std::set<std::size_t> searched;
};

std::string compare_sides(const Sheet& sheet, const std::vector<FileMatch>& named, const Misses& misses,
                          RowMatcher& matcher, const SpectrumLabels& labelled) {
  std::string text;
  if (!misses.files.empty()) {
    Examples given;
    for (const spectra::FileIndex* file : labelled.files)
      given.add(file->name);
    text += " The labels name the files " + misses.files.text() + ", which this run does not have. It has " +
            given.text() +
            ". Add any that you forgot. If the files were renamed, give their original names with `names`.";
  }
  Box spanned;
  Box measured;
  Examples known;
  for (const Row& row : sheet.rows) {
    if (row.has_pixel && (row.file == kNone || misses.searched.contains(named[row.file].file)))
      spanned.add(point_of(row.pixel));
  }
  for (const std::size_t file : misses.searched) {
    matcher.add_known_ids(file, known);
    for (const spectra::Pixel& pixel : labelled.files[file]->pixels)
      measured.add(point_of(pixel));
  }
  if (misses.any_pixel)
    text += " The labels span " + spanned.text() +
            (measured.empty()
                 ? ", but mzML has no pixels: use a column 'spectrum' or 'file'."
                 : ", and the spectra " + measured.text() + ". Check for a shift or for swapped axes.");
  if (!misses.ids.empty())
    text += io::concat(" The labels name the ", sheet.keyed_by_region ? "regions " : "ids ",
                       misses.ids.text(), ", and the spectra have ", known.text(), '.');
  return text;
}

/// False where the row's file is no folder of Bruker data.
bool label_folder(const Row& row, const Sheet& sheet, const FolderFinder& folders, SpectrumLabels& labelled) {
  const std::string& name = sheet.files[row.file];
  const auto places =
      row.has_pixel || folders.empty() ? std::vector<FolderFinder::Place>() : folders.below(name, sheet);
  for (const auto& [file, spectrum] : places) {
    labelled.assign(file, spectrum, row.label, sheet, row.line);
    auto& known = labelled.folders[file][spectrum];
    known = std::min(known, {places.size(), name});
  }
  return !places.empty();
}

}  // namespace

Unmatched match_units(const Sheet& sheet, SpectrumLabels& labelled) {
  std::multimap<std::string, const Row*> rows;
  for (const Row& row : sheet.rows)
    rows.emplace(labelled.label(row.label).unit, &row);
  rows.erase("");
  std::set<std::string> matched;
  bool all_have_a_row = true;
  Examples known;
  for (std::size_t file = 0; file < labelled.files.size(); ++file) {
    for (std::size_t spectrum = 0; spectrum < labelled.files[file]->size; ++spectrum) {
      const std::int32_t label = labelled.label_of[file][spectrum];
      if (label == kNone)
        continue;
      const std::string& unit = labelled.label(label).unit;
      known.add(unit);
      all_have_a_row = all_have_a_row && (unit.empty() || rows.contains(unit));
      for (auto [row, last] = rows.equal_range(unit); row != last; ++row) {
        labelled.assign(file, spectrum, row->second->label, sheet, row->second->line);
        matched.insert(unit);
      }
    }
  }
  Examples missed;
  std::erase_if(rows, [&](const auto& row) { return matched.contains(row.first); });
  for (const auto& row : rows)
    missed.add(row.first);
  // A microarray loses some of its cores. A third of the patients is more like a forgotten slide.
  if (all_have_a_row && 2 * rows.size() < matched.size())
    return {rows.size(), " These units were not measured: " + missed.text() + '.', true};
  return {rows.size(), io::concat(" It names the units ", missed.text(), ", and the other labels have ",
                                  known.text(), '.')};
}

Unmatched match_rows(const Sheet& sheet, const std::vector<std::size_t>& scope, SpectrumLabels& labelled,
                     io::Log& log) {
  const std::vector<FileMatch> named = match_file_names(sheet, labelled.files, log);
  for (const FileMatch& match : named) {
    if (match.file != kNone &&
        (labelled.names[match.file].empty() || match.name < labelled.names[match.file]))
      labelled.names[match.file] = match.name;
  }
  RowMatcher matcher(sheet, labelled);
  const FolderFinder folders(labelled.files);
  Unmatched unmatched;
  Misses misses;
  std::vector<std::size_t> own_file(1);
  for (const Row& row : sheet.rows) {
    if (row.file != kNone && row.id_length == 0 && label_folder(row, sheet, folders, labelled))
      continue;
    if (row.file != kNone && named[row.file].file == kNone) {
      ++unmatched.rows;
      misses.files.add(sheet.files[row.file]);
      continue;
    }
    own_file.front() = row.file == kNone ? 0 : named[row.file].file;
    const std::vector<std::size_t>& files = row.file == kNone ? scope : own_file;
    const spectra::FileIndex* matched = nullptr;
    for (const std::size_t file : files) {
      if (!matcher.apply(row, file))
        continue;
      // A region's name such as "tumour" may well recur in each file; its number or a pixel means nothing
      // there.
      if (matched != nullptr && (!sheet.keyed_by_region || io::parse_number(sheet.id(row))))
        throw io::Error(
            io::ErrorKind::Incompatible, sheet.path,
            io::concat("line ", row.line, " fits both ", matched->name, " and ", labelled.files[file]->name,
                       ". Add a column 'file', or name the label file after its file of spectra."));
      matched = labelled.files[file];
    }
    if (matched != nullptr)
      continue;
    ++unmatched.rows;
    misses.searched.insert(files.begin(), files.end());
    misses.any_pixel = misses.any_pixel || row.has_pixel;
    if (row.id_length > 0)
      misses.ids.add(sheet.id(row));
  }
  if (unmatched.rows > 0)
    unmatched.comparison = compare_sides(sheet, named, misses, matcher, labelled);
  return unmatched;
}

}  // namespace multipfa::labels
