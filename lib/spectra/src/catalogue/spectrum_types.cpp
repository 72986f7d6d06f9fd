#include "catalogue/spectrum_types.h"

#include <algorithm>
#include <cmath>

#include "arrays/array_loader.h"
#include "faults.h"

namespace multipfa::spectra {
namespace {

/// Isotopes lie 0.997 (nitrogen) to 1.006 (hydrogen) apart, over their charge. The margin leaves room for the
/// error of two centroids.
bool is_isotope_step(double step, int charge) {
  return std::abs(step - 1.002 / charge) <= 0.01;
}

/// A judgement: a higher limit would take in coarser profiles, but also evenly spaced peaks of a list.
bool is_small_step(double step, double mz) {
  return step < std::max(0.3, 1e-3 * mz);
}

/// Whether a point lies in the middle of three that are as close as any nearby, and equally spaced, as the
/// points of a profile's peak are. The 5% allow for m/z values that were rounded to 32 bits.
bool is_within_run(std::span<const double> mz, std::size_t point) {
  constexpr std::size_t kReach = 8;
  const double step = std::max(mz[point] - mz[point - 1], mz[point + 1] - mz[point]);
  for (const int charge : {1, 2, 3}) {
    if (is_isotope_step(step, charge))
      return false;
  }
  for (std::size_t i = std::max(point, kReach) - kReach + 1; i < std::min(point + kReach, mz.size()); ++i) {
    if (1.05 * (mz[i] - mz[i - 1]) < step)
      return false;
  }
  return step > 0 && is_small_step(step, mz[point]);
}

/// What some spectra show, counted over every three neighbouring points. The shares below are judgements.
/// Those that overrule a file are strict: they would rather miss a wrong declaration than undo a right one.
struct PointPattern {
  std::size_t spectra = 0;
  std::size_t triples = 0;
  /// With steps that are nearly equal and small. Those of a peak list are neither, except within isotope
  /// patterns, where they are 1 Da.
  std::size_t sampled = 0;
  /// With steps that no measured peak positions have.
  std::size_t on_grid = 0;
  std::size_t gaps = 0;
  /// Spectra whose intensities follow their neighbours'.
  std::size_t smooth = 0;
  /// More closely than isotopes on a grid of nominal masses do.
  std::size_t very_smooth = 0;

  /// Points within runs, which a profile keeps when its zeros are left out.
  std::size_t in_runs = 0;
  /// Spectra that have most of their intensity in such points.
  std::size_t with_signal_in_runs = 0;

  void add_runs(std::span<const double> mz, std::span<const double> values) {
    double more_in_runs = 0;
    for (std::size_t i = 1; i + 1 < mz.size(); ++i) {
      const bool within = is_within_run(mz, i);
      in_runs += within;
      more_in_runs += within ? values[i] : -values[i];
    }
    with_signal_in_runs += more_in_runs > 0;
  }

  void add_axis(std::span<const double> mz) {
    ++spectra;
    triples += mz.size() - 2;
    for (std::size_t i = 2; i < mz.size(); ++i) {
      const double step = mz[i - 1] - mz[i - 2];
      const double next = mz[i] - mz[i - 1];
      const bool even = step > 0 && std::abs(next - step) <= 0.25 * step;
      sampled += even && is_small_step(step, mz[i]) && !is_isotope_step(step, 1);
      on_grid += even && (std::abs(next - step) <= 1e-6 * step ||
                          (step < 2e-3 * mz[i] && std::abs(next - step) <= 2e-3 * step));
      gaps += step > 0 && next > 4 * step;
    }
  }

  void add_intensities(std::span<const double> values) {
    double mean = 0;
    for (const double value : values)
      mean += value / static_cast<double>(values.size());
    double spread = 0;
    double steps = 0;
    for (std::size_t i = 1; i < values.size(); ++i) {
      spread += (values[i] - mean) * (values[i] - mean);
      steps += (values[i] - values[i - 1]) * (values[i] - values[i - 1]);
    }
    if (steps == 0)
      return;
    // Neighbours that correlate by over a half.
    smooth += steps < spread;
    very_smooth += steps < 0.4 * spread;
  }

  bool mostly_sampled() const { return 2 * sampled > triples; }
  /// By chance, under 2% of the points of a peak list lie within runs.
  bool sampled_with_gaps() const {
    return 5 * in_runs > triples || (2 * with_signal_in_runs > spectra && 2 * smooth > spectra);
  }
  /// As where mobility scans were merged. A peak between its satellites lies in a run too, but is not smooth.
  bool has_sampled_peaks() const {
    return 5 * in_runs > triples && 2 * with_signal_in_runs > spectra && 2 * smooth > spectra;
  }
  bool enough_to_overrule() const { return spectra > 0 && triples >= 15 * spectra; }

  bool clearly_peak_lists() const {
    return enough_to_overrule() && 10 * sampled < triples && 2 * on_grid < triples && 2 * smooth <= spectra &&
           !sampled_with_gaps();
  }
  bool clearly_profiles() const {
    return enough_to_overrule() &&
           ((mostly_sampled() && 2 * smooth > spectra) ||
            (2 * on_grid > triples && 2 * very_smooth > spectra) || has_sampled_peaks());
  }
};

PointPattern pattern_of(const Catalogue& catalogue, std::optional<SpectrumType> declared) {
  // A file's spectra are of one type, so a few tell it.
  constexpr std::size_t kSample = 8;
  std::vector<std::size_t> spectra;
  for (std::size_t i = 0; i < catalogue.records.size(); ++i) {
    if (catalogue.records[i].type == declared && catalogue.records[i].mz.length > 2)
      spectra.push_back(i);
  }
  PointPattern pattern;
  if (spectra.empty())
    return pattern;
  ArrayLoader loader(catalogue.open_arrays());
  std::vector<double> mz_buffer, buffer;
  for (std::size_t k = 0; k < spectra.size(); k += spectra.size() / kSample + 1) {
    const Record& record = catalogue.records[spectra[k]];
    naming_spectrum([&] { return catalogue.describe(spectra[k]); },
                    [&] {
                      const auto mz = loader.load(record.mz, record.mz_format, mz_buffer);
                      const auto values = loader.load(record.intensity, record.intensity_format, buffer);
                      pattern.add_axis(mz);
                      pattern.add_intensities(values);
                      if (!pattern.mostly_sampled())
                        pattern.add_runs(mz, values);
                    });
  }
  return pattern;
}

}  // namespace

void settle_types(Catalogue& catalogue, const ReadOptions& options) {
  using enum SpectrumType;
  std::vector<Record>& records = catalogue.records;
  const PointPattern profiles = pattern_of(catalogue, Profile);
  const PointPattern lists = pattern_of(catalogue, Centroid);
  const PointPattern untyped = pattern_of(catalogue, std::nullopt);
  const SpectrumType of_profiles = !options.type && profiles.clearly_peak_lists() ? Centroid : Profile;
  const SpectrumType of_lists = !options.type && lists.clearly_profiles() ? Profile : Centroid;
  const SpectrumType of_untyped =
      untyped.mostly_sampled() || untyped.sampled_with_gaps() ? Profile : Centroid;
  if (of_profiles != Profile || of_lists != Centroid)
    catalogue.problems.add(Problem::WrongType);
  if (catalogue.index.format != FileFormat::Text &&
      std::ranges::any_of(records, [](const Record& record) { return !record.type && record.mz.length > 0; }))
    catalogue.problems.add(Problem::GuessedType);

  std::ptrdiff_t more_lists = 0;
  for (Record& record : records) {
    if (!record.type)
      record.type = of_untyped;
    else
      record.type = record.type == Profile ? of_profiles : of_lists;
    if (record.mz.length > 0)
      more_lists += record.type == Centroid ? 1 : -1;
  }
  catalogue.index.type = more_lists > 0 ? Centroid : Profile;
  for (const auto& [pattern, type] :
       {std::pair{profiles, of_profiles}, {lists, of_lists}, {untyped, of_untyped}}) {
    catalogue.index.has_gaps |= type == Profile && pattern.gaps > 2 * pattern.spectra;
    catalogue.index.is_sparse |= type == Profile && pattern.spectra > 0 && !pattern.enough_to_overrule();
  }
}

}  // namespace multipfa::spectra
