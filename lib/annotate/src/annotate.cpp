#include "multipfa/annotate/annotate.h"

#include <algorithm>

#include "isotopes.h"
#include "matching.h"
#include "multipfa/io/wording.h"

namespace multipfa::annotate {
namespace {

// About what a reflector TOF reaches. A wider tolerance fits many formulas at one mass.
constexpr double kWeakEvidencePpm = 20;
// Past this many Da, much of the axis would pass for some contaminant.
constexpr double kWidestContaminantTolerance = 0.75;

/// The user's word on the ions settles the polarity where the spectra do not state it.
bool is_negative(const References& references, spectra::Polarity polarity) {
  if (polarity != spectra::Polarity::Unknown)
    return polarity == spectra::Polarity::Negative;
  if (!references.adducts.empty())
    return std::ranges::all_of(references.adducts, [](const Ion& ion) { return ion.charge < 0; });
  return !references.compounds.empty() &&
         std::ranges::all_of(references.compounds, [](const Compound& compound) {
           return compound.ion && compound.ion->charge < 0;
         });
}

void annotate_envelope(const Envelope& envelope, const Resolution& resolution, const Matcher& matcher,
                       const AnnotateOptions& options, FeatureAnnotation shared, Annotations& annotations) {
  const double mz = resolution.measured_mz(envelope.front());
  const double reach = resolution.reach(envelope.front());
  shared.monoisotopic_mz = mz;
  shared.tolerance = options.tolerance ? *options.tolerance * 1e-6 * mz : reach;
  // A narrow tolerance does not make a wide window precise.
  shared.weak_evidence = std::max(shared.tolerance, reach) > kWeakEvidencePpm * 1e-6 * mz * (1 + 1e-6);
  matcher.add_candidates(mz, shared);
  const bool can_flag = shared.tolerance <= kWidestContaminantTolerance;
  annotations.searched_contaminants = annotations.searched_contaminants || can_flag;
  const bool flagged = can_flag && matcher.flag_contaminant(mz, shared);
  for (const std::size_t feature : envelope) {
    FeatureAnnotation& member = annotations.features[feature] = shared;
    // Another charge lies far below, and the shoulder of a protein at no step of its isotopes.
    const double steps = std::round(resolution.mz(feature) - resolution.mz(envelope.front()));
    member.isotope = resolution.separates_isotopes(feature) ? std::max(static_cast<int>(steps), 0) : 0;
    // A contaminant may lie under the isotope of something else.
    if (can_flag && !flagged)
      matcher.flag_contaminant(resolution.mz(feature), member);
  }
}

void explain_limits(const Annotations& annotations, const Resolution& resolution, io::Log& log) {
  const auto any = [&](auto holds) {
    return std::any_of(annotations.features.begin(), annotations.features.end(),
                       [&](const auto& entry) { return holds(entry.first, entry.second); });
  };
  if (any([&](std::size_t feature, const auto&) { return !resolution.separates_isotopes(feature); }))
    log.note(
        "Windows wider than 0.75 Da cannot tell isotopes apart, so their features were not grouped into "
        "isotope patterns.");
  if (any([](std::size_t, const auto& entry) { return entry.tolerance > kWidestContaminantTolerance; }))
    log.note("Contaminants are not flagged where a mass is uncertain by more than 0.75 Da.");
  if (any([](std::size_t, const auto& entry) { return entry.weak_evidence && !entry.contaminant.empty(); }))
    log.note(
        "Some discoveries have the mass of a known contaminant. At this resolution that is weak evidence, "
        "because other molecules fit the same window.");
  if (any([](std::size_t, const auto& entry) { return entry.weak_evidence && entry.candidate_count > 0; }))
    log.note(
        "The candidates are weak evidence, because the masses are known to no better than 20 ppm and many "
        "molecules fit by chance. Confirm them by MS/MS before you name a molecule.");
  if (any([&](std::size_t feature, const auto& entry) {
        return entry.tolerance < resolution.reach(feature) / 4 &&
               resolution.measured_mz(feature) == resolution.mz(feature);
      }))
    log.warn("narrow_tolerance",
             "`tolerance` is much narrower than the windows, so true matches may be missed. It is measured "
             "from the centre of each window, and these windows are not centred on their peaks.");
}

void explain_polarity(const References& references, spectra::Polarity polarity, bool negative, io::Log& log) {
  const char* chosen = negative ? "negative" : "positive";
  if (polarity == spectra::Polarity::Unknown && references.offer_candidates())
    log.note(
        io::concat("The input does not state one polarity, so masses were matched as ", chosen, " ions."));
  const auto opposite = [&](const Ion& ion) { return (ion.charge < 0) != negative; };
  const auto opposite_row = [&](const Compound& compound) { return compound.ion && opposite(*compound.ion); };
  if (std::ranges::any_of(references.adducts, opposite) ||
      std::ranges::any_of(references.compounds, opposite_row))
    log.warn("ions_of_other_polarity",
             io::concat("Only ", chosen,
                        " ions were matched. The others in `adducts` or the mass table were left out."));
}

}  // namespace

Annotations annotate_features(const matrix::FeatureMatrix& matrix,
                              const std::vector<std::size_t>& significant, const References& references,
                              const AnnotateOptions& options, io::Log& log) {
  Annotations annotations;
  annotations.searched_candidates = references.offer_candidates();
  if (significant.empty())
    return annotations;

  const bool negative = is_negative(references, options.polarity);
  const Matcher matcher(references, negative);
  const Resolution resolution(matrix.windows);
  const WithinClasses variation(matrix);
  IsotopeGroups groups(resolution, variation, matrix.windows.size(), options.molecules);
  std::map<std::size_t, Envelope> envelopes;
  for (const std::size_t feature : significant) {
    const Envelope envelope = groups.envelope_of(feature);
    envelopes.emplace(envelope.front(), envelope);
  }

  int number = 0;
  for (const auto& [monoisotopic, envelope] : envelopes) {
    FeatureAnnotation shared;
    shared.isotope_group = ++number;
    if (const auto adduct = groups.adduct_of(envelope)) {
      shared.adduct = adduct->metal;
      shared.adduct_of_mz = resolution.measured_mz(adduct->parent);
    }
    annotate_envelope(envelope, resolution, matcher, options, std::move(shared), annotations);
  }

  if (!variation.enough_units() && options.molecules.empty())
    log.note("There are too few units to judge correlations, so isotopes and adducts are not grouped.");
  explain_limits(annotations, resolution, log);
  explain_polarity(references, options.polarity, negative, log);
  return annotations;
}

}  // namespace multipfa::annotate
