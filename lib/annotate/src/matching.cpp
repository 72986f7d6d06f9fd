#include "matching.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <tuple>

namespace multipfa::annotate {
namespace {

/// As many as a cell of a table can show. All are counted.
constexpr std::size_t kCandidatesKept = 5;

struct Fits {
  std::size_t count = 0;
  /// Closest first.
  std::vector<std::size_t> closest;
};

Fits fits_among(std::span<const double> masses, double mass, double tolerance, std::size_t most) {
  const auto position = [&](auto found) { return static_cast<std::size_t>(found - masses.begin()); };
  const std::size_t first = position(std::lower_bound(masses.begin(), masses.end(), mass - tolerance));
  const std::size_t last = position(std::upper_bound(masses.begin(), masses.end(), mass + tolerance));
  Fits fits{last > first ? last - first : 0, {}};
  std::size_t above = position(std::lower_bound(masses.begin(), masses.end(), mass));
  std::size_t below = above;
  while (fits.closest.size() < std::min(most, fits.count)) {
    const bool take_below =
        above == last || (below > first && mass - masses[below - 1] <= masses[above] - mass);
    fits.closest.push_back(take_below ? --below : above++);
  }
  return fits;
}

std::vector<Ion> ions_named(std::initializer_list<std::string_view> names) {
  std::vector<Ion> ions;
  for (const std::string_view name : names) {
    if (const auto ion = parse_ion(name))
      ions.push_back(*ion);
  }
  return ions;
}

std::vector<Ion> usual_adducts(bool negative) {
  return negative ? ions_named({"[M-H]-", "[M+Cl]-"}) : ions_named({"[M+H]+", "[M+Na]+", "[M+K]+"});
}

}  // namespace

Matcher::Matcher(const References& references, bool negative)
    : peptides_(references.peptides),
      negative_(negative),
      by_proton_(ions_named({negative ? "[M-H]-" : "[M+H]+"})),
      adducts_(references.adducts.empty() ? usual_adducts(negative) : references.adducts),
      contaminants_(ionise(references.contaminants, by_proton_)),
      compounds_(ionise(references.compounds, adducts_)) {}

Matcher::IonTable Matcher::ionise(const std::vector<Compound>& compounds,
                                  const std::vector<Ion>& ions) const {
  std::vector<std::pair<double, CompoundIon>> all;
  for (const Compound& compound : compounds) {
    const auto add = [&](const Ion& ion) {
      const double mz = compound.is_mz ? compound.mass : ion.mz(compound.mass);
      if ((ion.charge < 0) == negative_ && mz > 0)
        all.push_back({mz, {&compound, ion.name}});
    };
    if (compound.ion)
      add(*compound.ion);
    else if (compound.is_mz)
      all.push_back({compound.mass, {&compound, {}}});
    else
      std::for_each(ions.begin(), ions.end(), add);
  }
  // Sorted in full and without repeats, so that neither the order of the rows nor a doubled row matters.
  const auto key = [](const auto& entry) {
    return std::tie(entry.first, entry.second.compound->name, entry.second.ion);
  };
  std::stable_sort(all.begin(), all.end(), [&](const auto& a, const auto& b) { return key(a) < key(b); });
  IonTable table;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (i == 0 || key(all[i]) != key(all[i - 1])) {
      table.mz.push_back(all[i].first);
      table.ions.push_back(all[i].second);
    }
  }
  return table;
}

bool Matcher::flag_contaminant(double mz, FeatureAnnotation& annotation) const {
  const Fits fits = fits_among(contaminants_.mz, mz, annotation.tolerance, 1);
  if (fits.count == 0)
    return false;
  const auto& [compound, ion] = contaminants_.ions[fits.closest.front()];
  annotation.contaminant = compound->name;
  if (!compound->sequence.empty() && compound->sequence != compound->name)
    annotation.contaminant.append(" ").append(compound->sequence);
  if (!ion.empty())
    annotation.contaminant.append(" ").append(ion);
  annotation.contaminant_kind = compound->kind.empty() ? "other" : compound->kind;
  return true;
}

void Matcher::add_candidates(double mz, FeatureAnnotation& annotation) const {
  std::vector<Candidate>& candidates = annotation.candidates;
  const Ion& proton = by_proton_.front();
  const Fits peptides =
      fits_among(peptides_.masses(), proton.mass(mz), annotation.tolerance, kCandidatesKept);
  for (const std::size_t i : peptides.closest)
    candidates.push_back({std::string(peptides_.sequence(i)), peptides_.proteins(i), proton.name,
                          proton.mz(peptides_.masses()[i])});
  const Fits compounds = fits_among(compounds_.mz, mz, annotation.tolerance, kCandidatesKept);
  for (const std::size_t i : compounds.closest)
    candidates.push_back(
        {compounds_.ions[i].compound->name, {}, std::string(compounds_.ions[i].ion), compounds_.mz[i]});

  for (Candidate& candidate : candidates)
    candidate.error_ppm = 1e6 * (mz - candidate.mz) / candidate.mz;
  std::ranges::stable_sort(candidates, {},
                           [](const Candidate& candidate) { return std::abs(candidate.error_ppm); });
  candidates.resize(std::min(candidates.size(), kCandidatesKept));
  annotation.candidate_count = peptides.count + compounds.count;
}

}  // namespace multipfa::annotate
