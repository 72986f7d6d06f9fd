#include "multipfa/simulate/tissue_study.h"

#include <gtest/gtest.h>

#include <map>

#include "multipfa/io/error.h"
#include "multipfa/io/table_reader.h"
#include "multipfa/spectra/spectrum_file.h"
#include "support/files.h"

namespace multipfa::simulate {
namespace {

class TissueStudy : public testing::Test {
 protected:
  /// The pixels of one class and type.
  struct Part {
    double pixels = 0;
    double on_last_slide = 0;
    /// The mean log2 height of the first marker.
    double marker = 0;
  };

  std::map<std::string, Part> simulate_parts() {
    SpectraOptions instrument;
    instrument.centroid = true;
    instrument.points = 800;
    io::OutputFiles outputs;
    io::Log log;
    const Truth truth =
        write_tissue_study(cohort_, instrument, options_, {{scratch_ / "a.imzML"}, {scratch_ / "b.imzML"}},
                           outputs, {.labels = &outputs.open(scratch_ / "labels.tsv")}, log);
    outputs.commit();
    const spectra::Cohort files = spectra::open_cohort({scratch_ / "a.imzML", scratch_ / "b.imzML"}, {}, log);
    std::map<std::string, Part> parts;
    io::TableReader table(scratch_ / "labels.tsv");
    table.next();
    for (const auto& file : files) {
      const auto reader = file->reader();
      for (std::size_t spectrum = 0; spectrum < file->index().size && table.next(); ++spectrum) {
        EXPECT_EQ(table.require_number(1, "x"), file->index().pixels[spectrum].x);
        const spectra::Spectrum read = reader->read(spectrum);
        const auto peak =
            std::ranges::lower_bound(read.mz, truth.markers.front().mz - 1e-3) - read.mz.begin();
        const double height = std::visit([&](auto values) -> double { return values[peak]; }, read.intensity);
        Part& part = parts[std::string(table.cell(3)) + ' ' + std::string(table.cell(5))];
        part.on_last_slide += file == files.back();
        part.marker += (std::log2(height) - part.marker) / ++part.pixels;
      }
    }
    return parts;
  }

  test::Scratch scratch_;
  CohortOptions cohort_{.classes = {"a", "b"}, .units = 30, .pixels = 100, .markers = 1, .effect = 2};
  TissueStudyOptions options_{.array = {.only_tissue = true}};
};

TEST_F(TissueStudy, HasItsMarkersOnlyInTheFirstType) {
  auto parts = simulate_parts();
  EXPECT_NEAR(parts["b tumour"].marker - parts["a tumour"].marker, 2, 0.5);
  EXPECT_NEAR(parts["b stroma"].marker - parts["a stroma"].marker, 0, 0.5);
}

TEST_F(TissueStudy, GivesEachClassItsShareInSectionsToo) {
  options_.shares = {0.2, 0.7};
  options_.sections = true;
  auto parts = simulate_parts();
  EXPECT_NEAR(parts["a tumour"].pixels, 0.2 * 3000, 200);
  EXPECT_NEAR(parts["b tumour"].pixels, 0.7 * 3000, 200);
  EXPECT_NEAR(parts["b stroma"].pixels, 0.3 * 3000, 200);
}

TEST_F(TissueStudy, CanHaveASlideOfOneType) {
  options_.one_type_slide = true;
  auto parts = simulate_parts();
  EXPECT_GT(parts["a stroma"].pixels, 0);
  EXPECT_EQ(parts["a stroma"].on_last_slide + parts["b stroma"].on_last_slide, 0);
}

TEST_F(TissueStudy, RefusesSharesThatFitNoClassesAndRepeatedTypes) {
  options_.shares = {0.2, 0.3, 0.4};
  EXPECT_THROW(simulate_parts(), io::Error);
  options_ = {.types = {"tumour", "tumour"}};
  EXPECT_THROW(simulate_parts(), io::Error);
}

}  // namespace
}  // namespace multipfa::simulate
