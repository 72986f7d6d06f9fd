#pragma once

#include <map>

#include "match/spectrum_labels.h"

namespace multipfa::labels {

/// The folders on the path of one spectrum of Bruker data, from the root of the disk.
std::vector<std::string> folders_of(const spectra::FileIndex& file, std::size_t spectrum);

/// Finds Bruker spectra by any folder on their path.
class FolderFinder {
 public:
  struct Place {
    std::size_t file = 0;
    std::size_t spectrum = 0;
  };

  explicit FolderFinder(const Files& files);
  bool empty() const { return paths_.empty(); }
  /// The spectra below the one folder whose path ends like `name`. Refuses a name that several folders have.
  std::vector<Place> below(std::string_view name, const Sheet& sheet) const;

 private:
  struct Entry {
    std::size_t path = 0;
    std::size_t depth = 0;
  };

  std::vector<std::pair<Place, std::vector<std::string>>> paths_;
  std::multimap<std::string, Entry> by_name_;
};

}  // namespace multipfa::labels
