#include "limma.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "multipfa/io/wording.h"

namespace multipfa::validation {

LimmaRates measure_limma(std::size_t runs, const TrialSource& source) {
  const auto folder = std::filesystem::temp_directory_path() / io::concat("multipfa-limma-", getpid());
  std::filesystem::create_directory(folder);
  std::vector<simulate::Trial> trials;
  std::ofstream values(folder / "values", std::ios::binary);
  for (std::size_t run = 0; run < runs; ++run) {
    const Eigen::MatrixXd& matrix = trials.emplace_back(trial_of(source, run)).values;
    values.write(reinterpret_cast<const char*>(matrix.data()), matrix.size() * 8);
  }
  values.close();
  const simulate::Trial& first = trials.at(0);
  const int status = std::system(io::concat("Rscript '" LIMMA_SCRIPT "' '", folder.string(), "' ", runs, ' ',
                                            first.values.rows(), ' ', first.values.cols(), ' ',
                                            std::ranges::count(first.design.classes, 0))
                                     .c_str());

  std::ifstream found(folder / "found");
  std::array<Sample, 2> fdp;
  std::array<Sample, 2> power;
  for (const simulate::Trial& trial : trials) {
    for (std::size_t rule = 0; rule < 2; ++rule) {
      Discoveries discoveries;
      for (Eigen::Index j = 0; j < trial.values.cols(); ++j)
        discoveries.push_back(found.get() == 1);
      const Outcome outcome = outcome_of(discoveries, trial);
      fdp.at(rule).push_back(outcome.fdp);
      power.at(rule).push_back(outcome.power);
    }
  }
  std::filesystem::remove_all(folder);
  if (status != 0 || !found)
    throw std::runtime_error("limma did not run. It needs the package r-bioc-limma.");
  return {{mean_of(fdp[0]), mean_of(power[0])}, {mean_of(fdp[1]), mean_of(power[1])}};
}

}  // namespace multipfa::validation
