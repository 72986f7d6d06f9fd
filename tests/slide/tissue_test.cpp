#include "multipfa/slide/tissue.h"

#include <gtest/gtest.h>

#include <fstream>
#include <functional>

#include "multipfa/simulate/random.h"
#include "multipfa/spectra/writer.h"
#include "support/files.h"

namespace multipfa::slide {
namespace {

enum class Ground { Unmeasured, Matrix, Blank, Cortex, Medulla };

/// Five peaks of the matrix and thirty of the tissue, four of which only the medulla has.
Tissue tissue_of(const std::function<Ground(double distance)>& ground_at) {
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
        const bool is_there = ground == Ground::Medulla || (ground == Ground::Cortex && peak < 31);
        const double height = peak < 5 ? (ground == Ground::Matrix ? 5000 : 300) : is_there ? 100 : 0;
        for (int point = -3; point <= 3; ++point)
          heights[30 + 39 * peak + point] +=
              static_cast<float>(height * random.uniform(0.6, 1.4) * std::exp(-point * point / 2.0));
      }
      writer->write(pixel, mz, heights);
    }
    writer->finish();
  }
  io::Log log;
  return find_tissue(*spectra::open_cohort({scratch / "a.imzML"}, {}, log).front(), {}, log);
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
