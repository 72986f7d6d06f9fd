#pragma once

#include <gmock/gmock.h>

#include "indexes.h"
#include "multipfa/labels/labels.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::labels {

using io::ErrorKind;
using test::image_index;
using test::mzml_index;
/// For each spectrum "class/unit", or "-".
using Outcome = std::vector<std::string>;

class Labels : public ::testing::Test {
 protected:
  /// Adds a label file that goes with every later call.
  void also(std::string_view name, std::string_view text) { paths.push_back(scratch.write(name, text)); }

  Outcome assign_all(const std::vector<std::filesystem::path>& label_files) {
    std::vector<const spectra::FileIndex*> indexes;
    indexes.reserve(files.size());
    for (const spectra::FileIndex& file : files)
      indexes.push_back(&file);
    result = assign_labels(*read_labels(label_files, options, log), indexes, log);
    Outcome outcome;
    for (const auto& groups : result.group_of) {
      for (const std::int32_t group : groups)
        outcome.push_back(group < 0 ? "-"
                                    : result.groups[group].class_name + "/" + result.groups[group].unit);
    }
    return outcome;
  }

  Outcome assign(std::string_view text, std::string_view name = "labels.txt") {
    std::vector<std::filesystem::path> all = paths;
    all.push_back(scratch.write(name, text));
    return assign_all(all);
  }

  ::testing::AssertionResult refused(std::string_view text, ErrorKind kind,
                                     std::initializer_list<std::string_view> phrases) {
    return test::refuses([&] { assign(text); }, kind, phrases);
  }

  std::string warning(std::string_view kind) const {
    std::string text;
    for (const io::Warning& given : log.warnings())
      text += given.kind == kind ? given.text : "";
    return text;
  }

  test::Scratch scratch;
  std::vector<std::filesystem::path> paths;
  std::vector<spectra::FileIndex> files = {image_index("a.imzML", 3)};
  LabelOptions options;
  io::Log log;
  Assignment result;
};

}  // namespace multipfa::labels
