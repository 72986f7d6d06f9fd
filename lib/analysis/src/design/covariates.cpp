#include "design/covariates.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "multipfa/io/error.h"
#include "multipfa/io/exact_number.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/names.h"

namespace multipfa::analysis {
namespace {

/// Whole numbers with at most this many values, each seen three times on average, are taken for codes.
constexpr std::size_t kMostCodes = 10;

std::optional<double> as_number(const std::string& text) {
  const auto value = io::parse_exactly<double>(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

bool is_among(const std::string& name, const std::vector<std::string>& names) {
  return std::any_of(names.begin(), names.end(),
                     [&](const std::string& other) { return io::folded(other) == io::folded(name); });
}

bool is_categorical(const std::string& name, const std::map<std::string, double>& levels, std::size_t rows,
                    const AnalysisOptions& options) {
  if (is_among(name, options.categorical))
    return true;
  const bool must_be_numeric = is_among(name, options.numeric);
  std::vector<std::string> words;
  bool all_whole = true;
  for (const auto& level : levels) {
    if (const auto number = as_number(level.first))
      all_whole = all_whole && *number == std::round(*number);
    else
      words.push_back("'" + level.first + "'");
  }
  const bool is_batch = !must_be_numeric && labels::is_named_like_a_batch(name);
  if (words.empty()) {
    const bool few = levels.size() <= kMostCodes && 3 * levels.size() <= rows;
    return !must_be_numeric && all_whole && (is_batch || few);
  }
  // With a category for nearly every unit, nothing would be left to test.
  const char* other = 2 * levels.size() > rows ? "drop it from `covariates`" : "name it in `categorical`";
  if (must_be_numeric || (!is_batch && 2 * words.size() < levels.size()))
    throw io::Error(io::ErrorKind::Incompatible,
                    io::concat("the covariate '", name, "' should hold numbers, but has ",
                               io::listed(words, 3), ". Correct that, or ",
                               must_be_numeric ? "take it out of `numeric` and " : "", other, '.'));
  return true;
}

stats::Covariate code_covariate(const std::vector<labels::Group>& rows, const std::string& name,
                                std::size_t column, const AnalysisOptions& options, io::Log& log) {
  std::map<std::string, double> levels;
  for (const labels::Group& row : rows)
    levels[row.covariates.at(column)] = 0;
  stats::Covariate covariate{name, is_categorical(name, levels, rows.size(), options), {}};
  double next_code = 0;
  for (auto& level : levels)
    level.second = covariate.categorical ? next_code++ : as_number(level.first).value_or(stats::kMissing);
  for (const labels::Group& row : rows)
    covariate.values.push_back(levels[row.covariates[column]]);
  log.note(covariate.categorical
               ? io::concat("Adjusted for '", name, "' as ",
                            io::counted(levels.size(), "category", "categories"), '.')
               : io::concat("Adjusted for '", name, "' as a quantity with a linear effect."));
  return covariate;
}

}  // namespace

std::vector<stats::Covariate> code_covariates(const std::vector<labels::Group>& rows,
                                              const std::vector<std::string>& names,
                                              const AnalysisOptions& options, io::Log& log) {
  for (const auto* declared : {&options.categorical, &options.numeric}) {
    for (const std::string& name : *declared) {
      const bool is_trend = declared == &options.numeric && options.question.kind == QuestionKind::Trend &&
                            is_among(name, {options.question.class_column, "class"});
      if ((!is_among(name, names) && !is_trend) ||
          (is_among(name, options.categorical) && is_among(name, options.numeric)))
        throw io::Error(io::ErrorKind::IllegalParameter, io::concat("name '", name,
                                                                    "' in `covariates`, and in only one of "
                                                                    "`categorical` and `numeric`."));
    }
  }
  std::vector<stats::Covariate> covariates;
  covariates.reserve(names.size());
  const QuestionOptions& question = options.question;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (!is_among(names[column], {question.by, question.time_column, question.event_column}))
      covariates.push_back(code_covariate(rows, names[column], column, options, log));
  }
  return covariates;
}

}  // namespace multipfa::analysis
