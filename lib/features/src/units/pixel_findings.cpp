#include "units/pixel_findings.h"

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <numeric>

#include "apply/left_out.h"
#include "apply/step.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

/// What may be wrong with a spectrum that is used all the same.
struct PixelDoubt {
  bool PixelResult::*applies;
  const char* kind;
  const char* text;
  /// Any slide has a few poor pixels.
  bool few_are_expected = true;
};

constexpr std::array<PixelDoubt, 4> kPixelDoubts = {{
    {&PixelResult::has_negative, "negative_intensities",
     "Some spectra have negative intensities. These count towards the features, but not towards the total "
     "ion count.",
     false},
    {&PixelResult::poorly_covered, "peaks_unmatched",
     "In some spectra, most of the intensity lies outside the shared peaks. They may be noise, or badly "
     "calibrated: try `min_tic`, `lock_masses` or a larger `width`."},
    {&PixelResult::unaligned, "not_aligned",
     "Some spectra share too few peaks with the others to be aligned on their own. They got the usual mass "
     "correction of their file, if it has one."},
    {&PixelResult::missed_locks, "no_lock_peak",
     "Some spectra have no lock peak, and got the usual correction of their file."},
}};

}  // namespace

/// Threads write to different spectra, so nothing is left to hand over.
class PixelFindings::Notes final : public Part {
 public:
  explicit Notes(PixelFindings& findings) : findings_(findings) {}

  void add(std::size_t file, std::size_t spectrum, const PixelResult& result,
           std::span<const double> /*values*/) override {
    if (findings_.assignment_.group_of[file][spectrum] == labels::Assignment::kNoGroup)
      return;
    OfFile& found = findings_.files_[file];
    found.left_out[spectrum] = result.left_out;
    if (result.left_out != nullptr)
      return;
    found.tic[spectrum] = static_cast<float>(std::min<double>(result.tic, std::numeric_limits<float>::max()));
    for (std::size_t bit = 0; bit < kPixelDoubts.size(); ++bit)
      found.doubts[spectrum] |= result.*kPixelDoubts[bit].applies ? 1U << bit : 0U;
  }

 private:
  PixelFindings& findings_;
};

PixelFindings::PixelFindings(const spectra::Cohort& cohort, const labels::Assignment& assignment)
    : cohort_(cohort), assignment_(assignment) {
  for (const auto& file : cohort) {
    const std::size_t size = file->index().size;
    files_.push_back({std::vector(size, std::numeric_limits<float>::quiet_NaN()),
                      std::vector<const Reason*>(size), std::vector<std::uint8_t>(size)});
  }
}

std::unique_ptr<PixelSink::Part> PixelFindings::part() {
  return std::make_unique<Notes>(*this);
}

void PixelFindings::tell(const char* kind, const char* text, bool few_are_expected,
                         const std::function<bool(const OfFile&, std::size_t)>& applies, io::Log& log) const {
  // Even if they held nothing, so few spectra would move the mean of a class by under 5%.
  constexpr std::size_t kOneIn = 20;
  std::vector<std::size_t> of_file(files_.size());
  std::vector<std::array<std::size_t, 2>> of_group(assignment_.groups.size());
  for (std::size_t file = 0; file < files_.size(); ++file) {
    for (std::size_t spectrum = 0; spectrum < files_[file].tic.size(); ++spectrum) {
      if (const std::int32_t group = assignment_.group_of[file][spectrum]; group >= 0) {
        const bool does = applies(files_[file], spectrum);
        of_file[file] += does ? 1 : 0;
        ++of_group[group].at(does ? 1 : 0);
      }
    }
  }
  std::map<std::string_view, std::array<std::size_t, 2>> of_class;
  bool are_few = few_are_expected;
  for (std::size_t group = 0; group < of_group.size(); ++group) {
    const auto [others, some] = of_group[group];
    are_few = are_few && (some <= others || assignment_.unit_source == labels::UnitSource::Pixel);
    of_class[class_of(group)][0] += others + some;
    of_class[class_of(group)][1] += some;
  }
  for (const auto& [name, counts] : of_class)
    are_few = are_few && kOneIn * counts[1] < counts[0];
  const std::size_t count = std::reduce(of_file.begin(), of_file.end());
  if (are_few && count > 0)
    log.note(io::concat(text, " (Count: ", count, ", which is too few to matter.)"));
  for (std::size_t file = 0; file < files_.size() && !are_few; ++file)
    log.tally(kind, text, cohort_[file]->index().path, of_file[file]);
}

void PixelFindings::report(const FeatureModel& model, io::Log& log) const {
  for (std::size_t bit = 0; bit < kPixelDoubts.size(); ++bit)
    tell(
        kPixelDoubts[bit].kind, kPixelDoubts[bit].text, kPixelDoubts[bit].few_are_expected,
        [&](const OfFile& found, std::size_t spectrum) { return (found.doubts[spectrum] >> bit & 1) != 0; },
        log);
  tell(
      "empty_spectra", "Spectra with no signal in the mass range were left out.", true,
      [](const OfFile& found, std::size_t spectrum) { return found.left_out[spectrum] == &kEmpty; }, log);
  LeftOut left_out;
  std::vector<std::size_t> used(assignment_.groups.size());
  for (std::size_t file = 0; file < files_.size(); ++file) {
    const OfFile& found = files_[file];

    for (std::size_t spectrum = 0; spectrum < found.left_out.size(); ++spectrum) {
      const std::int32_t group = assignment_.group_of[file][spectrum];
      if (found.left_out[spectrum] != nullptr)
        left_out.add(class_of(group), found.left_out[spectrum], 1);
      else if (group != labels::Assignment::kNoGroup)
        ++used[group];
    }
  }
  for (std::size_t group = 0; group < used.size(); ++group)
    left_out.add(class_of(group), nullptr, used[group]);
  left_out.report(model, log);
}

}  // namespace multipfa::features
