// Copies profile spectra into Bruker flex folders, since the simulator writes none.
// Usage: write_flex <imzML> <folder> <spectra in each subfolder>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "multipfa/io/wording.h"
#include "multipfa/signal/resampling.h"
#include "multipfa/spectra/spectrum_file.h"
#include "spot_formats.h"

namespace {

using namespace multipfa;

/// Parameters without which its reader stops.
constexpr const char* kForMaldiquant =
    "##$NoSHOTS= 200\r\n##$Lift1= 0\r\n##$Lift2= 0\r\n##$TLift= 0\r\n##$SPType= 0\r\n##$HPClUse= no\r\n";

/// The edges of the points under the calibration of `example::flex_spectrum`.
std::vector<double> flex_edges() {
  constexpr int kPoints = 22'000;
  std::vector<double> edges;
  for (int edge = 0; edge <= kPoints; ++edge) {
    const double time = 19'599 + 2 * edge;
    edges.push_back(std::pow(2 * time / (500 + std::sqrt(250'000 - 0.08 * time)), 2));
  }
  return edges;
}

}  // namespace

int main(int count, char** words) {
  if (count != 4)
    return 2;
  constexpr double kCountsPerUnit = 100;
  io::Log log;
  const spectra::Cohort cohort = spectra::open_cohort({words[1]}, {}, log);
  const auto reader = cohort.front()->reader();
  const std::vector<double> edges = flex_edges();
  const std::size_t together = std::stoul(words[3]);
  std::vector<double> heights;
  for (std::size_t i = 0; i < cohort.front()->index().size; ++i) {
    signal::resample(reader->read(i), edges, heights);
    std::vector<int> counts(heights.size());
    std::ranges::transform(heights, counts.begin(),
                           [](double height) { return static_cast<int>(kCountsPerUnit * height); });
    const std::string folder =
        io::concat(words[2], "/sample", i / together, "/0_A", i % together + 1, "/1/1SLin");
    std::filesystem::create_directories(folder);
    for (const auto& [path, content] : spectra::example::flex_spectrum(folder, counts, kForMaldiquant))
      std::ofstream(path, std::ios::binary) << content;
  }
}
