#include "multipfa/features/extraction.h"

#include <algorithm>
#include <limits>
#include <optional>

#include "calibrate/file_calibration.h"
#include "extract/dropped_spectra.h"
#include "extract/measurer.h"
#include "extract/unit_rows.h"
#include "inspect/mass_range.h"
#include "inspect/sampling.h"
#include "multipfa/features/median_ratio.h"
#include "multipfa/io/error.h"
#include "multipfa/io/parallel.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

/// Consecutive spectra of one file: the piece of work that a thread takes.
struct Stretch {
  std::size_t file = 0;
  std::size_t begin = 0;
  std::size_t end = 0;
  std::size_t labelled = 0;
};

/// The cuts do not depend on the number of threads, and so neither does the order of any sum.
std::vector<Stretch> labelled_stretches(const labels::Assignment& assignment, std::size_t features) {
  const std::size_t length = std::clamp<std::size_t>((std::size_t{1} << 20) / features, 2, 128);
  std::vector<Stretch> stretches;
  for (std::size_t file = 0; file < assignment.group_of.size(); ++file) {
    for (std::size_t spectrum = 0; spectrum < assignment.group_of[file].size(); ++spectrum) {
      if (assignment.group_of[file][spectrum] == labels::Assignment::kNoGroup)
        continue;
      if (stretches.empty() || stretches.back().file != file || stretches.back().labelled == length)
        stretches.push_back({file, spectrum, spectrum, 0});
      stretches.back().end = spectrum + 1;
      ++stretches.back().labelled;
    }
  }
  return stretches;
}

/// One pass over the labelled spectra.
struct Pass {
  const spectra::Cohort& cohort;
  const labels::Assignment& assignment;
  const Plan& plan;
  const FeatureOptions& options;
  io::Log& log;
  std::vector<FileQuality>& files;
  Verdicts& verdicts;

  void measure(const Stretch& stretch, Measurer& measurer, Batch& batch) const {
    std::size_t negative = 0;
    std::size_t unlocked = 0;
    std::size_t unaligned = 0;
    std::size_t poorly_covered = 0;
    batch.clear();
    for (std::size_t spectrum = stretch.begin; spectrum < stretch.end; ++spectrum) {
      const std::int32_t group = assignment.group_of[stretch.file][spectrum];
      if (group == labels::Assignment::kNoGroup)
        continue;
      const Measurement measurement = measurer.measure(spectrum, batch.next_values());
      verdicts[stretch.file][spectrum] = measurement.verdict;
      if (measurement.verdict != Verdict::Used)
        continue;
      batch.keep(group);
      files[stretch.file].tic[spectrum] =
          static_cast<float>(std::min<double>(measurement.tic, std::numeric_limits<float>::max()));
      negative += measurement.has_negative;
      unlocked += measurement.missed_locks;
      unaligned += measurement.unaligned;
      poorly_covered += measurement.poorly_covered;
    }
    const auto& path = cohort[stretch.file]->index().path;
    log.tally("negative_intensities",
              "Some spectra have negative intensities. These stay in the window sums, but do not count "
              "towards the TIC.",
              path, negative);
    log.tally("peaks_unmatched",
              "In some spectra, most of the intensity lies outside the shared peaks. They may be noise, or "
              "badly calibrated: try `min_tic`, `lock_masses` or a larger `width`.",
              path, poorly_covered);
    log.tally(
        "not_aligned",
        "Some spectra share too few peaks with the others to be aligned on their own. They got the usual "
        "correction of their file, if it has one.",
        path, unaligned);
    log.tally("no_lock_peak", "Some spectra have no lock peak, and got the usual correction of their file.",
              path, unlocked);
  }

  void run(UnitRows& rows) const {
    const std::vector<Stretch> stretches = labelled_stretches(assignment, plan.windows.size());
    std::size_t total = 0;
    for (const Stretch& stretch : stretches)
      total += stretch.labelled;
    std::size_t done = 0;
    struct Worker {
      std::optional<Measurer> measurer;
      std::size_t open_file = 0;
      std::optional<Batch> batch;
    };
    io::for_each_in_order<Worker>(
        stretches.size(),
        [&](std::size_t step, Worker& worker) {
          const Stretch& stretch = stretches[step];
          if (!worker.measurer || worker.open_file != stretch.file)
            worker.measurer.emplace(*cohort[stretch.file], files[stretch.file].calibration, plan, options,
                                    plan.windows);
          worker.open_file = stretch.file;
          if (!worker.batch)
            worker.batch.emplace(plan.windows.size(), options.aggregate);
          measure(stretch, *worker.measurer, *worker.batch);
        },
        [&](std::size_t step, const Worker& worker) {
          rows.add(worker.batch.value());
          log.progress("Measuring spectra", done += stretches[step].labelled, total);
        });
  }
};

void require_standard_in_range(const spectra::FileIndex& index, const FeatureOptions& options) {
  // Centroids end at the outermost peak, which may be the standard itself, a little off its mass.
  constexpr double kSlack = 1;
  const std::optional<double>& mz = options.standard_mz;
  if (mz && !ends_at_peaks(index) && (*mz < index.mz_min - kSlack || *mz > index.mz_max + kSlack))
    throw io::Error(io::ErrorKind::Incompatible, index.path,
                    io::concat("the internal standard at m/z ", *mz, " lies outside the file's range, ",
                               index.mz_min, " to ", index.mz_max, ". Check `standard_mz`."));
}

std::string normalization_label(const FeatureOptions& options) {
  switch (options.normalization) {
    case Normalization::Tic:
      return "tic";
    case Normalization::Rms:
      return "rms";
    case Normalization::MedianRatio:
      return "median_ratio";
    case Normalization::Standard:
      return io::concat("standard ", options.standard_mz.value_or(0));
    case Normalization::None:
      break;
  }
  return "none";
}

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

Extraction extract_matrix(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                          const Plan& plan, const FeatureOptions& options, io::Log& log) {
  check_options(options);
  Extraction result;
  result.files.resize(cohort.size());
  Verdicts verdicts(cohort.size());
  io::for_each_index(cohort.size(), [&](std::size_t file) {
    const spectra::FileIndex& index = cohort[file]->index();
    FileQuality& quality = result.files[file];
    quality.tic.assign(index.size, std::numeric_limits<float>::quiet_NaN());
    verdicts[file].resize(index.size);
    if (!has_labelled_spectra(assignment, file))
      return;
    require_standard_in_range(index, options);
    quality.calibration = calibrate(*cohort[file], assignment.group_of[file], plan, options, log);
    quality.mass_shift = total_shift(quality.calibration, plan);
  });

  warn_of_drift_by_class(result.files, assignment, plan, log);

  UnitRows rows(assignment.groups.size(), plan.windows.size(), options.aggregate);
  Pass{cohort, assignment, plan, options, log, result.files, verdicts}.run(rows);
  report_dropped_spectra(cohort, assignment, verdicts, options, log);

  FeatureMatrix& matrix = result.matrix;
  for (std::size_t group = 0; group < assignment.groups.size(); ++group) {
    if (const std::size_t count = rows.counts()[group]; count > 0) {
      matrix.rows.push_back(assignment.groups[group]);
      matrix.spectra.push_back(count);
      result.used_spectra += count;
    }
  }
  for (const auto& groups : assignment.group_of)
    result.dropped_spectra += groups.size() - std::ranges::count(groups, labels::Assignment::kNoGroup);
  result.dropped_spectra -= result.used_spectra;
  matrix.windows = plan.windows;
  matrix.covariate_names = assignment.covariate_names;
  matrix.values = rows.values();
  if (options.normalization == Normalization::MedianRatio && !matrix.rows.empty())
    divide_by_median_ratios(matrix.values);
  matrix.normalization = normalization_label(options);
  matrix.steps = steps_label(plan);
  if (plan.mode == Mode::List)
    warn_of_empty_masses(matrix, plan, log);
  matrix.medians = options.aggregate == Aggregate::Median;
  matrix.pixels_as_units = assignment.unit_source == labels::UnitSource::Pixel;
  return result;
}

}  // namespace multipfa::features
