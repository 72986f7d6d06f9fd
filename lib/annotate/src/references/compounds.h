#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "chemistry.h"
#include "multipfa/io/log.h"

namespace multipfa::annotate {

/// A row of a mass table or a table of contaminants.
struct Compound {
  std::string name;
  std::string kind;
  std::string sequence;
  /// The m/z of an ion where `is_mz`, else the neutral mass.
  double mass = 0;
  bool is_mz = false;
  std::optional<Ion> ion;
};

/// Each row takes the first that it has of m/z, formula, neutral mass and sequence.
std::vector<Compound> read_compounds(const std::filesystem::path& path, io::Log& log);

/// share/contaminants.tsv as it was when this was built.
std::vector<Compound> built_in_contaminants();

}  // namespace multipfa::annotate
