#include "windows.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iomanip>
#include <numeric>
#include <span>

#include "multipfa/io/parallel.h"
#include "multipfa/signal/masses.h"
#include "multipfa/spectra/writer.h"
#include "tool_run.h"

namespace multipfa::validation {
namespace {

using simulate::Random;

/// Heights are in standard deviations of the noise at one point of one spectrum.
struct Ion {
  double mz = 0;
  double height = 0;
  bool is_marker = false;
};

struct Design {
  double low = 0;
  double high = 0;
  /// Of a profile; 0 for centroids.
  double resolving_power = 0;
  /// The standard deviation of a spectrum's mass error.
  double jitter = 0;
  /// How far from its m/z, as a share of that, a row still is a molecule.
  double reach = 0;
  /// Centroids of noise in each spectrum.
  std::size_t strays = 0;
};

constexpr double kDetectionLimit = 3;
constexpr double kCentroidScatter = 1e-6;
constexpr std::size_t kSmallClassMarkers = 20;

Design design_of(Instrument instrument) {
  if (instrument == Instrument::Proteins)
    return {2000, 5000, 600, 2e-4, 8e-4};
  if (instrument == Instrument::Digest)
    // A row may be named after the middle of its window, of 0.4 Da.
    return {1000, 1400, 5000, 2e-5, 1.5e-4};
  return {400, 1000, 0, 2e-6, 5e-6, 200};
}

/// Evenly spread, so that none hides another. Every fourth is a marker.
std::vector<Ion> small_class_ions(const SmallClass& study, const Design& design, Random random) {
  std::vector<Ion> ions(4 * kSmallClassMarkers);
  for (std::size_t i = 0; i < ions.size(); ++i) {
    const double place =
        (static_cast<double>(i) + random.uniform(0.9, 1.1)) / static_cast<double>(ions.size() + 1);
    Ion& ion = ions[i] = {design.low * std::pow(design.high / design.low, place),
                          40 * std::exp(0.7 * random.normal()), i % 4 == 2};
    if (study.instrument == Instrument::Digest)
      ion.mz = std::round(ion.mz) * signal::kPeptideSpacing + random.uniform(-0.1, 0.1);
    if (ion.is_marker)
      ion.height = study.rarity == Rarity::Faint ? random.uniform(1, 2) : random.uniform(10, 20);
  }
  return ions;
}

class Detector {
 public:
  explicit Detector(const Design& design) : design_(design) {
    // Three points to a peak width.
    for (double mz = design.low; is_profile() && mz < design.high; mz *= 1 + 1 / (3 * design.resolving_power))
      mz_.push_back(mz);
  }

  bool is_profile() const { return design_.resolving_power > 0; }

  void write(std::vector<Ion> ions, spectra::Pixel pixel, Random& random, spectra::SpectrumWriter& writer) {
    const double stretch = 1 + design_.jitter * random.normal();
    for (Ion& ion : ions)
      ion.mz *= stretch;
    if (is_profile())
      measure_profile(ions, random);
    else
      measure_centroids(ions, random);
    writer.write(pixel, mz_, intensity_);
  }

 private:
  void measure_profile(const std::vector<Ion>& ions, Random& random) {
    intensity_.resize(mz_.size());
    for (std::size_t i = 0; i < mz_.size(); ++i)
      intensity_[i] = static_cast<float>(10 * design_.high / mz_[i] + random.normal());
    for (const Ion& ion : ions) {
      const double spread = ion.mz / design_.resolving_power / 2.3548;
      for (auto mz = std::ranges::lower_bound(mz_, ion.mz - 5 * spread);
           mz != mz_.end() && *mz < ion.mz + 5 * spread; ++mz)
        intensity_[mz - mz_.begin()] +=
            static_cast<float>(ion.height * std::exp(-std::pow((*mz - ion.mz) / spread, 2) / 2));
    }
  }

  void measure_centroids(std::vector<Ion>& ions, Random& random) {
    for (Ion& ion : ions)
      ion = {ion.mz * (1 + kCentroidScatter * random.normal()), ion.height + random.normal()};
    std::erase_if(ions, [](const Ion& ion) { return ion.height < kDetectionLimit; });
    for (std::size_t stray = 0; stray < design_.strays; ++stray)
      ions.push_back({random.uniform(design_.low, design_.high), kDetectionLimit + random.uniform()});
    std::ranges::sort(ions, {}, &Ion::mz);
    mz_.clear();
    intensity_.clear();
    for (const Ion& ion : ions) {
      mz_.push_back(ion.mz);
      intensity_.push_back(static_cast<float>(ion.height));
    }
  }

  Design design_;
  std::vector<double> mz_;
  std::vector<float> intensity_;
};

/// How a marker's height changes in one pixel.
using MarkerFactor = std::function<double(bool is_case, Random&)>;

/// One slide with a row of pixels for each unit. The rows touch, and the cases lie scattered among them.
void write_slide(const Scratch& scratch, const Design& design, const std::vector<Ion>& ions,
                 const SmallClass& sizes, const MarkerFactor& factor, std::uint64_t seed) {
  Detector detector(design);
  std::ofstream xml(scratch / "a.imzML"), ibd(scratch / "a.ibd", std::ios::binary),
      table(scratch / "labels.tsv");
  const auto writer = spectra::imzml_writer(
      xml, ibd,
      {.spectra = sizes.units * sizes.pixels,
       .type = detector.is_profile() ? spectra::SpectrumType::Profile : spectra::SpectrumType::Centroid,
       .continuous = detector.is_profile(),
       .checksum = false,
       .uuid = {1}});
  table << "x\ty\tclass\tunit\n";
  int y = 0;
  for (const std::size_t unit : Random{seed, 1}.sample(sizes.units, sizes.units)) {
    Random random{seed, 2, unit};
    const bool is_case = unit < sizes.cases;
    std::vector<Ion> in_unit = ions;
    for (Ion& ion : in_unit)
      ion.height *= std::exp(0.2 * random.normal());
    ++y;
    for (int x = 1; x <= static_cast<int>(sizes.pixels); ++x) {
      std::vector<Ion> in_pixel = in_unit;
      for (Ion& ion : in_pixel)
        ion.height *= random.uniform(0.7, 1.3) * (ion.is_marker ? factor(is_case, random) : 1);
      std::erase_if(in_pixel, [](const Ion& ion) { return ion.height == 0; });
      detector.write(std::move(in_pixel), {x, y}, random, *writer);
      table << x << '\t' << y << (is_case ? "\tcase\tu" : "\tcontrol\tu") << unit << '\n';
    }
  }
  writer->finish();
}

/// Runs the tool, and returns the share of the markers that it lists.
double share_found(const Scratch& scratch, const std::vector<Ion>& ions, double reach,
                   std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"-in", scratch / "a.imzML", "-in_labels", scratch / "labels.tsv",
                                     "-out_molecules", scratch / "found.tsv"});
  run_tool(scratch, arguments);
  const std::vector<double> listed = read_column(scratch / "found.tsv", "mz");
  const auto found = std::ranges::count_if(ions, [&](const Ion& ion) {
    return ion.is_marker &&
           std::ranges::any_of(listed, [&](double mz) { return std::abs(mz / ion.mz - 1) < reach; });
  });
  return static_cast<double>(found) / static_cast<double>(std::ranges::count_if(ions, &Ion::is_marker));
}

double empty_windows(const std::filesystem::path& table, const std::vector<Ion>& ions) {
  const std::vector<double> lows = read_column(table, "mz_low");
  const std::vector<double> highs = read_column(table, "mz_high");
  double empty = 0;
  for (std::size_t i = 0; i < lows.size(); ++i)
    empty +=
        std::ranges::none_of(ions, [&](const Ion& ion) { return lows[i] <= ion.mz && ion.mz < highs[i]; });
  return empty;
}

}  // namespace

WindowRates measure_small_class(const SmallClass& study, std::size_t runs, std::uint64_t seed) {
  const Design design = design_of(study.instrument);
  const MarkerFactor factor = [&](bool is_case, Random& random) {
    return is_case && (study.rarity == Rarity::Faint || random.uniform() < 0.1) ? 1.0 : 0.0;
  };
  Sample found(runs), noise_windows(runs);
  io::for_each_index(runs, [&](std::size_t run) {
    const Scratch scratch;
    const std::vector<Ion> ions = small_class_ions(study, design, Random{seed + run});
    write_slide(scratch, design, ions, study, factor, seed + run);
    found[run] = share_found(scratch, ions, design.reach, {"-out_all", scratch / "all.tsv"});
    noise_windows[run] = empty_windows(scratch / "all.tsv", ions);
  });
  return {mean_of(found), mean_of(noise_windows)};
}

RichRates measure_rich_spectra(std::size_t peaks, std::size_t runs, std::uint64_t seed) {
  const Design design{200, 1500, 0, 2e-6, 5e-6, 200};
  Sample found(runs), found_from_list(runs);
  io::for_each_index(runs, [&](std::size_t run) {
    const Scratch scratch;
    Random random{seed + run};
    std::vector<Ion> ions(peaks);
    std::ofstream masses(scratch / "masses.tsv");
    masses << "mz\n" << std::setprecision(12);
    for (std::size_t i = 0; i < peaks; ++i) {
      const double place = (static_cast<double>(i) + random.uniform(0.2, 0.8)) / static_cast<double>(peaks);
      ions[i] = {design.low * std::pow(design.high / design.low, place), 60 * std::exp(random.normal()),
                 i % 100 == 50};
      masses << ions[i].mz << '\n';
    }
    masses.close();
    write_slide(
        scratch, design, ions, {.units = 16, .cases = 8, .pixels = 4},
        [](bool is_case, Random&) { return is_case ? 3.0 : 1.0; }, seed + run);
    found[run] = share_found(scratch, ions, design.reach, {});
    found_from_list[run] = share_found(scratch, ions, design.reach, {"-in_masses", scratch / "masses.tsv"});
  });
  return {mean_of(found), mean_of(found_from_list)};
}

}  // namespace multipfa::validation
