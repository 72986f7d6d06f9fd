#include "calibrate/lock_masses.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "multipfa/io/error.h"
#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"
#include "multipfa/signal/mass_shift.h"
#include "multipfa/signal/prominence.h"
#include "sampling.h"

namespace multipfa::features {
namespace {

/// 50 ppm, or two peak widths where that is more.
double tolerance_for(double width_in_ppm) {
  return std::clamp(2 * width_in_ppm, 50.0, 20'000.0);
}

double usual_lock_tolerance(spectra::SpectrumReader& reader, std::span<const std::size_t> sample) {
  std::vector<double> widths;
  for (const std::size_t spectrum : sample.first(std::min<std::size_t>(sample.size(), 8))) {
    for (const signal::Peak& peak : signal::tallest_peaks(signal::clear_peaks(reader.read(spectrum)), 20))
      widths.push_back(1e6 * peak.width / peak.mz);
  }
  return tolerance_for(widths.empty() ? 0 : io::median_of(widths));
}

std::optional<signal::Peak> tallest_near(const std::vector<signal::Peak>& peaks, double mz,
                                         double tolerance) {
  std::optional<signal::Peak> tallest;
  for (const signal::Peak& peak : peaks) {
    if (std::abs(peak.mz - mz) <= mz * tolerance * 1e-6 && (!tallest || peak.height > tallest->height))
      tallest = peak;
  }
  return tallest;
}

/// From where each lock mass was found in some spectra.
MassShift lock_curve(const std::vector<double>& masses, std::vector<std::vector<double>> found,
                     std::size_t spectra, double tolerance, const spectra::FileIndex& index, io::Log& log) {
  // The first and the last node carry the error in ppm of the outer lock masses to the ends of the axis.
  MassShift curve{{0}, {0}};
  std::size_t missing = 0;
  for (std::size_t lock = 0; lock < masses.size(); ++lock) {
    const double measured = 4 * found[lock].size() >= spectra ? io::median_of(found[lock]) : 0;
    if (measured > curve.mz.back()) {
      curve.mz.push_back(measured);
      curve.shift.push_back(measured - masses[lock]);
    } else {
      ++missing;
    }
  }
  if (missing == masses.size())
    throw io::Error(io::ErrorKind::Incompatible, index.path,
                    io::concat("no lock mass has a clear peak within ", std::round(tolerance),
                               " ppm in a quarter of the spectra. Check `lock_masses`, or widen "
                               "`lock_tolerance`."));
  log.tally("lock_mass_missing",
            "Some lock masses have no clear peak in a file, which was recalibrated to the others alone.",
            index.path, missing);
  const double end = 2 * std::max(index.mz_max, curve.mz.back());
  curve.shift.push_back(curve.shift.back() * end / curve.mz.back());
  curve.mz.push_back(end);
  return curve;
}

}  // namespace

std::optional<signal::Peak> peak_near(const spectra::Spectrum& spectrum, double mz, double tolerance) {
  // Enough points on both sides to see a peak's feet and the noise.
  const std::ptrdiff_t margin = spectrum.type == spectra::SpectrumType::Profile ? 200 : 0;
  const double reach = mz * tolerance * 1e-6;
  const auto position = [&](double target, std::ptrdiff_t beyond) {
    const std::ptrdiff_t point = std::ranges::lower_bound(spectrum.mz, target) - spectrum.mz.begin() + beyond;
    return static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(point, 0, std::ssize(spectrum.mz)));
  };
  const std::size_t begin = position(mz - reach, -margin);
  const std::size_t count = position(mz + reach, margin) - begin;
  spectra::Spectrum part = spectrum;
  part.mz = spectrum.mz.subspan(begin, count);
  std::visit([&](auto values) { part.intensity = values.subspan(begin, count); }, spectrum.intensity);
  return tallest_near(signal::clear_peaks(part), mz, tolerance);
}

std::vector<double> sorted_lock_masses(const FeatureOptions& options) {
  std::vector<double> masses = options.lock_masses;
  std::ranges::sort(masses);
  masses.erase(std::unique(masses.begin(), masses.end()), masses.end());
  return masses;
}

Calibration lock_calibration(const spectra::SpectrumFile& file, std::span<const std::int32_t> groups,
                             const Locks& locks, io::Log& log) {
  const spectra::FileIndex& index = file.index();
  const std::vector<double>& masses = locks.masses;
  if (masses.empty() || index.size == 0)
    return {};
  const auto reader = file.reader();
  const std::vector<std::size_t> sample = calibration_sample(index, groups);
  const double tolerance = locks.tolerance ? *locks.tolerance : usual_lock_tolerance(*reader, sample);
  std::vector<std::vector<double>> found(masses.size());
  for (const std::size_t number : sample) {
    const spectra::Spectrum spectrum = reader->read(number);
    for (std::size_t lock = 0; lock < masses.size(); ++lock) {
      if (const auto peak = peak_near(spectrum, masses[lock], tolerance))
        found[lock].push_back(peak->mz);
    }
  }
  return {lock_curve(masses, std::move(found), sample.size(), tolerance, index, log), tolerance, {}};
}

MassShift lock_curve_of_cohort(const PeakLists& aligned, const signal::PeakWidth& width, double farthest,
                               const FeatureOptions& options, const spectra::FileIndex& file, io::Log& log) {
  const std::vector<double> masses = sorted_lock_masses(options);
  if (masses.empty())
    return {};
  const auto seek = [&](double tolerance) {
    std::vector<std::vector<double>> found(masses.size());
    for (const auto& peaks : aligned) {
      for (std::size_t lock = 0; lock < masses.size(); ++lock) {
        if (const auto peak = tallest_near(peaks, masses[lock], tolerance))
          found[lock].push_back(peak->mz);
      }
    }
    return found;
  };
  const double middle = masses[masses.size() / 2];
  double tolerance = options.lock_tolerance.value_or(tolerance_for(1e6 * width.at(middle) / middle));
  // The narrow search goes first, since a wide one may find a taller neighbour.
  const auto is_found = [&](const std::vector<double>& places) {
    return 4 * places.size() >= aligned.size();
  };
  if (2 * std::ranges::count_if(seek(tolerance), is_found) <= std::ssize(masses))
    tolerance += farthest;
  return lock_curve(masses, seek(tolerance), aligned.size(), tolerance, file, log);
}

}  // namespace multipfa::features
