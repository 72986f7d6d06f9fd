#include <algorithm>
#include <cmath>
#include <set>
#include <string>

#include "design/linear_model.h"
#include "design/pair_layout.h"
#include "multipfa/stats/compare.h"
#include "multipfa/stats/methods.h"

namespace multipfa::stats {
namespace {

constexpr std::size_t kFewestUnitsInClass = 3;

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

void check_rows(const Design& design) {
  const std::size_t rows = design.classes.size();
  if (design.class_names.size() < 2)
    throw DesignError("a comparison needs at least two classes.");
  for (const int c : design.classes) {
    if (c < 0 || c >= std::ssize(design.class_names))
      throw DesignError("a row has the class number " + std::to_string(c) + ", which has no name.");
  }
  const std::vector<Rows> classes = rows_by_class(design);
  for (std::size_t c = 0; c < classes.size(); ++c) {
    if (classes[c].size() < kFewestUnitsInClass)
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
  for (const Covariate& covariate : design.covariates) {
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

/// Names a smallest set of covariates that leaves nothing of the class.
[[noreturn]] void refuse_confounders(const Design& design, PairLayout layout, const std::string& classes) {
  std::string names;
  int count = 0;
  for (std::size_t c = 0; c < design.covariates.size(); ++c) {
    Eigen::MatrixXd columns;
    columns.swap(layout.covariates[c]);
    if (!LinearModel(layout).estimable())
      continue;
    columns.swap(layout.covariates[c]);
    names += (count++ == 0 ? "" : " and ") + in_quotes(design.covariates[c].name);
  }
  throw DesignError((count == 1 ? "the covariate " + names + " determines"
                                : "together, the covariates " + names + " determine") +
                    " the class of " + classes +
                    ", so the two effects cannot be told apart. You can leave a covariate out, but any "
                    "difference found may then be due to it rather than to the class.");
}

std::string classes_of(const Design& design, ClassPair pair) {
  return in_quotes(design.class_names[pair.tested]) + " against " +
         in_quotes(design.class_names[pair.baseline]);
}

/// Returns its degrees of freedom.
Index check_pair(const Design& design, ClassPair pair, const TestOptions& options) {
  const auto known = [&](int c) { return c >= 0 && c < std::ssize(design.class_names); };
  if (!known(pair.tested) || !known(pair.baseline) || pair.tested == pair.baseline)
    throw DesignError("a comparison needs two different classes of the design.");
  const std::string classes = classes_of(design, pair);
  Index df = std::ssize(design.classes) - 2;
  if (method_info(options.method).linear_model) {
    const PairLayout layout = lay_out(design, pair);
    const LinearModel model(layout);
    if (!model.estimable())
      refuse_confounders(design, layout, classes);
    df = std::min(static_cast<Index>(model.residual_df()), model.units() - 1);
  }
  if (df < 2) {
    std::string names;
    for (const Covariate& covariate : design.covariates)
      names += (names.empty() ? "" : ", ") + in_quotes(covariate.name);
    throw DesignError("too few units are left to test " + classes + " after adjusting for " + names +
                      ". Use fewer covariates, or ones with fewer levels.");
  }
  return df;
}

}  // namespace

void check_design(const Design& design, const std::vector<ClassPair>& pairs, const TestOptions& options) {
  check_options(options);
  check_rows(design);
  if (const MethodInfo& method = method_info(options.method); !method.linear_model)
    check_plain_design(design, method);
  // The advice must suit every pair, so it is for the one with the fewest degrees of freedom.
  std::vector<Index> dfs(pairs.size());
  std::ranges::transform(pairs, dfs.begin(),
                         [&](ClassPair pair) { return check_pair(design, pair, options); });
  const auto df = std::ranges::min_element(dfs);
  if (options.pfa.factors && df != dfs.end() && *options.pfa.factors >= *df)
    throw DesignError(std::to_string(*options.pfa.factors) + " factors are too many for " +
                      classes_of(design, pairs[df - dfs.begin()]) + ", with " + std::to_string(*df) +
                      " degrees of freedom. Set `factors` to at most " + std::to_string(*df - 1) +
                      ", or to 0 for an automatic choice.");
}

}  // namespace multipfa::stats
