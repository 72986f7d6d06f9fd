#include "study_design.h"

#include <algorithm>
#include <map>

#include "baseline_choice.h"
#include "covariates.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/stats/compare.h"

namespace multipfa::analysis {
namespace {

constexpr std::size_t kFewestUnits = 3;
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
  check_class_sizes(study, unit_advice, log);
  const auto& names = study.design.class_names;
  study.baseline =
      options.baseline.empty() ? default_baseline(names, log) : named_baseline(names, options.baseline);
  study.pairs = pairs_to_test(static_cast<int>(names.size()), study.baseline, options.all_pairs);
  study.design.covariates = code_covariates(rows, covariate_names, options, log);
  try {
    stats::check_design(study.design, study.pairs, options.test);
  } catch (const stats::DesignError& error) {
    throw io::Error(io::ErrorKind::Incompatible, error.what());
  }
  return study;
}

}  // namespace multipfa::analysis
