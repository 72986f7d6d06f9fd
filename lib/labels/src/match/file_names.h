#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "label_set.h"

namespace multipfa::labels {

using Files = std::vector<const spectra::FileIndex*>;

/// Without an ending that files of spectra have. Other dots are part of the name.
std::string_view file_stem(std::string_view name);

struct FileMatch {
  /// An index into the files.
  std::int32_t file = kNone;
  /// What units are called after: the name in the labels, with its folders only where those are needed.
  std::string name;
};

/// For each of a sheet's file names the file that it means: by name, else by stem, else by an alias.
std::vector<FileMatch> match_file_names(const Sheet& sheet, const Files& files, io::Log& log);

struct Namesake {
  std::int32_t file = kNone;
  /// What is left of the label file's name, such as "tumour" of slide1_tumour.csv.
  std::string rest;
};

/// The file of spectra after which a label file is named.
Namesake find_namesake(const std::filesystem::path& label_file, const Files& files);

/// The parts of a Unix or Windows path, from the last to the first.
std::vector<std::string> parts_from_end(std::string_view path);

}  // namespace multipfa::labels
