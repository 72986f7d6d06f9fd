#pragma once

#include "multipfa/signal/prominence.h"
#include "multipfa/simulate/cohort.h"
#include "tool_run.h"

namespace multipfa::validation {

/// Threefold markers: none, a few up and down, or a fifth of all molecules, tall and all up.
enum class Markers { None, Few, ManyTall };

/// A class with more units than this has fewer pixels in each, which keeps the validation within an hour.
inline constexpr std::size_t kLargeClass = 100;

/// Classes on a slide each, which differ in drift, baseline and failed spectra. The spectra have artefacts.
StudyWriter simulated_study(simulate::Analytes analytes, std::size_t units, Markers markers,
                            bool has_third_class = false);

/// The spectra of an mzML on their own axes, by the units of the labels.tsv beside it.
class RealSpectra {
 public:
  struct Profile {
    std::vector<double> mz;
    std::vector<double> intensity;
    std::vector<double> above_baseline;
  };
  struct Unit {
    std::size_t class_number = 0;
    std::vector<Profile> profiles;
  };

  explicit RealSpectra(const std::filesystem::path& path);

  const std::filesystem::path& path() const { return path_; }
  const std::vector<Unit>& all() const { return units_; }
  std::size_t units() const { return units_.size(); }
  /// Draws the units of both classes at random, and multiplies some peaks of the one.
  StudyWriter planted(std::size_t units, Markers markers) const;

 private:
  void find_peaks();

  std::filesystem::path path_;
  std::vector<Unit> units_;
  /// Of the mean spectrum: the clearest, tallest first, and all.
  std::vector<signal::Peak> peaks_;
  std::vector<signal::Peak> all_peaks_;
};

}  // namespace multipfa::validation
