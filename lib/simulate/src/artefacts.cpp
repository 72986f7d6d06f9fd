#include "artefacts.h"

#include "multipfa/signal/masses.h"
#include "multipfa/simulate/random.h"

namespace multipfa::simulate {
namespace {

/// A copy of each of a molecule's peaks.
struct Echo {
  double charge = 1;
  /// In peak widths.
  double offset = 0;
  double share = 0;
  double widening = 1;
};

// The sizes are those of the public studies that docs/validation.md names.
std::vector<Echo> draw_echoes(Analytes analytes, Random& random) {
  std::vector<Echo> echoes;
  const double doubly_charged = analytes == Analytes::Proteins   ? 0.5
                                : analytes == Analytes::Peptides ? 0.03
                                                                 : 0;
  if (random.uniform() < doubly_charged)
    echoes.push_back({.charge = 2, .share = random.uniform(0.1, 0.6)});
  if (analytes == Analytes::Proteins && random.uniform() < 0.25)
    echoes.push_back({.offset = random.uniform(1.5, 3),
                      .share = random.uniform(0.1, 0.25),
                      .widening = random.uniform(1, 2.5)});
  if (analytes == Analytes::Lipids && random.uniform() < 0.3) {
    const double offset = random.uniform(3, 6);
    const double share = random.uniform(0.02, 0.08);
    echoes.push_back({.offset = -offset, .share = share});
    echoes.push_back({.offset = offset, .share = share});
  }
  return echoes;
}

}  // namespace

void add_artefacts(const CohortOptions& cohort, Analytes analytes, Chemistry& chemistry) {
  Random random{cohort.seed, kArtefacts};
  std::vector<std::vector<Echo>> echoes(chemistry.molecules.size());
  for (std::vector<Echo>& of_molecule : echoes)
    of_molecule = draw_echoes(analytes, random);
  for (std::size_t i = 0, count = chemistry.peaks.size(); i < count; ++i) {
    const IsotopePeak peak = chemistry.peaks[i];
    for (const Echo& echo : echoes[peak.molecule]) {
      const double mz =
          signal::with_charge(peak.mz, 1, echo.charge) * (1 + echo.offset / chemistry.resolving_power);
      if (cohort.mz_min < mz && mz < cohort.mz_max)
        chemistry.peaks.push_back({mz, peak.share * echo.share, peak.molecule, echo.widening});
    }
  }
}

}  // namespace multipfa::simulate
