#include "multipfa/features/views.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <tuple>

#include "extract/measurer.h"
#include "inspect/sampling.h"
#include "multipfa/io/parallel.h"
#include "windows/grids.h"

namespace multipfa::features {
namespace {

struct Drawn {
  /// How many of its unit's spectra come before it, so that all units are drawn from in turn.
  std::size_t turn = 0;
  std::uint64_t key = 0;
  std::size_t file = 0;
  std::size_t spectrum = 0;
};

/// Up to `most` used spectra of each class, ordered by file.
std::map<std::string, std::vector<Drawn>> draw_from_classes(const SpectraSource& source, std::size_t most) {
  const auto earlier = [&](const Drawn& a, const Drawn& b) {
    return std::tie(a.turn, a.key, source.cohort[a.file]->index().name) <
           std::tie(b.turn, b.key, source.cohort[b.file]->index().name);
  };
  const auto keep_first = [&](std::vector<Drawn>& drawn) {
    std::ranges::stable_sort(drawn, earlier);
    drawn.resize(std::min(drawn.size(), most));
  };
  std::vector<std::vector<Drawn>> of_group(source.assignment.groups.size());
  for (std::size_t file = 0; file < source.cohort.size(); ++file) {
    const std::vector<float>& tic = source.files[file].tic;
    for (std::size_t spectrum = 0; spectrum < tic.size(); ++spectrum) {
      const std::int32_t group = source.assignment.group_of[file][spectrum];
      if (group == labels::Assignment::kNoGroup || std::isnan(tic[spectrum]))
        continue;
      of_group[group].push_back({0, sample_key(source.cohort[file]->index(), spectrum), file, spectrum});
      if (of_group[group].size() == 4 * most)
        keep_first(of_group[group]);
    }
  }
  std::map<std::string, std::vector<Drawn>> of_class;
  for (std::size_t group = 0; group < of_group.size(); ++group) {
    keep_first(of_group[group]);
    for (std::size_t turn = 0; turn < of_group[group].size(); ++turn) {
      of_group[group][turn].turn = turn;
      of_class[source.assignment.groups[group].class_name].push_back(of_group[group][turn]);
    }
  }
  for (auto& [name, drawn] : of_class) {
    keep_first(drawn);
    std::ranges::sort(drawn, {}, [](const Drawn& one) { return std::tie(one.file, one.spectrum); });
  }
  return of_class;
}

/// Steps that grow with m/z as peak widths do, and that are no finer than the points or than the peaks need.
std::vector<Window> fine_bins(const Plan& plan, std::size_t most_points) {
  const signal::Interval range{plan.mz_min, plan.mz_max};
  const bool relative = range.low > range.high / 50;
  const double length = relative ? 1e6 * std::log(range.high / range.low) : range.high - range.low;
  const double step = length / static_cast<double>(std::clamp<std::size_t>(most_points, 1, 1'000'000));
  const double middle = (range.low + range.high) / 2;
  const double finest =
      std::max({plan.peak_width.at(middle) / 8, plan.steps.axis_steps.at(middle), 1e-7 * middle});
  if (relative)
    return bin_windows(range,
                       {std::max(1e6 * std::expm1(step * 1e-6), 1e6 * finest / middle), WidthUnit::Ppm});
  return bin_windows(range, {std::max(step, finest), WidthUnit::Dalton});
}

float to_float(double value) {
  constexpr double kLargest = std::numeric_limits<float>::max();
  return static_cast<float>(std::clamp(value, -kLargest, kLargest));
}

std::vector<float> mean_of_drawn(const SpectraSource& source, const Plan& plan,
                                 const std::vector<Window>& bins, const std::vector<Drawn>& drawn) {
  Eigen::VectorXd sum = Eigen::VectorXd::Zero(std::ssize(bins));
  Eigen::VectorXd values(sum.size());
  for (auto next = drawn.begin(); next != drawn.end();) {
    const std::size_t file = next->file;
    Measurer measurer(*source.cohort[file], source.files[file].calibration, plan, source.options, bins);
    for (; next != drawn.end() && next->file == file; ++next) {
      if (measurer.measure(next->spectrum, values.data()).verdict == Verdict::Used)
        sum += values;
    }
  }
  std::vector<float> mean(bins.size());
  std::ranges::transform(sum, mean.begin(),
                         [&](double value) { return to_float(value / static_cast<double>(drawn.size())); });
  return mean;
}

}  // namespace

ClassSpectra class_mean_spectra(const SpectraSource& source, std::size_t most_points) {
  constexpr std::size_t kSpectraPerClass = 64;
  const Plan& plan = source.plan;
  // The points of a native profile are its finest axis.
  const bool own_axis = plan.mode == Mode::Native && plan.peak_width.at_1000 > 0;
  const std::vector<Window> bins =
      own_axis && plan.windows.size() <= most_points ? plan.windows : fine_bins(plan, most_points);
  ClassSpectra result;
  for (const Window& bin : bins)
    result.mz.push_back(bin.mz);
  const auto drawn = draw_from_classes(source, kSpectraPerClass);
  for (const auto& [name, spectra] : drawn)
    result.classes.push_back(name);
  result.intensity.resize(drawn.size());
  io::for_each_index(drawn.size(), [&](std::size_t i) {
    result.intensity[i] = mean_of_drawn(source, plan, bins, drawn.at(result.classes[i]));
  });
  return result;
}

std::vector<PeakError> peak_errors(const SpectraSource& source) {
  constexpr std::size_t kSpectraPerClass = 24;
  constexpr std::size_t kMostErrors = 2000;
  // Beyond this, the nearest peak is another molecule's.
  const signal::Landmarks& landmarks = source.plan.steps.landmarks;
  const double farthest = 8 * landmarks.precision;
  std::vector<PeakError> errors;
  if (landmarks.mz.empty())
    return errors;
  for (const auto& [name, drawn] : draw_from_classes(source, kSpectraPerClass)) {
    for (const Drawn& one : drawn) {
      const spectra::SpectrumFile& file = *source.cohort[one.file];
      StepChain chain(file, {file.index(), source.files[one.file].calibration, source.options, &source.plan});
      const PreparedSpectrum prepared = chain.prepare(one.spectrum);
      for (const double mz : landmarks.mz) {
        if (!prepared.warp)
          break;
        const double expected = mz * (1 + prepared.warp->error_at(mz));
        const double found = std::ranges::min(prepared.peaks, {}, [&](const signal::Peak& peak) {
                               return std::abs(peak.mz - expected);
                             }).mz;
        if (std::abs(found - expected) < farthest * mz)
          errors.push_back({to_float(mz), to_float(1e6 * (found / mz - 1)),
                            to_float(1e6 * (found - expected) / mz),
                            source.assignment.group_of[one.file][one.spectrum]});
      }
    }
  }
  std::vector<PeakError> kept(std::min(errors.size(), kMostErrors));
  for (std::size_t i = 0; i < kept.size(); ++i)
    kept[i] = errors[i * errors.size() / kept.size()];
  return kept;
}

std::vector<std::vector<float>> spectrum_values(const SpectraSource& source, std::size_t file,
                                                const std::vector<std::size_t>& spectrum_indices,
                                                const std::vector<std::size_t>& feature_indices) {
  constexpr std::size_t kSpectraPerTask = 256;
  std::vector<Window> windows;
  windows.reserve(feature_indices.size());
  for (const std::size_t feature : feature_indices)
    windows.push_back(source.plan.windows.at(feature));
  const std::size_t count = spectrum_indices.size();
  std::vector result(windows.size(), std::vector(count, std::numeric_limits<float>::quiet_NaN()));
  io::for_each_index((count + kSpectraPerTask - 1) / kSpectraPerTask, [&](std::size_t task) {
    Measurer measurer(*source.cohort[file], source.files[file].calibration, source.plan, source.options,
                      windows);
    std::vector<double> values(windows.size());
    for (std::size_t i = task * kSpectraPerTask; i < std::min((task + 1) * kSpectraPerTask, count); ++i) {
      if (measurer.measure(spectrum_indices[i], values.data()).verdict != Verdict::Used)
        continue;
      for (std::size_t feature = 0; feature < windows.size(); ++feature)
        result[feature][i] = to_float(values[feature]);
    }
  });
  return result;
}

}  // namespace multipfa::features
