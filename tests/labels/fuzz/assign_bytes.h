#pragma once

#include "labels/indexes.h"
#include "multipfa/io/error.h"
#include "multipfa/labels/labels.h"
#include "support/files.h"

namespace multipfa::test {

/// Reads the bytes as labels, alone and with a table of regions, and lays them on a small cohort.
inline void assign_bytes(std::string_view bytes, const labels::LabelOptions& options) {
  static const Scratch scratch;
  static const auto regions = scratch.write("regions.csv", "region,class,unit\n01,a,p1\ncore,b,p2\n");
  static const spectra::FileIndex image = image_index("a.imzML", 4, 3);
  static const spectra::FileIndex run = mzml_index("b.mzML", {"s1", "s2", "s2"});
  const std::filesystem::path path = scratch.write("labels", bytes);
  for (const auto& paths : {std::vector{path}, std::vector{path, regions}}) {
    try {
      io::Log log;
      labels::assign_labels(*labels::read_labels(paths, options, log), {&image, &run}, log);
    } catch (const io::Error&) {
      // A refusal is the right answer to most inputs.
    }
  }
}

}  // namespace multipfa::test
