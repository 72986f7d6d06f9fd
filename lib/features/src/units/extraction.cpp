#include "multipfa/features/extraction.h"

#include <algorithm>
#include <limits>

#include "calibrate/file_calibration.h"
#include "multipfa/features/median_ratio.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "units/pixel_findings.h"
#include "units/unit_rows.h"

namespace multipfa::features {
namespace {

void warn_of_empty_masses(const FeatureMatrix& matrix, const Plan& plan, io::Log& log) {
  // Above a baseline, an empty window is noise around 0.
  constexpr double kClearMean = 3;
  std::vector<std::string> empty;
  for (Eigen::Index j = 0; j < matrix.values.cols(); ++j) {
    const Window& window = matrix.windows[j];
    const auto values = matrix.values.col(j);
    const bool is_noise =
        !plan.steps.quiet.empty() && std::isnan(window.peak) && values.sum() < kClearMean * values.norm();
    if (values.isZero(0) || is_noise)
      empty.push_back(window.name.empty() ? io::concat(window.mz)
                                          : io::concat(window.name, " (", window.mz, ')'));
  }
  if (!empty.empty())
    log.warn("empty_masses", "No unit has signal at the listed masses " + io::listed(empty, 20) +
                                 ". Check their ions and the calibration.");
}

void divide_by_median_ratios(Eigen::MatrixXd& values) {
  const std::optional<Eigen::VectorXd> factors = median_ratio_factors(values);
  if (!factors)
    throw io::Error(io::ErrorKind::Incompatible,
                    "`normalization` median_ratio needs each unit to share at least 3 features above 0 with "
                    "the median unit, and these data are too sparse. Use tic.");
  values.array().colwise() /= factors->array();
}

}  // namespace

Extraction sum_by_unit(const PixelSource& source, const labels::Assignment& assignment, Aggregate aggregate,
                       std::vector<PixelSink*> other_sinks, io::Log& log) {
  const FeatureModel& model = source.model();
  const Plan& plan = model.plan();
  UnitRows rows(assignment, plan.windows.size(), aggregate);
  PixelFindings findings(source.cohort(), assignment);
  other_sinks.insert(other_sinks.end(), {&rows, &findings});
  read_pixels(source, assignment, other_sinks, log);

  Extraction result;
  for (std::size_t file = 0; file < source.cohort().size(); ++file)
    result.files.push_back(
        {total_shift(source.calibration(file), plan), findings.tic(file), source.calibration(file)});
  warn_of_drift_by_class(result.files, assignment, plan, log);
  findings.report(model, log);

  FeatureMatrix& matrix = result.matrix;
  std::vector<std::string> lost;
  for (std::size_t group = 0; group < assignment.groups.size(); ++group) {
    const labels::Group& row = assignment.groups[group];
    if (const std::size_t count = rows.counts()[group]; count > 0) {
      matrix.rows.push_back(row);
      matrix.spectra.push_back(count);
      result.used_spectra += count;
    } else {
      lost.push_back(row.class_name.empty() ? row.unit : row.unit + " (" + row.class_name + ")");
    }
  }
  if (!lost.empty())
    log.warn(
        "units_lost",
        io::concat("All spectra of ", io::counted(lost.size(), "unit"),
                   " had to be left out, so the matrix lacks ", io::listed(lost),
                   ". Look at their spectra, and take them out of the labels if the measurement failed."));
  for (const auto& groups : assignment.group_of)
    result.dropped_spectra += groups.size() - std::ranges::count(groups, labels::Assignment::kNoGroup);
  result.dropped_spectra -= result.used_spectra;
  matrix.windows = plan.windows;
  matrix.links = plan.links;
  matrix.covariate_names = assignment.covariate_names;
  matrix.values = rows.values();
  if (model.options().normalization == Normalization::MedianRatio && !matrix.rows.empty())
    divide_by_median_ratios(matrix.values);
  matrix.normalization = normalization_label(model.options());
  matrix.steps = steps_label(plan);
  if (plan.mode == Mode::List)
    warn_of_empty_masses(matrix, plan, log);
  matrix.medians = aggregate == Aggregate::Median;
  matrix.pixels_as_units = assignment.unit_source == labels::UnitSource::Pixel;
  matrix.classes_are_segments = assignment.classes_are_segments;
  return result;
}

Extraction extract_matrix(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                          const Plan& plan, const FeatureOptions& options, io::Log& log) {
  check_options(options);
  const FeatureModel model(plan, apply_options(options));
  return sum_by_unit(*applied_spectra(model, cohort, calibrate_files(model, cohort, assignment, false, log)),
                     assignment, options.aggregate, {}, log);
}

}  // namespace multipfa::features
