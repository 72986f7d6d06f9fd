#include "chemistry.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "artefacts.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/signal/masses.h"
#include "peptides.h"

namespace multipfa::simulate {
namespace {

constexpr std::size_t kMarkersPerProtein = 3;
constexpr std::size_t kDecoyProteins = 30;
constexpr double kLipidMassRule = 1.00075;
constexpr double kHeavyAtomsPerDalton = 1 / 1800.0;
constexpr double kSmallestIsotopeShare = 0.04;
constexpr double kTypicalLevel = 500;

struct Molecule {
  double mz = 0;
  std::string sequence = {};
};

double resolving_power_of(Analytes analytes) {
  if (analytes == Analytes::Proteins)
    return 600;
  return analytes == Analytes::Peptides ? 7000 : 20000;
}

/// Poisson shares, up to the last that is worth drawing. The envelope of a protein is one wide peak.
std::vector<double> isotope_shares(double mz, Analytes analytes) {
  if (analytes == Analytes::Proteins)
    return {1};
  const double mean = mz * kHeavyAtomsPerDalton;
  std::vector<double> shares;
  for (double share = portable_exp(-mean);
       share >= kSmallestIsotopeShare || static_cast<double>(shares.size()) < mean;
       share *= mean / static_cast<double>(shares.size()))
    shares.push_back(share);
  return shares;
}

/// Draws molecules that keep clear of the reserved ones.
class MoleculeSource {
 public:
  MoleculeSource(const CohortOptions& cohort, Analytes analytes)
      : cohort_(cohort), analytes_(analytes), random_{cohort.seed, kMolecules} {}

  void reserve(double mz) { reserved_.push_back(mz); }

  /// One from the mass range between two shares of its length, if there is room.
  std::optional<Molecule> draw(double from, double to) {
    constexpr int kAttempts = 2000;
    const double low = cohort_.mz_min + from * (cohort_.mz_max - cohort_.mz_min);
    const double high = cohort_.mz_min + to * (cohort_.mz_max - cohort_.mz_min);
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      const Molecule molecule = near(random_.uniform(low, high));
      const double room = clearance(molecule.mz);
      const auto overlaps = [&](double other) { return std::abs(other - molecule.mz) < room; };
      if (molecule.mz >= low && molecule.mz <= high && molecule.mz + room <= cohort_.mz_max &&
          follows_mass_rule(molecule.mz) && std::ranges::none_of(reserved_, overlaps))
        return molecule;
    }
    return std::nullopt;
  }

  double level(double log_spread) { return kTypicalLevel * portable_exp(log_spread * random_.normal()); }

 private:
  Molecule near(double mz) {
    if (analytes_ == Analytes::Proteins)
      return {mz};
    if (analytes_ == Analytes::Lipids)
      return {std::round(mz) * kLipidMassRule + 0.04 * random_.normal()};
    std::string sequence = tryptic_peptide(mz, random_);
    return {peptide_mz(sequence), std::move(sequence)};
  }

  bool follows_mass_rule(double mz) const {
    return analytes_ != Analytes::Peptides || std::abs(std::remainder(mz, signal::kPeptideSpacing)) < 0.1;
  }

  double clearance(double mz) const {
    if (analytes_ == Analytes::Proteins)
      return 4 * mz / resolving_power_of(analytes_);
    return static_cast<double>(isotope_shares(mz, analytes_).size()) + 1.5;
  }

  const CohortOptions& cohort_;
  Analytes analytes_;
  Random random_;
  std::vector<double> reserved_;
};

/// Puts the marker peptides of one class and direction together in proteins, and returns each one's protein.
std::vector<std::string> add_proteins(const CohortOptions& cohort, const std::vector<Molecule>& markers,
                                      Truth& truth) {
  Random random{cohort.seed, kProteins};
  std::vector<std::vector<std::string>> groups;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < markers.size(); ++i) {
    if (i % cohort.markers % kMarkersPerProtein == 0)
      groups.emplace_back();
    groups.back().push_back(markers[i].sequence);
    names.push_back(io::concat("SIM_MARKER_", groups.size()));
  }
  for (std::size_t i = 0; i < groups.size(); ++i)
    truth.proteins.push_back({io::concat("SIM_MARKER_", i + 1), protein_around(groups[i], random)});
  for (std::size_t i = 0; i < kDecoyProteins; ++i)
    truth.proteins.push_back({io::concat("SIM_ABSENT_", i + 1), protein_around({}, random)});
  return names;
}

std::vector<Molecule> trypsin_peaks(const CohortOptions& cohort, Analytes analytes) {
  std::vector<Molecule> peaks;
  for (const char* sequence : {"VATVSLPR", "LSSPATLNSR"}) {
    const double mz = peptide_mz(sequence);
    if (analytes == Analytes::Peptides && mz > cohort.mz_min && mz + 4 < cohort.mz_max)
      peaks.push_back({mz, sequence});
  }
  return peaks;
}

std::size_t background_count(const CohortOptions& cohort, const SpectraOptions& instrument) {
  const double daltons_each = instrument.analytes == Analytes::Proteins ? 20 : 5;
  const auto fitting = static_cast<std::size_t>((cohort.mz_max - cohort.mz_min) / daltons_each);
  return std::min<std::size_t>(
      {fitting, instrument.points / 40, instrument.analytes == Analytes::Proteins ? 200U : 600U});
}

}  // namespace

Chemistry draw_chemistry(const CohortOptions& cohort, const SpectraOptions& instrument) {
  Chemistry chemistry;
  chemistry.resolving_power = resolving_power_of(instrument.analytes);
  MoleculeSource source(cohort, instrument.analytes);
  std::vector<Molecule> molecules;
  const auto add = [&](const Molecule& molecule, double level) {
    molecules.push_back(molecule);
    chemistry.molecules.push_back({level});
  };

  const std::vector<Molecule> trypsin = trypsin_peaks(cohort, instrument.analytes);
  for (const Molecule& molecule : trypsin)
    source.reserve(molecule.mz);
  while (molecules.size() < cohort.markers * (cohort.classes.size() - 1)) {
    // Markers keep away from the ends, which analyses often prune.
    const std::optional<Molecule> marker = source.draw(0.06, 0.86);
    if (!marker)
      throw io::Error(
          io::ErrorKind::IllegalParameter,
          io::concat("Only ", io::counted(molecules.size(), "marker"), " found room between m/z ",
                     cohort.mz_min, " and ", cohort.mz_max, ". Lower `markers` or widen the range."));
    if (!cohort.overlaps)
      source.reserve(marker->mz);
    add(*marker, (cohort.tall_markers ? 4 : 1) * source.level(cohort.overlaps ? 0.5 : 0.2));
  }
  plant_markers(cohort, kMarkersPerProtein, chemistry.molecules);
  const std::vector<std::string> proteins = instrument.analytes == Analytes::Peptides
                                                ? add_proteins(cohort, molecules, chemistry.truth)
                                                : std::vector<std::string>(molecules.size());
  for (const Molecule& molecule : trypsin)
    add(molecule, 12 * source.level(0.1));
  for (std::size_t i = background_count(cohort, instrument); i > 0; --i) {
    if (const std::optional<Molecule> molecule = source.draw(0.002, 1))
      add(*molecule, source.level(0.9));
  }

  for (std::size_t j = 0; j < molecules.size(); ++j) {
    const Abundance& abundance = chemistry.molecules[j];
    int isotope = 0;
    for (const double share : isotope_shares(molecules[j].mz, instrument.analytes)) {
      const double mz = molecules[j].mz + isotope * signal::kCarbonIsotopeStep;
      chemistry.peaks.push_back({mz, share, j});
      if (abundance.marked_class != 0)
        chemistry.truth.markers.push_back({mz, cohort.classes[abundance.marked_class],
                                           abundance.log2_fold_change, isotope, molecules[j].mz,
                                           molecules[j].sequence, proteins[j]});
      ++isotope;
    }
  }
  if (instrument.artefacts)
    add_artefacts(cohort, instrument.analytes, chemistry);
  std::ranges::stable_sort(chemistry.peaks, {}, &IsotopePeak::mz);
  std::ranges::stable_sort(chemistry.truth.markers, {}, &Marker::mz);
  return chemistry;
}

}  // namespace multipfa::simulate
