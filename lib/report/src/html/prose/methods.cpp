#include <algorithm>
#include <cmath>
#include <set>

#include "answer.h"
#include "class_order.h"
#include "multipfa/io/wording.h"
#include "multipfa/stats/methods.h"
#include "prose.h"
#include "result_phrases.h"
#include "spectrum_counts.h"

namespace multipfa::report::html {
namespace {

std::string windows_phrase(const features::Plan& plan) {
  const std::string width =
      plan.width > 0 ? io::concat(" of ", plan.width, plan.unit == features::WidthUnit::Ppm ? " ppm" : " Da")
                     : "";
  switch (plan.mode) {
    case features::Mode::Peptide:
      return "windows" + width + ", one for each nominal peptide mass, allowing for the mass shift";
    case features::Mode::Peaks:
      return "windows" + width + " around peaks that were picked without regard to class";
    case features::Mode::List:
      return "windows" + width + " around given masses";
    case features::Mode::Native:
      return "channels of their own m/z axis";
    case features::Mode::Auto:
    case features::Mode::Bins:
      break;
  }
  return "bins" + width;
}

std::string preparation_sentences(const Run& run) {
  const matrix::FeatureMatrix& matrix = run.matrix;
  const std::string normalised =
      matrix.normalization.empty() ? ""
                                   : " Intensities were " + normalization_phrase(matrix.normalization) + ".";
  if (run.spectra == nullptr)
    return io::concat(" The input was a matrix of ", io::counted(matrix.windows.size(), "feature"),
                      " from m/z ", matrix.windows.front().mz, " to ", matrix.windows.back().mz, '.',
                      normalised);
  const features::Plan& plan = run.spectra->plan;
  std::string text;
  for (const std::string& sentence :
       features::describe_steps({plan, features::apply_options(run.spectra->options)}))
    (text += ' ') += sentence;
  text += io::concat(" Spectra were cut to m/z ", std::round(10 * plan.mz_min) / 10, " to ",
                     std::round(10 * plan.mz_max) / 10, " and summed in ", matrix.windows.size(), ' ',
                     windows_phrase(plan), '.', normalised);
  if (std::ranges::any_of(matrix.spectra, [](std::size_t count) { return count > 1; }))
    text += io::concat(" Each unit was represented in its class by the ", matrix.medians ? "median" : "mean",
                       " of its spectra.");
  return text;
}

std::vector<std::string> listed_in(const Run& run, const std::string& name) {
  const auto option = std::ranges::find(run.provenance.parameters, name, &Parameter::name);
  const auto* values = option != run.provenance.parameters.end()
                           ? std::get_if<std::vector<std::string>>(&option->value)
                           : nullptr;
  return values != nullptr ? *values : std::vector<std::string>();
}

std::string exclusion_sentence(const Run& run) {
  const SpectrumCounts counts = run.spectra != nullptr ? count_spectra(*run.spectra) : SpectrumCounts();
  const std::vector<std::string> classes = listed_in(run, "labels:exclude");
  const std::vector<std::string> conditions = listed_in(run, "labels:where");
  // Where one of the names matched nothing, they do not tell what was left out.
  std::vector<std::string> causes;
  if (!classes.empty() && !run.log.has_warning("unknown_excluded_class"))
    causes.push_back("labelled " + io::listed(classes, classes.size()));
  if (!conditions.empty())
    causes.push_back("that did not meet " + io::listed(conditions, conditions.size()));
  if (run.log.has_warning("units_without_value"))
    causes.emplace_back("with a missing value");
  std::string excluded;
  for (const std::string& cause : causes)
    excluded += (excluded.empty() ? "" : " or ") + cause;
  if (run.spectra == nullptr)
    return excluded.empty() ? "" : " Rows " + excluded + " were left out.";
  excluded = excluded.empty() ? "of excluded classes" : excluded;
  std::vector<std::string> parts;
  for (const auto& [count, why] : {std::pair<std::size_t, std::string>{counts.excluded, excluded},
                                   {counts.unlabelled, "without a label"},
                                   {counts.unusable, "that could not be used"},
                                   {counts.dropped, "that failed these checks"}}) {
    if (count > 0)
      parts.push_back(io::concat(count, ' ', why));
  }
  return io::concat(" Of ", io::counted(counts.read, "spectrum", "spectra"), ", ",
                    parts.empty()
                        ? "all were used."
                        : io::concat(counts.used, " were used; left out were ", io::listed(parts), '.'));
}

std::string scale_sentence(const Run& run) {
  std::vector<std::string> factors;
  bool is_sure = true;
  for (const std::size_t index : comparison_order(run.analysis)) {
    const analysis::Comparison& comparison = run.analysis.comparisons[index];
    if (const auto& scale = comparison.result.scale) {
      factors.push_back(scale_factor_text(*scale) +
                        (run.analysis.asked ? " across the design" : " for " + comparison.title()));
      is_sure = is_sure && scale->well_determined();
    }
  }
  return factors.empty() ? ""
                         : io::concat(" The rescaling took out a factor of ", io::listed(factors, 10),
                                      is_sure ? "." : "; the data did not determine it well.");
}

std::string class_sizes(const analysis::Analysis& analysis) {
  std::vector<std::string> classes;
  classes.reserve(analysis.units_per_class.size());
  for (const std::size_t c : class_order(analysis))
    classes.push_back(io::concat(analysis.design.class_names[c], " (n = ", analysis.units_per_class[c], ')'));
  return io::listed(classes, classes.size());
}

std::string pair_sentences(const Run& run) {
  const analysis::Analysis& analysis = run.analysis;
  std::string text = " The classes were " + class_sizes(analysis);
  if (analysis.units_per_class.size() > 2 && run.options.all_pairs)
    text += ", and each was compared with every other.";
  else
    text += ", with " + analysis.baseline + " as the baseline.";
  std::vector<std::string> paired;
  for (const analysis::Comparison& comparison : analysis.comparisons) {
    if (comparison.result.pairing != stats::Pairing::Independent)
      paired.push_back(comparison.title());
  }
  if (!paired.empty())
    text += " Units with values in both classes were treated as pairs" +
            (paired.size() < analysis.comparisons.size() ? " in " + io::listed(paired, paired.size()) : "") +
            ".";
  return text;
}

std::string question_sentences(const analysis::Analysis& analysis, const analysis::Asked& asked) {
  const bool has_classes =
      asked.kind != analysis::QuestionKind::Survival && analysis.gathered_classes.empty();
  return io::concat(
      has_classes ? " The classes were " + class_sizes(analysis) + '.' : "",
      analysis.gathered_classes.empty()
          ? ""
          : io::concat(" There were ", analysis.design.classes.size(), " values."),
      asked.methods,
      analysis.comparisons.front().result.pairing == stats::Pairing::Independent
          ? ""
          : " The values of one unit were compared with each other, and errors were clustered by unit.");
}

std::string design_sentences(const Run& run) {
  const analysis::Analysis& analysis = run.analysis;
  std::string text = analysis.asked ? question_sentences(analysis, *analysis.asked) : pair_sentences(run);
  std::vector<std::string> covariates;
  covariates.reserve(analysis.design.covariates.size());
  for (const stats::Covariate& covariate : analysis.design.covariates)
    covariates.push_back(covariate.name);
  if (!covariates.empty())
    text += " The tests were adjusted for " + io::listed(covariates, covariates.size()) + ".";
  return text;
}

/// Names only the kinds of signal that were found.
std::string grouping_clause(const Run& run) {
  std::set<std::string> kinds;
  for (std::size_t molecule = 0; run.analysis.molecules && molecule < run.analysis.tested_count();
       ++molecule) {
    if (run.analysis.molecules->list[molecule].features.size() > 1)
      kinds.insert("isotope peaks");
    for (const analysis::LinkedPart& part : run.analysis.parts_of(molecule))
      kinds.insert(matrix::is_charge(part.kind) ? "charge states"
                                                : io::concat(matrix::link_name(part.kind), " peaks"));
  }
  return kinds.empty() ? "" : ", each with its " + io::listed({kinds.begin(), kinds.end()}, kinds.size());
}

std::string statistic_sentences(const Run& run) {
  stats::MethodUse use{.modelled = run.analysis.asked || !run.analysis.design.covariates.empty()};
  for (const analysis::Comparison& comparison : run.analysis.comparisons) {
    use.modelled = use.modelled || comparison.result.pairing != stats::Pairing::Independent;
    use.rescaled = use.rescaled || comparison.result.scale;
  }
  std::string text = " ";
  if (run.analysis.molecules)
    text += io::concat("Without regard to class, the features were grouped into ",
                       io::counted(run.analysis.tested_count(), "molecule"), grouping_clause(run),
                       ", and these were tested in their place. ");
  return text + stats::method_info(run.options.test.method).describe(use) + scale_sentence(run);
}

std::string threshold_sentences(const Run& run) {
  const stats::TestOptions& test = run.options.test;
  std::set<int> factors;
  for (const analysis::Comparison& comparison : run.analysis.comparisons)
    factors.insert(comparison.result.factors);
  const std::string estimate =
      *factors.rbegin() == 0
          ? "as by Benjamini and Hochberg, since the features were too few for common factors"
          : io::concat("by principal factor approximation with ",
                       factors.size() > 1 ? io::concat(*factors.begin(), " to ") : "",
                       io::counted(*factors.rbegin(), "factor"), " (",
                       test.pfa.factors ? "set by the user" : "chosen from the eigenvalues", "; ",
                       test.pfa.regression == stats::Regression::L1 ? "L1" : "L2", " regression)");
  const char* selected = test.reject_on == stats::RejectOn::Raw ? "p-value" : "factor-adjusted p-value";
  return io::concat(test.null_model == stats::NullModel::Empirical
                        ? " Z values were rescaled to an empirical null distribution."
                        : "",
                    " The false discovery proportion (FDP) was estimated ", estimate, ". A ",
                    tested_noun(run.analysis), " was called significant if its ", selected, " was at most ",
                    test.threshold
                        ? io::concat(*test.threshold)
                        : "the largest threshold with an estimated FDP of up to " + io::percent(test.alpha),
                    run.analysis.comparisons.size() > 1 ? ", for each pair of classes separately." : ".");
}

std::string check_sentences(const Run& run) {
  std::set<int> shuffles;
  bool renormalised = false;
  for (const analysis::Comparison& comparison : run.analysis.comparisons) {
    if (comparison.result.shuffle_check)
      shuffles.insert(comparison.result.shuffle_check->shuffles);
    renormalised = renormalised || was_renormalised(run, comparison);
  }
  std::string text;
  if (!shuffles.empty())
    text += io::concat(" The error rate was checked with ", shuffles.size() > 1 ? "up to " : "",
                       io::counted(*shuffles.rbegin(), "shuffle"),
                       run.analysis.asked ? " of the units." : " of the class labels.");
  if (renormalised)
    text += " The discoveries were tested again after median-ratio normalisation.";
  if (run.error_rate_holds())
    return text;
  std::vector<std::string> causes;
  if (run.matrix.pixels_as_units)
    causes.emplace_back("single pixels were taken for independent units");
  if (run.options.test.reject_on != stats::RejectOn::Raw)
    causes.emplace_back("features were selected by adjusted p-values");
  if (run.analysis.failed_shuffle_check())
    causes.emplace_back("shuffled labels gave discoveries too often");
  if (run.analysis.dependent_units)
    causes.emplace_back("the units look like replicates");
  for (const auto& [kind, cause] :
       {std::pair{"misplaced_labels", "the labels do not lie on the tissue"},
        {"circular_segments", "the classes are segments that were found in the same spectra"},
        {"bare_matrix", "bare matrix explains part of the list"},
        {"intensity_floor", "a threshold on stored intensities explains part of the list"},
        {"batch_effect", "slides or batches explain part of the list"}}) {
    if (run.log.has_warning(kind))
      causes.emplace_back(cause);
  }
  if (causes.empty())
    causes.emplace_back("of a problem that the warnings name");
  return text + " The stated error rate does not hold, because " + io::listed(causes) +
         "; the result is exploratory.";
}

std::string annotation_sentences(const Run& run) {
  std::vector<std::string> references;
  if (run.annotations.searched_contaminants)
    references.emplace_back("known contaminants");
  if (run.annotations.searched_candidates && !run.annotations.features.empty())
    references.emplace_back("candidate molecules");
  const bool found_isotopes = !run.analysis.molecules &&
                              std::ranges::any_of(run.annotations.features,
                                                  [](const auto& entry) { return entry.second.isotope > 0; });
  return io::concat(found_isotopes ? " Isotope patterns were marked among the significant features." : "",
                    references.empty()
                        ? ""
                        : " The discoveries were compared by mass with " + io::listed(references) +
                              "; this changed no test result and identifies no molecule.");
}

}  // namespace

std::string methods_paragraph(const Run& run) {
  return io::concat("Data were analysed with ", run.provenance.tool, ' ', run.provenance.version, " (OpenMS ",
                    run.provenance.openms_version, ").", preparation_sentences(run), exclusion_sentence(run),
                    design_sentences(run), statistic_sentences(run), threshold_sentences(run),
                    check_sentences(run), annotation_sentences(run));
}

}  // namespace multipfa::report::html
