#include "multipfa/features/views.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>
#include <tuple>

#include "multipfa/io/parallel.h"
#include "sampling.h"

namespace multipfa::features {
namespace {

/// Their mean has an eighth of the noise of one, which is smooth enough for a figure.
constexpr std::size_t kSpectraPerClass = 64;

struct Drawn {
  /// How many of its unit's spectra come before it, so that all units are drawn from in turn.
  std::size_t turn = 0;
  std::uint64_t key = 0;
  PixelPlace place;
};

/// Draws from the used spectra that the pixels still have.
class Drawing {
 public:
  /// `most` bounds every draw.
  Drawing(const PixelSource& pixels, const labels::Assignment& assignment,
          const std::vector<FileQuality>& files, std::size_t most)
      : cohort_(pixels.cohort()), assignment_(assignment), of_group_(assignment.groups.size()) {
    for (std::size_t file = 0; file < cohort_.size(); ++file) {
      const std::vector<float>& tic = files[file].tic;
      for (std::size_t spectrum = 0; spectrum < tic.size(); ++spectrum) {
        const std::int32_t group = assignment.group_of[file][spectrum];
        if (group == labels::Assignment::kNoGroup || std::isnan(tic[spectrum]) ||
            !pixels.has_spectrum(file, spectrum))
          continue;
        of_group_[group].push_back({0, sample_key(cohort_[file]->index(), spectrum), {file, spectrum}});
        if (of_group_[group].size() == 4 * most)
          keep_first(of_group_[group], most);
      }
    }
    for (std::vector<Drawn>& drawn : of_group_) {
      keep_first(drawn, most);
      for (std::size_t turn = 0; turn < drawn.size(); ++turn)
        drawn[turn].turn = turn;
    }
  }

  /// Up to `most` spectra of each class, or of all classes together under an empty name, in rising order.
  std::map<std::string, std::vector<PixelPlace>> draw(std::size_t most, bool by_class) const {
    std::map<std::string, std::vector<Drawn>> of_class;
    for (std::size_t group = 0; group < of_group_.size(); ++group) {
      for (const Drawn& drawn : of_group_[group])
        of_class[by_class ? assignment_.groups[group].class_name : ""].push_back(drawn);
    }
    std::map<std::string, std::vector<PixelPlace>> places;
    for (auto& [name, drawn] : of_class) {
      keep_first(drawn, most);
      std::ranges::transform(drawn, std::back_inserter(places[name]), &Drawn::place);
      std::ranges::sort(places[name]);
    }
    return places;
  }

 private:
  void keep_first(std::vector<Drawn>& drawn, std::size_t most) const {
    std::ranges::stable_sort(drawn, [&](const Drawn& a, const Drawn& b) {
      return std::tie(a.turn, a.key, cohort_[a.place.file]->index().name) <
             std::tie(b.turn, b.key, cohort_[b.place.file]->index().name);
    });
    drawn.resize(std::min(drawn.size(), most));
  }

  const spectra::Cohort& cohort_;
  const labels::Assignment& assignment_;
  std::vector<std::vector<Drawn>> of_group_;
};

float to_float(double value) {
  constexpr double kLargest = std::numeric_limits<float>::max();
  return static_cast<float>(std::clamp(value, -kLargest, kLargest));
}

/// Calls `use(place, values)` for those of the spectra that are not left out.
template <typename Use>
void read_each(const PixelSource& pixels, View view, std::span<const PixelPlace> places, const Use& use) {
  Eigen::VectorXd values(pixels.axis(view).size());
  std::unique_ptr<PixelReader> reader;
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (i == 0 || places[i].file != places[i - 1].file)
      reader = pixels.reader(view, places[i].file);
    if (reader->read(places[i].spectrum, {values.data(), static_cast<std::size_t>(values.size())}).left_out ==
        nullptr)
      use(places[i], values);
  }
}

/// Adds up each `points` neighbours, and multiplies the sum by `factor(count)`.
template <typename Value, typename Factor>
std::vector<Value> coarser(std::span<const double> values, std::size_t points, const Factor& factor) {
  std::vector<Value> sums;
  for (std::size_t first = 0; first < values.size(); first += points) {
    const auto some = values.subspan(first, std::min(points, values.size() - first));
    sums.push_back(factor(Eigen::VectorXd::Map(some.data(), std::ssize(some)).sum(), some.size()));
  }
  return sums;
}

}  // namespace

std::unique_ptr<PixelSource> pixels_of(const SpectraSource& source, std::size_t spectrum_points) {
  std::vector<Calibration> calibrations(source.files.size());
  std::ranges::transform(source.files, calibrations.begin(), &FileQuality::calibration);
  return applied_spectra({source.plan, apply_options(source.options)}, source.cohort, std::move(calibrations),
                         spectrum_points);
}

std::vector<PixelPlace> spectra_for_views(const PixelSource& pixels, const labels::Assignment& assignment,
                                          const std::vector<FileQuality>& files) {
  // One for each unit, up to a cohort somewhat larger than the paper's 445, and two classes' worth at least.
  const std::size_t for_any = std::clamp<std::size_t>(assignment.groups.size(), 2 * kSpectraPerClass, 512);
  const Drawing drawing(pixels, assignment, files, for_any);
  std::set<PixelPlace> places;
  for (const auto& [name, drawn] : drawing.draw(kSpectraPerClass, true))
    places.insert(drawn.begin(), drawn.end());
  for (const auto& [name, drawn] : drawing.draw(for_any, false))
    places.insert(drawn.begin(), drawn.end());
  return {places.begin(), places.end()};
}

ClassSpectra mean_spectra_of_classes(const PixelSource& pixels, const SpectraSource& source,
                                     std::size_t most_points) {
  const std::vector<double>& axis = pixels.axis(View::Spectrum);
  const std::size_t points = std::max<std::size_t>(
      std::lround(std::ceil(static_cast<double>(axis.size()) / static_cast<double>(most_points + 1))), 1);
  const auto drawn =
      Drawing(pixels, source.assignment, source.files, kSpectraPerClass).draw(kSpectraPerClass, true);
  ClassSpectra result;
  result.mz = coarser<double>(axis, points,
                              [](double sum, std::size_t count) { return sum / static_cast<double>(count); });
  for (const auto& [name, places] : drawn)
    result.classes.push_back(name);
  result.intensity.resize(drawn.size());
  // Each class in two halves, so that two threads share an odd number of classes evenly.
  std::vector<Eigen::VectorXd> halves(2 * drawn.size());
  io::for_each_index(halves.size(), [&](std::size_t half) {
    const std::span places(drawn.at(result.classes[half / 2]));
    halves[half].setZero(std::ssize(axis));
    read_each(pixels, View::Spectrum,
              half % 2 == 0 ? places.first(places.size() / 2) : places.subspan(places.size() / 2),
              [&](const PixelPlace&, const Eigen::VectorXd& values) { halves[half] += values; });
  });
  for (std::size_t i = 0; i < drawn.size(); ++i) {
    const Eigen::VectorXd mean = (halves[2 * i] + halves[2 * i + 1]) / drawn.at(result.classes[i]).size();
    result.intensity[i] = coarser<float>({mean.data(), axis.size()}, points,
                                         [](double sum, std::size_t) { return to_float(sum); });
  }
  return result;
}

std::vector<PeakError> mass_errors_of_classes(const PixelSource& pixels, const SpectraSource& source) {
  // More dots would cover each other in the figure.
  constexpr std::size_t kSpectraForErrors = 24;
  constexpr std::size_t kMostErrors = 2000;
  const std::vector<double>& axis = pixels.axis(View::MassErrors);
  const Eigen::Index landmarks = std::ssize(axis) / 2;
  std::vector<PeakError> errors;
  if (landmarks == 0)
    return errors;
  for (const auto& [name, places] :
       Drawing(pixels, source.assignment, source.files, kSpectraForErrors).draw(kSpectraForErrors, true)) {
    read_each(pixels, View::MassErrors, places, [&](const PixelPlace& place, const Eigen::VectorXd& values) {
      for (Eigen::Index i = 0; i < landmarks; ++i) {
        if (!std::isnan(values[i]))
          errors.push_back({to_float(axis[i]), to_float(values[i]), to_float(values[landmarks + i]),
                            source.assignment.group_of[place.file][place.spectrum]});
      }
    });
  }
  std::vector<PeakError> kept(std::min(errors.size(), kMostErrors));
  for (std::size_t i = 0; i < kept.size(); ++i)
    kept[i] = errors[i * errors.size() / kept.size()];
  return kept;
}

ClassSpectra class_mean_spectra(const SpectraSource& source, std::size_t most_points) {
  return mean_spectra_of_classes(*pixels_of(source, most_points), source, most_points);
}

std::vector<PeakError> peak_errors(const SpectraSource& source) {
  return mass_errors_of_classes(*pixels_of(source), source);
}

std::vector<std::vector<float>> spectrum_values(const SpectraSource& source, std::size_t file,
                                                const std::vector<std::size_t>& spectrum_indices,
                                                const std::vector<std::size_t>& feature_indices) {
  const std::unique_ptr<PixelSource> pixels = pixels_of(source);
  const std::unique_ptr<PixelReader> reader = pixels->reader(View::Features, file);
  std::vector<double> values(source.plan.windows.size());
  std::vector result(feature_indices.size(),
                     std::vector(spectrum_indices.size(), std::numeric_limits<float>::quiet_NaN()));
  for (std::size_t i = 0; i < spectrum_indices.size(); ++i) {
    if (reader->read(spectrum_indices[i], values).left_out != nullptr)
      continue;
    for (std::size_t feature = 0; feature < feature_indices.size(); ++feature)
      result[feature][i] = to_float(values.at(feature_indices[feature]));
  }
  return result;
}

}  // namespace multipfa::features
