#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace multipfa::annotate {

struct IdentifiedPeptide {
  /// In OpenMS's notation, with its modifications.
  std::string sequence;
  std::vector<std::string> proteins;
  long long line = 0;
};

/// The best hit of each spectrum, unless it is a decoy. Read here and not by OpenMS, whose parser follows
/// entities and does not say why it fails.
std::vector<IdentifiedPeptide> read_id_xml(const std::filesystem::path& path);

}  // namespace multipfa::annotate
