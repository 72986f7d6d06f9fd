#include "multipfa/slide/segments.h"

#include <gmock/gmock.h>
#include <omp.h>

#include <fstream>
#include <functional>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/simulate/random.h"
#include "multipfa/spectra/writer.h"
#include "support/files.h"

namespace multipfa::slide {
namespace {

/// Slides of two squares each, a patient in every square. Of 60 peaks, every fifth from the type's number is
/// three times as high.
class PaintedSlides {
 public:
  using Painter = std::function<int(int slide, int x, int y)>;
  static constexpr int kSide = 24;

  static double mz_of(int peak) { return 500.3 + 7.1 * peak; }

  PaintedSlides(int slides, Painter type_at, int side = kSide, bool backwards = false)
      : type_at_(std::move(type_at)) {
    std::vector<std::filesystem::path> paths;
    for (int slide = 0; slide < slides; ++slide)
      write(slide, side, paths.emplace_back(scratch_ / io::concat(slide, ".imzML")));
    if (backwards)
      std::ranges::reverse(paths);
    cohort_ = spectra::open_cohort(paths, {}, log);
    for (const auto& file : cohort_)
      tissue.push_back(score_tissue(*file, 0, log).tissue.on_tissue);
    source_ = features::applied_spectra({features::plan_windows(cohort_, {}, log), {}}, cohort_,
                                        std::vector<features::Calibration>(slides));
  }

  Segments find(const SegmentOptions& options) { return find_segments(*source_, tissue, options, log); }

  /// Each type with each segment that one of its pixels has.
  std::set<std::pair<int, int>> matches(const Segmentation& segmentation) const {
    std::set<std::pair<int, int>> pairs;
    for (int slide = 0; slide < std::ssize(cohort_); ++slide) {
      for (const spectra::Pixel& pixel : cohort_[slide]->index().pixels)
        pairs.emplace(type_at_(slide, pixel.x, pixel.y), segmentation.of_pixel[slide].at(pixel));
    }
    return pairs;
  }

  io::Log log;
  std::vector<Mask> tissue;

 private:
  void write(int slide, int side, std::filesystem::path path) const {
    constexpr int kPeaks = 60;
    std::ofstream xml(path);
    std::ofstream ibd(path.replace_extension(".ibd"));
    const auto writer = spectra::imzml_writer(
        xml, ibd, {.spectra = 2UL * side * side, .type = spectra::SpectrumType::Centroid});
    const auto number = static_cast<std::uint64_t>(slide);
    simulate::Random noise{number};
    std::vector<double> mz(kPeaks);
    std::vector<float> heights(kPeaks);
    for (int cell = 0; cell < 2 * side * side; ++cell) {
      const int square = cell / side / side;
      const spectra::Pixel pixel{cell % side, cell / side + 3 * square};
      simulate::Random of_slide{number, 1};
      simulate::Random of_patient{number, 2UL + square};
      for (int peak = 0; peak < kPeaks; ++peak) {
        mz[peak] = mz_of(peak);
        heights[peak] = static_cast<float>(
            (peak % 5 == type_at_(slide, pixel.x, pixel.y) ? 300 : 100) *
            std::exp(0.5 * of_slide.normal() + 0.3 * of_patient.normal() + 0.3 * noise.normal()));
      }
      writer->write(pixel, mz, heights);
    }
    writer->finish();
  }

  Painter type_at_;
  test::Scratch scratch_;
  spectra::Cohort cohort_;
  std::unique_ptr<features::PixelSource> source_;
};

int three_bands(int /*slide*/, int x, int /*y*/) {
  return x < 12 ? 0 : x < 20 ? 1 : 2;
}

std::vector<std::vector<std::uint8_t>> cells_of(const Segmentation& segmentation) {
  std::vector<std::vector<std::uint8_t>> cells(segmentation.of_pixel.size());
  std::ranges::transform(segmentation.of_pixel, cells.begin(), &Mask::cells);
  return cells;
}

TEST(Segments, AreTypesAndNotSlidesOrPatients) {
  PaintedSlides slides(3, three_bands);
  const Segments found = slides.find({});
  ASSERT_EQ(found.offered.size(), 1U);
  const Segmentation& chosen = found.offered[found.chosen];
  EXPECT_EQ(slides.matches(chosen), (std::set<std::pair<int, int>>{{0, 1}, {1, 2}, {2, 3}}));
  EXPECT_EQ(chosen.segments.front().pixels, 6U * 12 * PaintedSlides::kSide);
  EXPECT_FALSE(slides.log.has_warning("segments_follow_pieces"));
  for (int type = 0; type < 3; ++type) {
    ASSERT_EQ(chosen.segments[type].markers.size(), 5U);
    for (const SegmentMarker& marker : chosen.segments[type].markers) {
      EXPECT_EQ(std::lround((marker.mz - PaintedSlides::mz_of(0)) / 7.1) % 5, type);
      EXPECT_NEAR(marker.log2_fold, std::log2(3), 0.5);
    }
  }
}

TEST(Segments, KeepASlideOfOneType) {
  for (const int type : {0, 1}) {
    PaintedSlides slides(2, [&](int slide, int x, int) { return slide == 1 ? type : x / 12; });
    EXPECT_EQ(slides.matches(slides.find({2}).offered.front()).size(), 2U) << type;
  }
}

TEST(Segments, KeepALayerOfOnePixel) {
  PaintedSlides slides(1, [](int, int x, int) { return x == 5 || x > 15 ? 1 : 0; });
  EXPECT_EQ(slides.matches(slides.find({2}).offered.front()).size(), 2U);
}

TEST(Segments, OfUniformPiecesAreOneUnlessMoreAreAskedFor) {
  PaintedSlides slides(3, [](int, int, int y) { return y > PaintedSlides::kSide ? 1 : 0; });
  EXPECT_EQ(slides.find({}).offered.front().segments.size(), 1U);
  EXPECT_FALSE(slides.log.has_warning("segments_follow_pieces"));
  EXPECT_EQ(slides.matches(slides.find({2}).offered.front()).size(), 2U);
  EXPECT_TRUE(slides.log.has_warning("segments_follow_pieces"));
}

TEST(Segments, DependNeitherOnThreadsNorOnTheOtherCounts) {
  PaintedSlides slides(2, three_bands);
  const int threads = omp_get_max_threads();
  omp_set_num_threads(1);
  const Segments alone = slides.find({6});
  omp_set_num_threads(3);
  const Segments among = slides.find({.offer_up_to = 8});
  omp_set_num_threads(threads);
  ASSERT_EQ(among.offered.size(), 7U);
  EXPECT_EQ(among.offered[among.chosen].segments.size(), 3U);
  EXPECT_EQ(cells_of(among.offered[4]), cells_of(alone.offered.front()));
}

TEST(Segments, DoNotDependOnTheOrderOfTheSlides) {
  auto backwards =
      cells_of(PaintedSlides(3, three_bands, PaintedSlides::kSide, true).find({6}).offered.front());
  std::ranges::reverse(backwards);
  EXPECT_EQ(backwards, cells_of(PaintedSlides(3, three_bands).find({6}).offered.front()));
}

TEST(Segments, ReachBeyondTheTissueButDoNotCountThere) {
  PaintedSlides slides(1, three_bands);
  std::fill_n(slides.tissue.front().cells.begin(), 4 * PaintedSlides::kSide, 0);
  const Segmentation found = slides.find({3}).offered.front();
  EXPECT_EQ(slides.matches(found).size(), 3U);
  EXPECT_EQ(found.segments.front().pixels, 12U * (2 * PaintedSlides::kSide - 4));
}

TEST(Segments, NeedNoMoreThanAFewPixels) {
  for (const int side : {1, 2}) {
    PaintedSlides slides(1, three_bands, side);
    const Segments found = slides.find({kMostSegments, 8});
    EXPECT_LE(std::ssize(found.offered.at(found.chosen).segments), 2 * side * side);
    std::ranges::fill(slides.tissue.front().cells, 0);
    EXPECT_EQ(slides.find({}).offered.front().segments.front().pixels, 0U);
    EXPECT_THROW(slides.find({kMostSegments + 1}), io::Error);
  }
}

}  // namespace
}  // namespace multipfa::slide
