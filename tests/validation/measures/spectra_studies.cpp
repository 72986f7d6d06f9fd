#include "spectra_studies.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <map>
#include <numeric>

#include "multipfa/io/quantile.h"
#include "multipfa/labels/labels.h"
#include "multipfa/signal/baseline.h"
#include "multipfa/signal/mass_shift.h"
#include "multipfa/simulate/random.h"
#include "multipfa/spectra/spectrum_file.h"
#include "multipfa/spectra/writer.h"

namespace multipfa::validation {
namespace {

constexpr double kFoldChange = 3;
/// Repeats of one donor are no units.
constexpr const char* kQualityControls = "QC_one_donor";
/// In peak widths: a planted change is whole up to the first, and gone at the second.
constexpr double kWholeChange = 1;
constexpr double kNoChange = 1.5;

}  // namespace

StudyWriter simulated_study(simulate::Analytes analytes, std::size_t units, Markers markers,
                            bool has_third_class) {
  return [=](const Scratch& scratch, std::size_t run) {
    const bool proteins = analytes == simulate::Analytes::Proteins;
    const bool lipids = analytes == simulate::Analytes::Lipids;
    const std::size_t many = analytes == simulate::Analytes::Peptides ? 90 : 30 + (proteins ? 20 : 0);
    simulate::CohortOptions cohort{
        .seed = simulate::Random{seed_of_run(run), units, static_cast<std::uint64_t>(analytes),
                                 static_cast<std::uint64_t>(markers)}
                    .bits(),
        .classes = {"control", "case"},
        .units = units,
        .pixels = units > kLargeClass ? 3U : 6U,
        .markers = markers == Markers::ManyTall ? many / (has_third_class ? 2 : 1) : 10,
        .effect = markers == Markers::None ? 0 : std::log2(kFoldChange),
        .file_per_class = true,
        .mz_min = proteins ? 2000.0 : 500.0,
        .mz_max = proteins ? 20000.0 : 2300.0 - (lipids ? 1300 : 0),
        .overlaps = true,
        .tall_markers = markers == Markers::ManyTall};
    simulate::SpectraOptions instrument;
    instrument.analytes = analytes;
    instrument.drift_ppm = {0, proteins ? 1500.0 : 150.0};
    instrument.drift_da = {0, lipids ? 0.01 : 0.05};
    instrument.jitter_ppm = proteins ? 300 : 30;
    instrument.file_baselines = {1, 3};
    instrument.failed = {0.02, 0.2};
    instrument.artefacts = true;
    std::vector<simulate::CohortFile> files = {{scratch / "a.imzML"}, {scratch / "b.imzML"}};
    if (has_third_class) {
      cohort.classes.emplace_back("other_case");
      files.push_back({scratch / "c.imzML"});
      for (auto* of_files :
           {&instrument.drift_ppm, &instrument.drift_da, &instrument.file_baselines, &instrument.failed})
        of_files->push_back(std::midpoint(of_files->front(), of_files->back()));
    }
    io::OutputFiles outputs;
    io::Log log;
    const simulate::Truth truth = simulate::write_cohort(cohort, instrument, files, outputs,
                                                         &outputs.open(scratch / "labels.tsv"), log);
    outputs.commit();
    std::vector<TrueMarker> found;
    for (const simulate::Marker& marker : truth.markers) {
      // The cohort's scale lies between those of the two slides. An isotope is not the molecule.
      const double drift = instrument.drift_da[1] + 1e-6 * instrument.drift_ppm[1] * marker.mz;
      if (marker.isotope == 0)
        found.push_back({marker.mz + drift / 2,
                         drift / 2 + (proteins ? marker.mz / 1200 : 0.2 - (lipids ? 0.15 : 0)),
                         marker.class_name});
    }
    return found;
  };
}

RealSpectra::RealSpectra(const std::filesystem::path& path) : path_(path) {
  io::Log log;
  const spectra::Cohort cohort = spectra::open_cohort({path}, {}, log);
  const auto label_set = labels::read_labels({path.parent_path() / "labels.tsv"}, {}, log);
  const labels::Assignment assignment = labels::assign_labels(*label_set, {&cohort[0]->index()}, log);
  units_.resize(assignment.groups.size());
  std::map<std::string, std::size_t> classes;
  for (std::size_t unit = 0; unit < units_.size(); ++unit) {
    if (const std::string& name = assignment.groups[unit].class_name; name != kQualityControls)
      units_[unit].class_number = classes.try_emplace(name, classes.size()).first->second;
  }
  const auto reader = cohort[0]->reader();
  for (std::size_t i = 0; i < cohort[0]->index().size; ++i) {
    const std::int32_t group = assignment.group_of[0][i];
    if (group == labels::Assignment::kNoGroup || assignment.groups[group].class_name == kQualityControls)
      continue;
    const spectra::Spectrum spectrum = reader->read(i);
    units_[group].profiles.push_back(
        {{spectrum.mz.begin(), spectrum.mz.end()}, signal::as_doubles(spectrum.intensity), {}});
  }
  std::erase_if(units_, [](const Unit& unit) { return unit.profiles.empty(); });
  find_peaks();
}

/// By other means than the tool's, so that they do not favour it.
void RealSpectra::find_peaks() {
  const std::vector<double>& axis = units_.at(0).profiles[0].mz;
  std::vector<double> mean(axis.size());
  for (const Unit& unit : units_) {
    for (const Profile& profile : unit.profiles) {
      for (std::size_t i = 0; i < axis.size(); ++i)
        mean[i] += signal::interpolated(profile.mz, profile.intensity, axis[i]);
    }
  }
  all_peaks_ = signal::prominent_peaks(axis, mean, signal::kClearPeak, 3);
  peaks_ = signal::prominent_peaks(axis, mean, 4 * signal::kClearPeak, 3);
  // A hump of the baseline is no molecule.
  std::erase_if(peaks_, [](const signal::Peak& peak) { return peak.width > peak.mz / 10; });
  peaks_ = signal::tallest_peaks(peaks_, 100);
  std::ranges::sort(peaks_, std::greater(), &signal::Peak::height);
  std::vector<double> widths;
  widths.reserve(peaks_.size());
  for (const signal::Peak& peak : peaks_)
    widths.push_back(1000 * peak.width / peak.mz);
  const signal::PeakWidth width{io::median_of(widths), 1};
  for (Unit& unit : units_) {
    for (Profile& profile : unit.profiles)
      signal::remove_baseline(profile.mz, profile.above_baseline = profile.intensity, width);
  }
}

StudyWriter RealSpectra::planted(std::size_t units, Markers markers) const {
  return [=, this](const Scratch& scratch, std::size_t run) {
    simulate::Random random{seed_of_run(run), units, static_cast<std::uint64_t>(markers)};
    std::vector<std::pair<signal::Peak, double>> changes;
    const bool many = markers == Markers::ManyTall;
    if (markers != Markers::None) {
      for (const std::size_t peak :
           random.sample(peaks_.size() / (many ? 5 : 10), peaks_.size() / (many ? 2 : 1)))
        changes.emplace_back(peaks_[peak], many || random.sign() > 0 ? kFoldChange : 1 / kFoldChange);
    }
    const std::vector<std::size_t> drawn = random.sample(2 * units, units_.size());
    spectra::WriteOptions options{.continuous = false, .checksum = false, .uuid = {1}};
    for (const std::size_t unit : drawn)
      options.spectra += units_[unit].profiles.size();
    std::ofstream xml(scratch / "a.imzML"), ibd(scratch / "a.ibd", std::ios::binary),
        table(scratch / "labels.tsv");
    const auto writer = spectra::imzml_writer(xml, ibd, options);
    table << "x\ty\tclass\tunit\n";
    for (int y = 0; y < std::ssize(drawn); ++y) {
      int x = 0;
      for (const Profile& profile : units_[drawn[y]].profiles) {
        std::vector<float> values(profile.intensity.begin(), profile.intensity.end());
        for (const auto& [peak, factor] : std::span(changes).first(y % 2 == 0 ? changes.size() : 0)) {
          for (std::size_t i = 0; i < values.size(); ++i) {
            const double part =
                (kNoChange - std::abs(profile.mz[i] - peak.mz) / peak.width) / (kNoChange - kWholeChange);
            values[i] +=
                static_cast<float>(std::clamp(part, 0.0, 1.0) * (factor - 1) * profile.above_baseline[i]);
          }
        }
        // Units that touched would pass for the pixels of one section.
        writer->write({++x, 2 * y + 1}, profile.mz, values);
        table << x << '\t' << 2 * y + 1 << (y % 2 == 0 ? "\tcase\tu" : "\tcontrol\tu") << y << '\n';
      }
    }
    writer->finish();
    std::vector<TrueMarker> truth;
    truth.reserve(changes.size());
    for (const auto& [peak, factor] : changes)
      truth.push_back({peak.mz, kNoChange * peak.width});
    // A planted stretch may hold narrower peaks with a summit of their own, and those then differ too.
    for (const signal::Peak& other : all_peaks_) {
      const auto is_it = [&](const auto& change) { return change.first.mz == other.mz; };
      const auto covers = [&](const auto& change) {
        return std::abs(other.mz - change.first.mz) < kNoChange * change.first.width;
      };
      const auto covering = std::ranges::find_if(changes, covers);
      if (std::ranges::none_of(changes, is_it) && covering != changes.end() &&
          other.width <= covering->first.width)
        truth.push_back({.mz = other.mz, .reach = other.width, .is_bystander = true});
    }
    return truth;
  };
}

}  // namespace multipfa::validation
