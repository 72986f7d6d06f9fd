#include "catalogue/selection.h"

#include <algorithm>

#include "multipfa/io/wording.h"

namespace multipfa::spectra {
namespace {

template <typename Test>
std::size_t count_spots(const std::vector<Catalogue>& catalogues, const Test& test) {
  std::size_t count = 0;
  for (const Catalogue& catalogue : catalogues)
    count += std::ranges::count_if(catalogue.spots, test);
  return count;
}

template <typename Test>
void leave_out_spots(std::vector<Catalogue>& catalogues, Problem reason, const Test& test) {
  for (Catalogue& catalogue : catalogues) {
    std::vector<bool> marked;
    for (const SpotKind& spot : catalogue.spots)
      marked.push_back(test(spot));
    if (std::ranges::count(marked, true) > 0)
      catalogue.leave_out(marked, reason);
  }
}

[[noreturn]] void refuse_unusable(const std::vector<Catalogue>& catalogues) {
  using enum io::ErrorKind;
  for (const Catalogue& catalogue : catalogues) {
    if (catalogue.problems.count(Problem::OtherDetector) > 0)
      throw io::Error(Incompatible, catalogue.index.path,
                      "its spectra are from the other detector, and no file has any from the chosen one. Set "
                      "`detector` to auto.");
    if (catalogue.problems.count(Problem::OtherPolarity) > 0)
      throw io::Error(Incompatible, catalogue.index.path,
                      "its spectra are of the other polarity, and no file has any of the chosen one. Set "
                      "`polarity` to auto.");
  }
  const Catalogue& first = catalogues.front();
  if (!first.records.empty())
    throw io::Error(Empty, first.index.path, "all of its spectra are empty. Export the data again.");
  if (first.index.skipped > 0)
    throw io::Error(Incompatible, first.index.path,
                    "none of its spectra can be used: each is not MS1, or is for calibration. Export the MS1 "
                    "spectra of the samples.");
  throw io::Error(Empty, first.index.path, "the file holds no spectra. Export the data again.");
}

}  // namespace

void select_spots(std::vector<Catalogue>& catalogues, DetectorChoice choice, io::Log& log) {
  // Where there is nothing else, the standards are what the user studies.
  if (std::ranges::any_of(catalogues, [](const Catalogue& catalogue) {
        return std::ranges::count(catalogue.spots, true, &SpotKind::is_standard) <
               std::ssize(catalogue.records);
      }))
    leave_out_spots(catalogues, Problem::Calibration, [](SpotKind spot) { return spot.is_standard; });

  const std::size_t linear =
      count_spots(catalogues, [](SpotKind spot) { return spot.detector == Detector::Linear; });
  const std::size_t reflector =
      count_spots(catalogues, [](SpotKind spot) { return spot.detector == Detector::Reflector; });
  if (choice == DetectorChoice::Pool) {
    if (linear > 0 && reflector > 0)
      log.warn("pooled_detectors",
               "Linear and reflector spectra were pooled, though their peaks differ in width and height.");
    return;
  }
  const bool keeps_linear =
      choice == DetectorChoice::Auto ? linear > reflector : choice == DetectorChoice::Linear;
  const Detector other = keeps_linear ? Detector::Reflector : Detector::Linear;
  if (linear > 0 && reflector > 0)
    log.note(io::concat("Of ", linear, " linear and ", reflector, " reflector spectra, the ",
                        keeps_linear ? "linear" : "reflector", " ones are used."));
  leave_out_spots(catalogues, Problem::OtherDetector, [&](SpotKind spot) { return spot.detector == other; });
}

void require_usable(const std::vector<Catalogue>& catalogues, const ReadOptions& options) {
  const bool usable = std::ranges::any_of(catalogues, &Catalogue::has_points);
  for (const Catalogue& catalogue : catalogues) {
    if (catalogue.damage.empty() || (usable && options.skip_damaged))
      continue;
    // The option is of no help where it would leave nothing.
    throw io::Error(catalogue.damage.front().kind(), catalogue.index.path,
                    io::concat(catalogue.damage.front().what(),
                               usable ? " Or leave out what is damaged with `skip_damaged`." : ""));
  }
  if (!usable)
    refuse_unusable(catalogues);
}

void check_polarities(const std::vector<Catalogue>& catalogues, PolarityChoice choice, io::Log& log) {
  const auto positive = std::ranges::find_if(
      catalogues, [](const Catalogue& file) { return file.has_positive && file.has_points(); });
  const auto negative = std::ranges::find_if(
      catalogues, [](const Catalogue& file) { return file.has_negative && file.has_points(); });
  if (positive == catalogues.end() || negative == catalogues.end())
    return;
  if (choice == PolarityChoice::Pool) {
    log.warn("pooled_polarities",
             "Positive and negative spectra were pooled, though one m/z means different ions in each.");
    return;
  }
  throw io::Error(io::ErrorKind::Incompatible, negative->index.path,
                  io::concat("it holds negative spectra, and ",
                             positive == negative ? "also" : positive->index.path.string() + " holds",
                             " positive ones. Choose with `polarity` positive, negative or pool."));
}

}  // namespace multipfa::spectra
