#include "peptides.h"

#include <array>

#include "multipfa/signal/masses.h"

namespace multipfa::simulate {
namespace {

constexpr std::string_view kResidues = "GASPVTLINDQKEHFRYW";
constexpr std::array<double, kResidues.size()> kResidueMasses = {
    57.021464,  71.037114,  87.032028,  97.052764,  99.068414,  101.047679,
    113.084064, 113.084064, 114.042927, 115.026943, 128.058578, 128.094963,
    129.042593, 137.058912, 147.068414, 156.101111, 163.063329, 186.079313};
constexpr double kWaterAndProton = 18.010565 + signal::kProtonMass;

/// Roughly as often as in proteins. Cysteine and methionine are left out, as they are usually modified.
constexpr std::string_view kInnerResidues = "GGGGAAAASSSSPPPVVVTTTLLLLLIINNDDDQQEEEEHFFYW";
constexpr double kHalfResidue = 55;

}  // namespace

double peptide_mz(std::string_view sequence) {
  double mz = kWaterAndProton;
  for (const char residue : sequence)
    mz += kResidueMasses.at(kResidues.find(residue));
  return mz;
}

std::string tryptic_peptide(double mz, Random& random) {
  std::string sequence = random.sign() > 0 ? "K" : "R";
  // Trypsin does not cut before proline.
  while (peptide_mz(sequence) < mz - kHalfResidue || sequence.front() == 'P')
    sequence.insert(sequence.begin(), kInnerResidues[random.below(kInnerResidues.size())]);
  return sequence;
}

std::string protein_around(const std::vector<std::string>& peptides, Random& random) {
  constexpr std::size_t kFillers = 6;
  std::string protein = "M";
  for (std::size_t i = 0; i < kFillers + peptides.size(); ++i) {
    protein += tryptic_peptide(random.uniform(600, 2600), random);
    if (i < peptides.size())
      protein += peptides[i];
  }
  return protein;
}

}  // namespace multipfa::simulate
