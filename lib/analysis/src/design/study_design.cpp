#include "design/study_design.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "design/baseline_choice.h"
#include "design/covariates.h"
#include "multipfa/analysis/class_order.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/stats/compare.h"
#include "multipfa/stats/methods.h"
#include "questions/posing.h"

namespace multipfa::analysis {
namespace {

/// With two, a class's spread rests on a single difference.
constexpr std::size_t kFewestUnits = 3;
/// Below this, a t-test at 0.05 finds a shift of 1.3 standard deviations in under 80% of studies.
constexpr std::size_t kFewUnits = 10;

void code_classes_and_units(const std::vector<labels::Group>& rows, StudyDesign& study) {
  std::map<std::string, int> classes;
  std::map<std::string, int> units;
  for (const labels::Group& row : rows) {
    if (row.class_name.empty())
      throw io::Error(io::ErrorKind::Incompatible,
                      "'" + row.unit +
                          "' has no class. Fill in the class column, or make the matrix with `label_paths`.");
    classes[row.class_name] = 0;
    units.emplace(row.unit, static_cast<int>(units.size()));
  }
  for (auto& entry : classes) {
    entry.second = static_cast<int>(study.design.class_names.size());
    study.design.class_names.push_back(entry.first);
  }
  study.units_per_class.resize(classes.size());
  for (const labels::Group& row : rows) {
    study.design.classes.push_back(classes[row.class_name]);
    ++study.units_per_class[classes[row.class_name]];
    if (units.size() < rows.size())
      study.design.units.push_back(units[row.unit]);
  }
}

std::vector<std::string> classes_under(std::size_t units, const StudyDesign& study) {
  std::vector<std::string> found;
  for (std::size_t c = 0; c < study.units_per_class.size(); ++c) {
    if (study.units_per_class[c] < units)
      found.push_back(io::concat('\'', study.design.class_names[c], "' has ",
                                 io::counted(study.units_per_class[c], "unit")));
  }
  return found;
}

void check_class_sizes(const StudyDesign& study, const std::string& unit_advice, io::Log& log) {
  const auto& names = study.design.class_names;
  if (names.size() < 2)
    throw io::Error(
        io::ErrorKind::Incompatible,
        io::concat(names.empty() ? "there is no class" : "there is only the class '" + names[0] + "'",
                   ", and a comparison needs two. Check the class column and `exclude`."));
  if (const auto tiny = classes_under(kFewestUnits, study); !tiny.empty())
    throw io::Error(
        io::ErrorKind::Incompatible,
        io::concat("a class needs at least ", kFewestUnits, " units, but ", io::listed(tiny),
                   names.size() - tiny.size() < 2 ? ". Add units."
                                                  : ". Add units, or leave such classes out with `exclude`.",
                   unit_advice));
  if (const auto small = classes_under(kFewUnits, study); !small.empty())
    log.warn("small_classes",
             io::concat("With under ", kFewUnits,
                        " units in a class, only large effects can be found: ", io::listed(small), '.'));
}

int named_baseline(const std::vector<std::string>& names, const std::string& wanted) {
  auto found = std::find(names.begin(), names.end(), wanted);
  if (found == names.end())
    found = std::find_if(names.begin(), names.end(),
                         [&](const std::string& name) { return io::folded(name) == io::folded(wanted); });
  if (found == names.end())
    throw io::Error(
        io::ErrorKind::IllegalParameter,
        io::concat("`baseline` '", wanted, "' is not a class. The classes are ", io::listed(names, 20), '.'));
  return static_cast<int>(found - names.begin());
}

std::vector<stats::ClassPair> pairs_to_test(int classes, int baseline, bool all_pairs) {
  std::vector<stats::ClassPair> pairs;
  for (int tested = 0; tested < classes; ++tested) {
    if (tested != baseline)
      pairs.push_back({tested, baseline});
  }
  for (int tested = 0; all_pairs && tested < classes; ++tested) {
    for (int other = tested + 1; other < classes; ++other) {
      if (tested != baseline && other != baseline)
        pairs.push_back({tested, other});
    }
  }
  return pairs;
}

}  // namespace

StudyDesign design_study(const std::vector<labels::Group>& rows,
                         const std::vector<std::string>& covariate_names, const AnalysisOptions& options,
                         const std::string& unit_advice, io::Log& log) {
  StudyDesign study;
  code_classes_and_units(rows, study);
  const QuestionKind kind = options.question.kind;
  if (kind == QuestionKind::Pairs || kind == QuestionKind::Any)
    check_class_sizes(study, unit_advice, log);
  const auto& names = study.design.class_names;
  study.class_order = kind == QuestionKind::Pairs || kind == QuestionKind::Any || kind == QuestionKind::Trend
                          ? ordered_classes(names, options.question)
                          : usual_order(names);
  if (kind == QuestionKind::Pairs) {
    study.baseline =
        options.baseline.empty() ? default_baseline(names, log) : named_baseline(names, options.baseline);
    study.pairs = pairs_to_test(static_cast<int>(names.size()), study.baseline, options.all_pairs);
  }
  study.design.covariates = code_covariates(rows, covariate_names, options, log);
  try {
    study.asked = pose_question({rows, covariate_names, study.design, options, log});
    if (study.asked)
      stats::check_question(study.asked->question, options.test);
    else
      stats::check_design(study.design, study.pairs, options.test);
  } catch (const stats::DesignError& error) {
    throw io::Error(io::ErrorKind::Incompatible, error.what());
  }
  if (kind != QuestionKind::Pairs && kind != QuestionKind::Any && rows.size() < 2 * kFewUnits)
    log.warn("small_classes",
             io::concat("With only ", rows.size(), " units, only large effects can be found."));
  return study;
}

std::string fitting_question(const StudyDesign& study, const AnalysisOptions& options) {
  const auto& names = study.design.class_names;
  if (study.asked || names.size() < 3 || !stats::method_info(options.test.method).linear_model)
    return {};
  const bool are_ordered =
      !options.question.order.empty() || amounts_of(names).value_or(Amounts()).are_certain;
  return are_ordered ? "The classes have an order. For one list of what rises or falls along it, run with "
                       "`question` trend."
                     : "For one list of what differs between any of the classes, with one error rate, run "
                       "with `question` any.";
}

void gather_classes(Analysis& analysis) {
  // More classes than this do not fit side by side in a figure.
  constexpr std::size_t kMostShown = 12;
  constexpr std::size_t kParts = 3;
  stats::Design& design = analysis.design;
  if (!analysis.asked || analysis.asked->kind != QuestionKind::Trend ||
      design.class_names.size() <= kMostShown)
    return;
  std::vector<std::string> names;
  std::vector<std::size_t> sizes;
  std::string first;
  std::size_t earlier = 0;
  for (const std::size_t index : analysis.class_order) {
    const std::string& name = design.class_names[index];
    if (kParts * earlier >= names.size() * design.classes.size()) {
      names.push_back(first = name);
      sizes.push_back(0);
    } else {
      names.back() = io::concat(first, " to ", name);
    }
    sizes.back() += analysis.units_per_class[index];
    earlier += analysis.units_per_class[index];
    analysis.gathered_classes[name] = static_cast<int>(names.size() - 1);
  }
  for (int& index : design.classes)
    index = analysis.gathered_classes.at(design.class_names[index]);
  analysis.class_order.resize(names.size());
  std::iota(analysis.class_order.begin(), analysis.class_order.end(), 0);
  design.class_names = std::move(names);
  analysis.units_per_class = std::move(sizes);
}

}  // namespace multipfa::analysis
