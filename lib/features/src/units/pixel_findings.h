#pragma once

#include <functional>
#include <vector>

#include "multipfa/features/pixel_source.h"
#include "multipfa/labels/groups.h"

namespace multipfa::features {

/// Keeps what became of each labelled spectrum, to tell the user.
class PixelFindings final : public PixelSink {
 public:
  PixelFindings(const spectra::Cohort& cohort, const labels::Assignment& assignment);

  std::unique_ptr<Part> part() override;
  /// NaN for the spectra that were not used.
  const std::vector<float>& tic(std::size_t file) const { return files_[file].tic; }
  /// Says which spectra were left out or doubtful, and refuses a run that has none left.
  void report(const FeatureModel& model, io::Log& log) const;

 private:
  class Notes;
  struct OfFile {
    std::vector<float> tic;
    std::vector<const Reason*> left_out;
    /// A bit for each kind of doubt.
    std::vector<std::uint8_t> doubts;
  };

  /// A note where it applies to few spectra of every class and to most of no unit, and else a warning.
  void tell(const char* kind, const char* text, bool few_are_expected,
            const std::function<bool(const OfFile&, std::size_t)>& applies, io::Log& log) const;

  const std::string& class_of(std::size_t group) const {
    return has_groups_ ? assignment_.groups[group].class_name : no_class_;
  }

  const spectra::Cohort& cohort_;
  const labels::Assignment& assignment_;
  bool has_groups_ = !labels::classes_are_a_quantity(assignment_.groups);
  std::string no_class_;
  std::vector<OfFile> files_;
};

}  // namespace multipfa::features
