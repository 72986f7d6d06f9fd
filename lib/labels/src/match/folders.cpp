#include "match/folders.h"

#include <algorithm>
#include <span>

#include "match/file_names.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/labels.h"

namespace multipfa::labels {
namespace {

std::string joined_path(std::span<const std::string> parts) {
  std::string path;
  for (const std::string& part : parts)
    (path += path.empty() ? "" : "/") += part;
  return path;
}

/// Two in 0_A1/1/1SLin, and none in the older 0_A1_1SLin, or where the folders were renamed.
std::size_t folders_below_spot(std::span<const std::string> parts) {
  constexpr std::string_view kDigits = "0123456789";
  if (parts.size() < 3)
    return 0;
  const std::string last = io::folded(parts.back());
  const std::string kind = last.substr(std::min(last.find_first_not_of(kDigits), last.size()));
  if (kind != "slin" && kind != "sref" && kind != "lin" && kind != "ref")
    return 0;
  return parts[parts.size() - 2].find_first_not_of(kDigits) == std::string::npos ? 2 : 1;
}

}  // namespace

std::vector<std::string> folders_of(const spectra::FileIndex& file, std::size_t spectrum) {
  std::vector<std::string> parts = parts_from_end((file.folder / file.ids[spectrum]).string());
  std::ranges::reverse(parts);
  return parts;
}

FolderFinder::FolderFinder(const Files& files) {
  for (std::size_t file = 0; file < files.size(); ++file) {
    for (std::size_t spectrum = 0; !files[file]->folder.empty() && spectrum < files[file]->size; ++spectrum) {
      std::vector<std::string> parts = folders_of(*files[file], spectrum);
      parts.emplace_back("fid");
      for (std::size_t depth = 0; depth < parts.size(); ++depth) {
        parts[depth] = io::folded(parts[depth].ends_with(".zip") ? file_stem(parts[depth]) : parts[depth]);
        by_name_.insert({parts[depth], {paths_.size(), depth}});
      }
      paths_.emplace_back(Place{file, spectrum}, std::move(parts));
    }
  }
}

std::vector<FolderFinder::Place> FolderFinder::below(std::string_view name, const Sheet& sheet) const {
  const std::vector<std::string> wanted = parts_from_end(io::folded(name));
  // A path from another computer shares only its end with ours.
  const bool is_absolute = name.starts_with('/') || name.starts_with('\\') || name.find(':') == 1;
  std::size_t best = is_absolute ? 1 : wanted.size();
  std::map<std::string, std::vector<Place>> folders;
  const auto [first, last] = by_name_.equal_range(wanted.front());
  for (auto entry = first; entry != last; ++entry) {
    const auto& [place, parts] = paths_[entry->second.path];
    const auto path = std::span(parts).first(entry->second.depth + 1);
    const auto shared = static_cast<std::size_t>(
        std::mismatch(wanted.begin(), wanted.end(), path.rbegin(), path.rend()).first - wanted.begin());
    if (shared > best)
      folders.clear();
    best = std::max(best, shared);
    if (shared == best)
      folders[joined_path(path)].push_back(place);
  }
  // A folder within one of the same name, as an archive often has, is the same.
  std::erase_if(folders, [outer = folders.empty() ? "" : folders.begin()->first + '/'](const auto& folder) {
    return folder.first.starts_with(outer);
  });
  if (folders.size() > 1)
    throw io::Error(io::ErrorKind::Incompatible, sheet.path,
                    io::concat(io::excerpt(name), " fits both /", folders.begin()->first, " and /",
                               folders.rbegin()->first, ". Add the folder above it in the labels."));
  return folders.empty() ? std::vector<Place>() : folders.begin()->second;
}

void write_folder_labels(std::ostream& out, const std::vector<const spectra::FileIndex*>& files,
                         io::Log& log) {
  std::vector<std::vector<std::string>> spots;
  for (const spectra::FileIndex* file : files) {
    if (file->folder.empty())
      throw io::Error(
          io::ErrorKind::Incompatible, file->path,
          "labels can only be drafted from the folders of Bruker data. Write the table yourself.");
    for (std::size_t spectrum = 0; spectrum < file->size; ++spectrum) {
      std::vector<std::string>& parts = spots.emplace_back(folders_of(*file, spectrum));
      parts.resize(parts.size() - folders_below_spot(parts));
    }
  }
  std::ranges::sort(spots);
  spots.erase(std::unique(spots.begin(), spots.end()), spots.end());
  const auto common = static_cast<std::size_t>(std::ranges::mismatch(spots.front(), spots.back()).in1 -
                                               spots.front().begin());
  io::TsvWriter table(out);
  table.text("file").text("class").text("unit").end_row();
  for (const std::vector<std::string>& spot : spots) {
    const auto own = std::span(spot).subspan(std::min(common, spot.size() - 1));
    table.text(joined_path(own)).text(own.size() > 1 ? own.front() : "NA");
    table.text(joined_path(own.first(own.size() > 2 ? own.size() - 1 : own.size()))).end_row();
  }
  log.note(
      "The drafted labels assume that the folders are nested as class/sample/spot. Check them, and give the "
      "spots of one patient one unit.");
}

}  // namespace multipfa::labels
