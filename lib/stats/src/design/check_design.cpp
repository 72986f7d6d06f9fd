#include "design/check_design.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <string>

#include "design/layout.h"
#include "models/columns_model.h"
#include "models/linear_model.h"
#include "multipfa/stats/compare.h"
#include "multipfa/stats/methods.h"

namespace multipfa::stats {
namespace {

std::string in_quotes(const std::string& name) {
  return "'" + name + "'";
}

void check_options(const TestOptions& options) {
  const auto is_share = [](double value) { return value > 0 && value <= 1; };
  if (!is_share(options.alpha))
    throw DesignError("alpha must be above 0 and at most 1.");
  if (options.threshold && !is_share(*options.threshold))
    throw DesignError("the p-value threshold must be above 0 and at most 1.");
  if (options.pfa.factors && *options.pfa.factors < 1)
    throw DesignError("the number of factors must be at least 1.");
  if (options.shuffles && *options.shuffles < 0)
    throw DesignError("the number of shuffles cannot be negative.");
}

void check_covariates(const std::vector<Covariate>& covariates, std::size_t rows) {
  for (const Covariate& covariate : covariates) {
    const auto& values = covariate.values;
    if (values.size() != rows ||
        !std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); }))
      throw DesignError("the covariate " + in_quotes(covariate.name) +
                        " needs a finite value for every row.");
  }
}

void check_plain_design(const Design& design, const MethodInfo& method) {
  const std::string name = "the " + std::string(method.name) + " method";
  const std::string other = "Use `method` " + std::string(all_methods().front().name);
  if (std::set(design.units.begin(), design.units.end()).size() < design.units.size())
    throw DesignError("some units appear in more than one class, and " + name +
                      " cannot analyse a paired design. " + other +
                      ", which compares each unit with itself.");
  if (!design.covariates.empty())
    throw DesignError(name + " cannot adjust for covariates, such as " +
                      in_quotes(design.covariates.front().name) + ". " + other + ", which can.");
}

bool is_estimable(const Layout& layout) {
  return layout.is_pair() ? LinearModel(layout).estimable()
                          : ColumnsModel(layout).directions() == layout.asked.cols();
}

/// Names a smallest set of covariates that leaves nothing of what is asked.
[[noreturn]] void refuse_confounders(const Question& question, Layout layout) {
  std::string names;
  int count = 0;
  for (std::size_t c = 0; c < question.nuisance.size(); ++c) {
    Eigen::MatrixXd columns;
    columns.swap(layout.covariates[c]);
    if (!is_estimable(layout))
      continue;
    columns.swap(layout.covariates[c]);
    names += (count++ == 0 ? "" : " and ") + in_quotes(question.nuisance[c].name);
  }
  if (count == 0)
    throw DesignError("the design cannot show " + question.subject +
                      ", since its columns repeat each other.");
  const std::string covariates = count == 1 ? "the covariate " + names : "together, the covariates " + names;
  const std::string verb_ending = count == 1 ? "s" : "";
  throw DesignError(covariates +
                    (question.pair ? " determine" + verb_ending + " the class of " : " would also explain ") +
                    question.subject +
                    ", so the two effects cannot be told apart. You can leave a covariate out, but any "
                    "difference found may then be due to it rather than to the class.");
}

/// Those of the correlation between the features.
Index degrees_of_freedom(const Question& question, const TestOptions& options) {
  Index df = question.asked.rows() - 2;
  if (method_info(options.method).linear_model) {
    const Layout layout = lay_out(question);
    if (!is_estimable(layout))
      refuse_confounders(question, layout);
    if (layout.is_pair()) {
      const LinearModel model(layout);
      df = std::min(static_cast<Index>(model.residual_df()), model.units() - 1);
    } else {
      const ColumnsModel model(layout);
      df = model.has_freedom() ? static_cast<Index>(model.residual_df()) : 0;
    }
  }
  if (df < 2) {
    std::string names;
    for (const Covariate& covariate : question.nuisance)
      names += (names.empty() ? "" : ", ") + in_quotes(covariate.name);
    throw DesignError("too few units are left to test " + question.subject +
                      (names.empty() ? ". Add units."
                                     : " after adjusting for " + names +
                                           ". Use fewer covariates, or ones with fewer levels."));
  }
  return df;
}

void check_factors(const TestOptions& options, Index df, const std::string& subject) {
  if (options.pfa.factors && *options.pfa.factors >= df)
    throw DesignError(std::to_string(*options.pfa.factors) + " factors are too many for " + subject +
                      ", with " + std::to_string(df) + " degrees of freedom. Set `factors` to at most " +
                      std::to_string(df - 1) + ", or to 0 for an automatic choice.");
}

}  // namespace

void check_classes(const Design& design) {
  const std::size_t rows = design.classes.size();
  if (design.class_names.size() < 2)
    throw DesignError("a comparison needs at least two classes.");
  for (const int c : design.classes) {
    if (c < 0 || c >= std::ssize(design.class_names))
      throw DesignError("a row has the class number " + std::to_string(c) + ", which has no name.");
  }
  const std::vector<Rows> classes = rows_by_class(design);
  for (std::size_t c = 0; c < classes.size(); ++c) {
    if (std::ssize(classes[c]) < kFewestUnitsInClass)
      throw DesignError("a class needs at least 3 units, but " + in_quotes(design.class_names[c]) + " has " +
                        std::to_string(classes[c].size()) + ". Add units, or leave the class out.");
  }
  if (!design.units.empty() && design.units.size() != rows)
    throw DesignError("the design must name a unit for every row, or for none.");
  std::set<std::pair<int, int>> seen;
  for (std::size_t row = 0; row < design.units.size(); ++row) {
    if (!seen.emplace(design.units[row], design.classes[row]).second)
      throw DesignError("a unit has two rows in the class " +
                        in_quotes(design.class_names[design.classes[row]]) + ". Average them into one.");
  }
  check_covariates(design.covariates, rows);
}

void check_columns(const Question& question) {
  const Index rows = question.asked.rows();
  const auto fits = [&](const Eigen::MatrixXd& weights) {
    return weights.size() == 0 || weights.cols() == question.asked.cols();
  };
  if (question.asked.size() == 0 || !question.asked.allFinite() || !question.main_effects.allFinite() ||
      (question.main_effects.size() > 0 && question.main_effects.rows() != rows) ||
      (!question.units.empty() && std::ssize(question.units) != rows) || question.rows.empty() ||
      std::ranges::min(question.rows) < 0 || std::ranges::max(question.rows) >= rows ||
      !fits(question.contrasts) || !fits(question.levels) ||
      (question.asked.cols() > 1 && question.contrasts.size() == 0))
    throw DesignError("the columns of " + question.subject +
                      " need a finite value for every row, and several asked ones need contrasts.");
  check_covariates(question.nuisance, static_cast<std::size_t>(rows));
}

void check_question(const Question& question, const TestOptions& options) {
  check_options(options);
  check_columns(question);
  if (const MethodInfo& method = method_info(options.method); !method.linear_model && !question.pair)
    throw DesignError("the " + std::string(method.name) +
                      " method only compares pairs of classes, and cannot test " + question.subject +
                      ". Use `method` " + std::string(all_methods().front().name) + '.');
  if (question.contrasts.size() > 0 &&
      (options.null_model == NullModel::Empirical || options.reject_on == RejectOn::Adjusted))
    throw DesignError("the Z of " + question.subject +
                      " has no sign, so it needs the theoretical `null_model`, and `reject_on` raw.");
  check_factors(options, degrees_of_freedom(question, options), question.subject);
}

void check_design(const Design& design, const std::vector<ClassPair>& pairs, const TestOptions& options) {
  check_options(options);
  check_classes(design);
  if (const MethodInfo& method = method_info(options.method); !method.linear_model)
    check_plain_design(design, method);
  // The advice must suit every pair, so it is for the one with the fewest degrees of freedom.
  std::optional<std::pair<Index, std::string>> tightest;
  for (const ClassPair pair : pairs) {
    const auto known = [&](int c) { return c >= 0 && c < std::ssize(design.class_names); };
    if (!known(pair.tested) || !known(pair.baseline) || pair.tested == pair.baseline)
      throw DesignError("a comparison needs two different classes of the design.");
    const Question question = pair_question(design, pair);
    if (const Index df = degrees_of_freedom(question, options); !tightest || df < tightest->first)
      tightest = {df, question.subject};
  }
  if (tightest)
    check_factors(options, tightest->first, tightest->second);
}

}  // namespace multipfa::stats
