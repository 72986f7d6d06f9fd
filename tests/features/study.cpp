#include "study.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace multipfa::features::testing {
namespace {

class MemoryFile final : public spectra::SpectrumFile {
 public:
  MemoryFile(std::vector<Scan> scans, SpectrumType type, const std::string& name) : scans_(std::move(scans)) {
    index_.path = index_.name = name;
    index_.type = type;
    index_.size = scans_.size();
    std::vector<double> ends;
    for (const Scan& scan : scans_) {
      index_.pixels.push_back(
          {scan.x != 0 ? scan.x : static_cast<std::int32_t>(index_.pixels.size() + 1), 1, 1});
      index_.ids.push_back(std::to_string(index_.ids.size()));
      if (!scan.mz.empty())
        ends.insert(ends.end(), {scan.mz.front(), scan.mz.back()});
    }
    if (!ends.empty()) {
      index_.mz_min = std::ranges::min(ends);
      index_.mz_max = std::ranges::max(ends);
    }
  }

  const spectra::FileIndex& index() const override { return index_; }
  std::unique_ptr<spectra::SpectrumReader> reader() const override { return std::make_unique<Reader>(*this); }

 private:
  struct Reader final : spectra::SpectrumReader {
    explicit Reader(const MemoryFile& source) : file(source) {}
    spectra::Spectrum read(std::size_t spectrum) override {
      const Scan& scan = file.scans_.at(spectrum);
      return {scan.mz, std::span<const double>(scan.intensity), file.index_.type,
              scan.mz == file.scans_[0].mz ? 1U : 0U};
    }
    const MemoryFile& file;
  };

  std::vector<Scan> scans_;
  spectra::FileIndex index_;
};

}  // namespace

void Study::add_file(std::vector<Scan> scans, SpectrumType type, std::string name) {
  auto& groups = assignment.group_of.emplace_back();
  for (const Scan& scan : scans) {
    groups.push_back(scan.group);
    for (auto group = std::ssize(assignment.groups); group <= scan.group; ++group)
      assignment.groups.push_back({"unit" + std::to_string(group), group % 2 == 0 ? "a" : "b", {}});
  }
  if (name.empty())
    name = "file" + std::to_string(cohort.size());
  cohort.push_back(std::make_unique<MemoryFile>(std::move(scans), type, name));
}

const Plan& Study::make_plan() {
  return plan = plan_windows(cohort, assignment, options, log);
}

const Eigen::MatrixXd& Study::run() {
  result = extract_matrix(cohort, assignment, make_plan(), options, log);
  return result.matrix.values;
}

Eigen::Index Study::feature_at(double mz) const {
  const auto found = std::ranges::find_if(
      plan.windows, [mz](const Window& window) { return window.low <= mz && mz < window.high; });
  if (found == plan.windows.end())
    throw std::out_of_range("no window holds m/z " + std::to_string(mz));
  return found - plan.windows.begin();
}

std::string Study::warning(const std::string& kind) const {
  const auto warnings = log.warnings();
  const auto found = std::ranges::find(warnings, kind, &io::Warning::kind);
  return found == warnings.end() ? "" : found->text;
}

std::vector<double> even_axis(double first, double last, double step) {
  std::vector<double> axis(static_cast<std::size_t>(std::round((last - first) / step)) + 1);
  for (std::size_t i = 0; i < axis.size(); ++i)
    axis[i] = first + step * static_cast<double>(i);
  return axis;
}

Scan profile_of(const std::vector<double>& axis, const std::vector<Ion>& ions, double resolution,
                std::int32_t group) {
  Scan scan{axis, std::vector<double>(axis.size()), group};
  for (const Ion& ion : ions) {
    const double sigma = ion.mz / resolution / 2.3548;
    for (auto mz = std::ranges::lower_bound(axis, ion.mz - 6 * sigma);
         mz != axis.end() && *mz < ion.mz + 6 * sigma; ++mz)
      scan.intensity[mz - axis.begin()] += ion.height * std::exp(-std::pow((*mz - ion.mz) / sigma, 2) / 2);
  }
  return scan;
}

Scan centroids_of(std::vector<Ion> ions, double drift, double jitter, std::mt19937& random,
                  std::int32_t group) {
  std::normal_distribution<double> normal;
  for (Ion& ion : ions)
    ion.mz *= 1 + 1e-6 * (drift + jitter * normal(random));
  std::ranges::sort(ions, {}, &Ion::mz);
  Scan scan{{}, {}, group};
  for (const Ion& ion : ions) {
    scan.mz.push_back(ion.mz);
    scan.intensity.push_back(ion.height);
  }
  return scan;
}

std::vector<Ion> envelopes(int count, int first, int last, double spacing, double drift) {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  std::vector<Ion> ions;
  for (int i = 0; i < count; ++i) {
    const int pitch = (last - first) / count;
    const int nominal = first + i * pitch + static_cast<int>(random() % std::max(pitch - 3, 1));
    const double mz = nominal * spacing + 0.03 * normal(random) + drift;
    const double height = 100 * std::exp(0.7 * normal(random));
    for (int isotope = 0; isotope < 3; ++isotope)
      ions.push_back({mz + 1.003 * isotope, height / (1 + isotope * isotope)});
  }
  return ions;
}

void add_noise(Scan& scan, double level, double deviation, std::mt19937& random) {
  std::normal_distribution<double> noise(level, deviation);
  for (double& value : scan.intensity)
    value += noise(random);
}

}  // namespace multipfa::features::testing
