#include "match/file_names.h"

#include <algorithm>
#include <array>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::labels {
namespace {

enum class Likeness { None, Alias, Stem, Name };

/// A closer likeness wins, and then more folders in common.
using Score = std::pair<Likeness, std::size_t>;

std::size_t shared_folders(const std::vector<std::string>& named, const spectra::FileIndex& file) {
  std::error_code ignored;
  const auto actual =
      parts_from_end(io::folded(std::filesystem::absolute(file.path, ignored).lexically_normal().string()));
  const auto first_other =
      std::mismatch(named.begin() + 1, named.end(), actual.begin() + 1, actual.end()).first;
  return static_cast<std::size_t>(first_other - named.begin() - 1);
}

struct Candidate {
  std::size_t name = 0;
  std::size_t file = 0;
  Score score;
};

std::vector<Candidate> find_candidates(const Sheet& sheet, const Files& files) {
  std::multimap<std::string, std::pair<std::size_t, bool>> by_stem;
  for (std::size_t file = 0; file < files.size(); ++file) {
    by_stem.insert({io::folded(file_stem(parts_from_end(files[file]->name).front())), {file, false}});
    for (const std::string& alias : files[file]->aliases)
      by_stem.insert({io::folded(file_stem(parts_from_end(alias).front())), {file, true}});
  }
  std::vector<Candidate> candidates;
  for (std::size_t name = 0; name < sheet.files.size(); ++name) {
    const auto parts = parts_from_end(io::folded(sheet.files[name]));
    const std::string stem(file_stem(parts.front()));
    const auto [first, last] = by_stem.equal_range(stem);
    for (auto entry = first; entry != last; ++entry) {
      const auto [file, is_alias] = entry->second;
      const bool same = stem == parts.front() || io::folded(files[file]->name) == parts.front();
      const Likeness likeness = is_alias ? Likeness::Alias : same ? Likeness::Name : Likeness::Stem;
      candidates.push_back({name, file, {likeness, shared_folders(parts, *files[file])}});
    }
  }
  return candidates;
}

bool is_name_break(char letter) {
  return std::string_view("_-. ").find(letter) != std::string_view::npos;
}

}  // namespace

std::vector<std::string> parts_from_end(std::string_view path) {
  std::vector<std::string> parts;
  while (!path.empty()) {
    const std::size_t slash = path.find_last_of("/\\");
    const std::string_view part = slash == std::string_view::npos ? path : path.substr(slash + 1);
    if (!part.empty() && part != ".")
      parts.emplace_back(part);
    path = path.substr(0, slash == std::string_view::npos ? 0 : slash);
  }
  if (parts.empty())
    parts.emplace_back();
  return parts;
}

std::string_view file_stem(std::string_view name) {
  constexpr std::array<std::string_view, 19> kEndings = {
      ".imzml", ".mzml", ".ibd", ".mzxml", ".raw", ".d",   ".wiff", ".mis", ".slx", ".baf",
      ".t2d",   ".gz",   ".zip", ".xml",   ".fid", ".txt", ".csv",  ".tsv", ".xlsx"};
  for (std::size_t dot = name.rfind('.'); dot != std::string_view::npos && dot > 0; dot = name.rfind('.')) {
    if (std::find(kEndings.begin(), kEndings.end(), io::folded(name.substr(dot))) == kEndings.end())
      break;
    name = name.substr(0, dot);
  }
  return name;
}

std::vector<FileMatch> match_file_names(const Sheet& sheet, const Files& files, io::Log& log) {
  const std::vector<Candidate> candidates = find_candidates(sheet, files);
  std::vector<Score> best_of_name(sheet.files.size());
  std::vector<Score> best_of_file(files.size());
  for (const Candidate& candidate : candidates) {
    best_of_name[candidate.name] = std::max(best_of_name[candidate.name], candidate.score);
    best_of_file[candidate.file] = std::max(best_of_file[candidate.file], candidate.score);
  }
  std::map<std::string, std::set<std::string>> paths_of_name;
  for (const std::string& name : sheet.files)
    paths_of_name[io::folded(parts_from_end(name).front())].insert(io::folded(name));
  std::vector<FileMatch> matches(sheet.files.size());
  for (const auto& [name, file, score] : candidates) {
    if (score < best_of_name[name] || score < best_of_file[file])
      continue;
    const std::string& written = sheet.files[name];
    FileMatch& match = matches[name];
    if (match.file != kNone && static_cast<std::size_t>(match.file) != file)
      throw io::Error(io::ErrorKind::Incompatible, sheet.path,
                      io::concat(io::excerpt(written), " fits both ", files[match.file]->path.string(),
                                 " and ", files[file]->path.string(),
                                 ". Add the ending or the folder in the labels, or tell the files apart with "
                                 "`names`."));
    const std::string last = parts_from_end(written).front();
    match = {static_cast<std::int32_t>(file), paths_of_name[io::folded(last)].size() > 1 ? written : last};
    if (score.first == Likeness::Alias)
      log.note(io::concat(files[file]->name, " has the labels of ", io::excerpt(written),
                          ", a name that is stored inside it."));
  }
  return matches;
}

Namesake find_namesake(const std::filesystem::path& label_file, const Files& files) {
  const std::string stem = label_file.stem().string();
  Namesake found{kNone, stem};
  // The longest start of the name, up to a break, that is the name of a file.
  for (std::size_t length = stem.size(); length > 0 && found.file == kNone; --length) {
    if (length < stem.size() && !is_name_break(stem[length]))
      continue;
    const std::string start = io::folded(file_stem(std::string_view(stem).substr(0, length)));
    for (std::size_t file = 0; file < files.size(); ++file) {
      if (io::folded(file_stem(files[file]->name)) != start)
        continue;
      if (found.file != kNone)
        throw io::Error(io::ErrorKind::Incompatible, label_file,
                        "it is named after two files, " + files[found.file]->path.string() + " and " +
                            files[file]->path.string() + ". Rename one, or add a column 'file'.");
      found = {static_cast<std::int32_t>(file), length + 1 < stem.size() ? stem.substr(length + 1) : stem};
    }
  }
  return found;
}

}  // namespace multipfa::labels
