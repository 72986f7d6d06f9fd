#include <filesystem>
#include <fstream>

#include "multipfa/features/plan.h"

int main(int argc, char** argv) {
  using namespace multipfa::features;
  if (argc != 2)
    return 1;
  const std::filesystem::path folder = std::filesystem::path(argv[1]) / "windows_file";
  std::filesystem::create_directories(folder);
  Plan plan{Mode::Bins,
            "A reason, with a comma.",
            500,
            502,
            1,
            WidthUnit::Dalton,
            {{500.5, 500, 501}, {501.5, 501, 502}}};
  for (const Mode mode : {Mode::Bins, Mode::Peaks, Mode::Peptide}) {
    plan.mode = mode;
    std::ofstream out(folder / mode_name(mode));
    write_plan(out, plan);
    plan.unit = WidthUnit::Ppm;
    plan.peak_width = {0.125, 1.5};
    plan.lock_masses.push_back(500.25 + static_cast<double>(plan.lock_masses.size()));
  }
  return 0;
}
