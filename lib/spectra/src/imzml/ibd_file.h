#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "markup/document.h"
#include "multipfa/io/log.h"
#include "multipfa/spectra/spectrum_file.h"
#include "problems.h"

namespace multipfa::spectra {

inline constexpr std::size_t kUuidBytes = 16;

/// Finds the .ibd of each imzML, among those that the user named or beside it.
class IbdFinder {
 public:
  IbdFinder(const ReadOptions& options, std::size_t imzml_files);

  /// Call it for each imzML in order. `name` is the file's original name. Checks the UUID too.
  std::filesystem::path find(const std::filesystem::path& imzml, const std::string& name,
                             const Header& header, io::Log& log);

 private:
  struct Candidate {
    std::filesystem::path path;
    std::string uuid;
  };

  Candidate choose(const std::filesystem::path& imzml, const std::string& name, const Header& header);

  std::vector<Candidate> named_;
  /// The imzML of each .ibd found so far.
  std::map<std::filesystem::path, std::filesystem::path> owners_;
  bool one_for_each_;
  bool ignore_uuid_;
  std::size_t next_ = 0;
};

/// Reads the whole .ibd.
void verify_checksum(const std::filesystem::path& ibd, const Header& header, Problems& problems);

}  // namespace multipfa::spectra
