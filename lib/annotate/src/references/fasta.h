#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace multipfa::annotate {

struct Protein {
  /// The first word of its header.
  std::string accession;
  /// Capital letters, with `*` for a stop.
  std::string sequence;
};

/// Refuses a damaged file, naming the line.
std::vector<Protein> read_fasta(const std::filesystem::path& path);

}  // namespace multipfa::annotate
