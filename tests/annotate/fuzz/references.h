#pragma once

#include <cstddef>
#include <cstdint>

#include "multipfa/annotate/annotate.h"
#include "multipfa/io/error.h"
#include "support/files.h"

namespace multipfa::test {

/// Loads the bytes as one source of references, and matches a feature against whatever is accepted.
inline int fuzz_references(std::filesystem::path annotate::ReferenceOptions::*source,
                           const std::uint8_t* data, std::size_t size) {
  static const Scratch scratch;
  annotate::ReferenceOptions options;
  options.*source = scratch.write("input", {reinterpret_cast<const char*>(data), size});
  features::FeatureMatrix matrix;
  matrix.windows = {{842.42, 842.22, 842.62}};
  io::Log log;
  try {
    annotate::annotate_features(matrix, {0}, *annotate::load_references(options, log), {}, log);
  } catch (const io::Error&) {
    return 0;
  }
  return 0;
}

}  // namespace multipfa::test
