#include "multipfa/slide/tissue.h"

#include <gtest/gtest.h>

#include <fstream>
#include <functional>

#include "multipfa/simulate/random.h"
#include "multipfa/spectra/writer.h"
#include "support/files.h"

namespace multipfa::slide {
namespace {

enum class Ground { Unmeasured, Matrix, Blank, Smeared, Cortex, Medulla };

/// Five peaks of the matrix and thirty of the tissue, four of which only the medulla has. Smeared ground has
/// all of the cortex's peaks.
ScoredTissue score_of(const std::function<Ground(double distance)>& ground_at, std::optional<int> threshold,
                      io::Log& log, double smeared_matrix = 0) {
  const test::Scratch scratch;
  std::vector<std::pair<spectra::Pixel, Ground>> pixels;
  for (int cell = 0; cell < 1600; ++cell) {
    const auto [y, x] = std::div(cell, 40);
    if (const Ground ground = ground_at(std::hypot(x - 20, y - 20)); ground != Ground::Unmeasured)
      pixels.push_back({{x, y}, ground});
  }
  std::vector<double> mz(1400);
  std::ranges::generate(mz, [next = 500.0]() mutable { return next += 0.5; });
  {
    std::ofstream xml(scratch / "a.imzML");
    std::ofstream ibd(scratch / "a.ibd");
    const auto writer = spectra::imzml_writer(xml, ibd, {.spectra = pixels.size()});
    simulate::Random random{1};
    std::vector<float> heights(mz.size());
    for (const auto& [pixel, ground] : pixels) {
      std::ranges::generate(heights, [&] { return 10 + 2 * random.normal(); });
      for (int peak = 0; peak < 35 && ground != Ground::Blank; ++peak) {
        const bool is_there = ground == Ground::Medulla || (ground != Ground::Matrix && peak < 31);
        const double matrix = ground == Ground::Matrix    ? 5000
                              : ground == Ground::Smeared ? smeared_matrix
                                                          : 300;
        const double height = peak < 5 ? matrix : is_there ? 100 : 0;
        for (int point = -3; point <= 3; ++point)
          heights[30 + 39 * peak + point] +=
              static_cast<float>(height * random.uniform(0.6, 1.4) * std::exp(-point * point / 2.0));
      }
      writer->write(pixel, mz, heights);
    }
    writer->finish();
  }
  return score_tissue(*spectra::open_cohort({scratch / "a.imzML"}, {}, log).front(), threshold, log);
}

Tissue tissue_of(const std::function<Ground(double distance)>& ground_at) {
  io::Log log;
  const ScoredTissue scored = score_of(ground_at, std::nullopt, log);
  EXPECT_FALSE(log.has_warning("uncertain_tissue"));
  return scored.tissue;
}

Ground smeared_around_cortex(double distance) {
  return distance > 12.5 ? Ground::Smeared : Ground::Cortex;
}

/// The pixels within 12.5 of a pixel.
constexpr int kInCortex = 489;

TEST(Tissue, IsToldByCompositionFromMatrixThatLacksNoPeak) {
  io::Log log;
  EXPECT_EQ(
      std::ranges::count(score_of(smeared_around_cortex, std::nullopt, log, 2200).tissue.on_tissue.cells, 1),
      kInCortex);
}

TEST(Tissue, InDoubtIsKeptWithAWarningAndAThresholdPartsIt) {
  io::Log log;
  const ScoredTissue given = score_of(smeared_around_cortex, 50, log, 600);
  EXPECT_FALSE(log.has_warning("uncertain_tissue"));
  EXPECT_NEAR(std::ranges::count(given.tissue.on_tissue.cells, 1), kInCortex, 5);
  const ScoredTissue found = score_of(smeared_around_cortex, std::nullopt, log, 600);
  EXPECT_TRUE(log.has_warning("uncertain_tissue"));
  EXPECT_EQ(found.tissue.on_tissue.cells, found.tissue.measured.cells);
  EXPECT_EQ(tissue_above(found.scores, 50).cells, given.tissue.on_tissue.cells);
}

TEST(Tissue, IsToldFromMatrixWithAHigherOrALowerTotal) {
  for (const Ground around : {Ground::Matrix, Ground::Blank}) {
    for (const double radius : {4.5, 15.5, 24.5}) {
      const Tissue tissue = tissue_of([&](double distance) {
        return distance > radius ? around : distance > radius / 2 ? Ground::Cortex : Ground::Medulla;
      });
      for (std::size_t cell = 0; cell < tissue.on_tissue.cells.size(); ++cell) {
        const spectra::Pixel pixel = tissue.on_tissue.frame.pixel(cell);
        ASSERT_EQ(tissue.on_tissue.at(pixel), std::hypot(pixel.x - 20, pixel.y - 20) < radius) << radius;
      }
    }
  }
}

TEST(Tissue, OneKindAroundAnotherIsNoMatrix) {
  const Tissue tissue = tissue_of([](double distance) {
    return distance > 18 ? Ground::Unmeasured : distance > 10 ? Ground::Cortex : Ground::Medulla;
  });
  EXPECT_FALSE(tissue.has_matrix);
  EXPECT_EQ(tissue.on_tissue.cells, tissue.measured.cells);
}

}  // namespace
}  // namespace multipfa::slide
