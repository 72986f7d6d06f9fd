#include <benchmark/benchmark.h>

#include <cmath>
#include <random>

#include "multipfa/features/extraction.h"

namespace multipfa::features {
namespace {

/// One digest-like spectrum of 27,286 points, served from memory for every pixel, so that no reading is
/// timed.
class RepeatedSpectrum final : public spectra::SpectrumFile {
 public:
  RepeatedSpectrum(std::int32_t pixels, bool shared_axis) : axis_id_(shared_axis ? 1 : 0) {
    constexpr int kPoints = 27'286;
    std::mt19937 random(1);
    std::normal_distribution<double> noise(20, 1);
    for (int point = 0; point < kPoints; ++point) {
      const double mz = 500 + 1800.0 * point / kPoints;
      const double distance = std::remainder(mz, 5 * 1.000495) / 0.08;
      mz_.push_back(mz);
      intensity_.push_back(static_cast<float>(100 * std::exp(-distance * distance / 2) + noise(random)));
    }
    index_.size = static_cast<std::size_t>(pixels);
    index_.mz_min = mz_.front();
    index_.mz_max = mz_.back();
    for (std::int32_t pixel = 0; pixel < pixels; ++pixel)
      index_.pixels.push_back({pixel, 1, 1});
  }

  const spectra::FileIndex& index() const override { return index_; }
  std::unique_ptr<spectra::SpectrumReader> reader() const override { return std::make_unique<Reader>(*this); }

 private:
  struct Reader final : spectra::SpectrumReader {
    explicit Reader(const RepeatedSpectrum& source) : file(source) {}
    spectra::Spectrum read(std::size_t /*spectrum*/) override {
      return {file.mz_, std::span<const float>(file.intensity_), spectra::SpectrumType::Profile,
              file.axis_id_};
    }
    const RepeatedSpectrum& file;
  };

  std::uint64_t axis_id_;
  std::vector<double> mz_;
  std::vector<float> intensity_;
  spectra::FileIndex index_;
};

constexpr std::int32_t kBenchmarkPixels = 2000;

spectra::Cohort repeated_cohort(bool shared_axis) {
  spectra::Cohort cohort;
  cohort.push_back(std::make_unique<RepeatedSpectrum>(kBenchmarkPixels, shared_axis));
  return cohort;
}

void PlanWindows(benchmark::State& state, Mode mode) {
  const spectra::Cohort cohort = repeated_cohort(true);
  FeatureOptions options;
  options.mode = mode;
  io::Log log;
  while (state.KeepRunning())
    benchmark::DoNotOptimize(plan_windows(cohort, options, log));
}

void ExtractMatrix(benchmark::State& state, Mode mode, bool shared_axis) {
  const spectra::Cohort cohort = repeated_cohort(shared_axis);
  labels::Assignment assignment;
  assignment.groups.resize(20);
  assignment.group_of.emplace_back();
  for (std::int32_t pixel = 0; pixel < kBenchmarkPixels; ++pixel)
    assignment.group_of[0].push_back(pixel * 20 / kBenchmarkPixels);
  FeatureOptions options;
  options.mode = mode;
  io::Log log;
  const Plan plan = plan_windows(cohort, options, log);
  while (state.KeepRunning())
    benchmark::DoNotOptimize(extract_matrix(cohort, assignment, plan, options, log));
  state.SetItemsProcessed(state.iterations() * kBenchmarkPixels);
}

BENCHMARK_CAPTURE(PlanWindows, automatic, Mode::Auto)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(PlanWindows, peaks, Mode::Peaks)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ExtractMatrix, peptide_shared_axis, Mode::Peptide, true)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ExtractMatrix, peptide_own_axes, Mode::Peptide, false)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ExtractMatrix, peaks, Mode::Peaks, true)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace multipfa::features
