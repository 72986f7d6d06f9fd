#include "planted_peaks.h"

#include <algorithm>
#include <cmath>
#include <fstream>

#include "multipfa/features/plan.h"
#include "multipfa/io/parallel.h"
#include "multipfa/io/quantile.h"
#include "multipfa/signal/peak_filter.h"
#include "multipfa/spectra/writer.h"

namespace multipfa::validation {
namespace {

using Profile = RealSpectra::Profile;

/// In peak widths.
constexpr double kStretch = 10;
constexpr double kLeastDistance = 1.5;
/// In points: further than the detector's noise is correlated.
constexpr std::size_t kNoiseLag = 3;

std::size_t count_within(const std::vector<double>& sorted, double mz, double distance) {
  return std::ranges::upper_bound(sorted, mz + distance) - std::ranges::lower_bound(sorted, mz - distance);
}

/// From the lower quartile of the second differences around an m/z, which peaks hardly raise.
double noise_at(const Profile& profile, double mz, double width) {
  constexpr double kQuartileOfUnitNoise = 0.3186 * 2.4495;
  std::vector<double> bends;
  const std::vector<double>& y = profile.intensity;
  for (std::size_t i = std::ranges::lower_bound(profile.mz, mz - 2 * kStretch * width) - profile.mz.begin();
       i + 2 * kNoiseLag < y.size() && profile.mz[i] < mz + 2 * kStretch * width; ++i)
    bends.push_back(std::abs(y[i] - 2 * y[i + kNoiseLag] + y[i + 2 * kNoiseLag]));
  return bends.empty() ? 0 : io::quantile_of(bends, 0.25) / kQuartileOfUnitNoise;
}

struct ToolWindows {
  std::vector<double> mz;
  std::vector<double> lows;
  std::vector<double> highs;

  /// Whether one holds this m/z, with its middle no further from it than `distance`.
  bool hold(double place, double distance = HUGE_VAL) const {
    for (std::size_t i = 0; i < mz.size(); ++i) {
      if (lows[i] <= place && place < highs[i] && std::abs(mz[i] - place) <= distance)
        return true;
    }
    return false;
  }
};

class Planter {
 public:
  explicit Planter(const RealSpectra& spectra) : units_(spectra.all()) {
    io::Log log;
    plan_ = features::plan_windows(spectra::open_cohort({spectra.path()}, {}, log), {}, log);
    signal::PeakFilter filter(plan_.peak_width, 6, false);
    for (const RealSpectra::Unit& unit : units_) {
      auto& axes = aligned_.emplace_back();
      for (const Profile& profile : unit.profiles) {
        const auto& peaks = filter.find(profile.mz, std::span(profile.intensity));
        axes.push_back(profile.mz);
        if (const auto warp =
                signal::fit_warp(signal::anchor_peaks(peaks), plan_.steps.landmarks, signal::kFarthestPair))
          signal::subtract_shift(warp->curve(), profile.mz, axes.back());
      }
    }
    find_real_peaks();
  }

  const signal::PeakWidth& width() const { return plan_.peak_width; }
  std::size_t classes() const {
    return std::ranges::max_element(units_, {}, &RealSpectra::Unit::class_number)->class_number + 1;
  }

  /// Adds up to ten places of one kind, a stretch away from all others.
  void draw_sites(bool crowded, const ToolWindows& there, simulate::Random& random,
                  std::vector<double>& sites) const {
    const std::size_t most = sites.size() + 10;
    // Below m/z 2000, linear spectra hold the matrix.
    const double low = std::max(plan_.mz_min, 2000.0) * 1.01;
    for (int tries = 0; tries < 2000 && sites.size() < most; ++tries) {
      const double mz = low * std::pow(0.99 * plan_.mz_max / low, random.uniform());
      const double stretch = kStretch * width().at(mz);
      const std::size_t near = count_within(real_, mz, stretch);
      if ((crowded ? near >= 3 : near == 0) &&
          count_within(real_, mz, kLeastDistance * width().at(mz)) == 0 && !there.hold(mz) &&
          std::ranges::none_of(sites, [&](double other) { return std::abs(other - mz) < stretch; }))
        sites.push_back(mz);
    }
  }

  ToolWindows windows_with(const std::vector<double>& sites, std::size_t class_number) const {
    const Scratch scratch;
    write(scratch, sites, class_number);
    run_tool(scratch, {"-in", scratch / "a.imzML", "-in_labels", scratch / "labels.tsv",
                       "-labels:unit_column", "unit", "-out_all", scratch / "all.tsv"});
    return {read_column(scratch / "all.tsv", "mz"), read_column(scratch / "all.tsv", "mz_low"),
            read_column(scratch / "all.tsv", "mz_high")};
  }

 private:
  /// Those of any class's mean, by other means than the tool's.
  void find_real_peaks() {
    const std::vector<double>& axis = aligned_[0][0];
    std::vector<std::vector<double>> means(classes(), std::vector<double>(axis.size()));
    for (std::size_t unit = 0; unit < units_.size(); ++unit) {
      for (std::size_t i = 0; i < aligned_[unit].size(); ++i) {
        for (std::size_t point = 0; point < axis.size(); ++point)
          means[units_[unit].class_number][point] +=
              signal::interpolated(aligned_[unit][i], units_[unit].profiles[i].intensity, axis[point]);
      }
    }
    for (const std::vector<double>& mean : means) {
      for (const signal::Peak& peak : signal::prominent_peaks(axis, mean, 2 * signal::kClearPeak, kNoiseLag))
        real_.push_back(peak.mz);
    }
    std::ranges::sort(real_);
    const auto is_same = [&](double a, double b) { return b - a < width().at(a); };
    real_.erase(std::unique(real_.begin(), real_.end(), is_same), real_.end());
  }

  void write(const Scratch& scratch, const std::vector<double>& sites, std::size_t class_number) const {
    spectra::WriteOptions options{.continuous = false, .checksum = false, .uuid = {1}};
    for (const RealSpectra::Unit& unit : units_)
      options.spectra += unit.profiles.size();
    std::ofstream xml(scratch / "a.imzML"), ibd(scratch / "a.ibd", std::ios::binary),
        table(scratch / "labels.tsv");
    const auto writer = spectra::imzml_writer(xml, ibd, options);
    table << "x\ty\tclass\tunit\n";
    for (int y = 0; y < std::ssize(units_); ++y) {
      const bool is_case = units_[y].class_number == class_number;
      for (int x = 0; x < std::ssize(units_[y].profiles); ++x) {
        const Profile& profile = units_[y].profiles[x];
        std::vector<float> values(profile.intensity.begin(), profile.intensity.end());
        for (const double site : std::span(sites).first(is_case ? sites.size() : 0))
          add_peak(site, 3 * noise_at(profile, site, width().at(site)), aligned_[y][x], values);
        writer->write({x + 1, y + 1}, profile.mz, values);
        table << x + 1 << '\t' << y + 1 << (is_case ? "\tcase\tu" : "\tcontrol\tu") << y << '\n';
      }
    }
    writer->finish();
  }

  void add_peak(double site, double height, const std::vector<double>& axis,
                std::vector<float>& values) const {
    const double spread = width().at(site) / 2.3548;
    for (auto mz = std::ranges::lower_bound(axis, site - 5 * spread);
         mz != axis.end() && *mz < site + 5 * spread; ++mz)
      values[mz - axis.begin()] +=
          static_cast<float>(height * std::exp(-std::pow((*mz - site) / spread, 2) / 2));
  }

  const std::vector<RealSpectra::Unit>& units_;
  features::Plan plan_;
  /// The axis of each spectrum of each unit on the cohort's scale, so that a peak moves with the real ones.
  std::vector<std::vector<std::vector<double>>> aligned_;
  std::vector<double> real_;
};

}  // namespace

bool PlantedPeakRates::has_window(double mz) const {
  return count_within(windows, mz, width.at(mz) / 2) > 0;
}

PlantedPeakRates measure_planted_peaks(const RealSpectra& spectra, std::size_t runs) {
  const Planter planter(spectra);
  const ToolWindows there = planter.windows_with({}, 0);
  Sample crowded(runs), empty(runs);
  io::for_each_index(runs, [&](std::size_t run) {
    simulate::Random random{seed_of_run(run)};
    std::vector<double> sites;
    planter.draw_sites(true, there, random, sites);
    const std::size_t in_crowds = sites.size();
    planter.draw_sites(false, there, random, sites);
    const ToolWindows windows = planter.windows_with(sites, run % planter.classes());
    const auto share_held = [&](std::span<const double> some) {
      const auto is_held = [&](double mz) { return windows.hold(mz, planter.width().at(mz) / 2); };
      return static_cast<double>(std::ranges::count_if(some, is_held)) / static_cast<double>(some.size());
    };
    crowded[run] = share_held(std::span(sites).first(in_crowds));
    empty[run] = share_held(std::span(sites).subspan(in_crowds));
  });
  PlantedPeakRates rates{mean_of(crowded), mean_of(empty), there.mz, planter.width()};
  std::ranges::sort(rates.windows);
  return rates;
}

}  // namespace multipfa::validation
