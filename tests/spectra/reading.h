#pragma once

#include <gmock/gmock.h>

#include "example_file.h"
#include "multipfa/spectra/spectrum_file.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::spectra::example {

using io::ErrorKind;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

struct Points {
  std::vector<double> mz, intensity;
  SpectrumType type;
  std::uint64_t axis_id;
};

inline Points points_of(const Spectrum& view) {
  Points points{{view.mz.begin(), view.mz.end()}, {}, view.type, view.axis_id};
  std::visit([&](auto values) { points.intensity.assign(values.begin(), values.end()); }, view.intensity);
  return points;
}

/// Writes a file, opens it and reads all its spectra.
class Reading : public ::testing::Test {
 protected:
  std::filesystem::path write(const Imzml& pair, const std::string& stem = "a") const {
    scratch.write(stem + ".ibd", pair.ibd);
    return scratch.write(stem + ".imzML", pair.xml);
  }

  std::vector<Points> read_path(const std::filesystem::path& path) {
    cohort.clear();
    log = std::make_unique<io::Log>();
    cohort = open_cohort({path}, options, *log);
    const auto reader = cohort[0]->reader();
    std::vector<Points> spectra;
    for (std::size_t i = 0; i < index().size; ++i)
      spectra.push_back(points_of(reader->read(i)));
    return spectra;
  }
  std::vector<Points> read(const Imzml& pair) { return read_path(write(pair)); }
  std::vector<Points> read(const File& file) { return read(as_imzml(file)); }
  std::vector<Points> read(const std::string& mzml) { return read_path(scratch.write("a.mzML", mzml)); }
  std::vector<Points> read_as(FileFormat format, const File& file) {
    return format == FileFormat::ImzML ? read(file) : read(as_mzml(file));
  }

  template <typename Input>
  ::testing::AssertionResult refused(const Input& input, ErrorKind kind,
                                     std::initializer_list<std::string_view> phrases) {
    return test::refuses([&] { read(input); }, kind, phrases);
  }

  const FileIndex& index() const { return cohort.at(0)->index(); }

  /// Each warning as its kind and count, such as "unsorted_mz 2".
  std::vector<std::string> tallies() const {
    std::vector<std::string> found;
    for (const io::Warning& warning : log->warnings()) {
      const std::size_t at = warning.text.find("Count:") + 6;
      found.push_back(warning.kind + warning.text.substr(at, warning.text.find(',', at) - at));
    }
    return found;
  }

  test::Scratch scratch;
  ReadOptions options;
  std::unique_ptr<io::Log> log = std::make_unique<io::Log>();
  Cohort cohort;
};

/// A file of one spectrum with these arrays.
inline File file_with(const Array& mz, const Array& intensity) {
  return {{{mz, intensity}}};
}

/// An imzML with one piece of its XML replaced.
inline Imzml edited(const File& file, std::string_view from, std::string_view to) {
  Imzml pair = as_imzml(file);
  pair.xml = replaced(pair.xml, from, to);
  return pair;
}

inline constexpr std::array kBothFormats = {FileFormat::ImzML, FileFormat::MzML};

}  // namespace multipfa::spectra::example
