#include <algorithm>
#include <cmath>
#include <numeric>

#include "match/matching.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

namespace multipfa::labels {
namespace {

/// How far from the centre of its pixel a spot may lie, in pixels.
constexpr double kSpotTolerance = 0.25;
/// Beyond any 32-bit coordinate.
constexpr double kFarthestPixel = 4e9;
/// Look-ups after which the search for a placement gives up.
constexpr std::size_t kMostLookUps = 30'000'000;

std::optional<std::size_t> spectrum_under(const Spot& spot, const Transform& affine,
                                          const SpectrumFinder& finder) {
  const Point at = transformed(spot.position, affine);
  const auto is_on_grid = [](double value) {
    return std::abs(value) < kFarthestPixel && std::abs(value - std::round(value)) <= kSpotTolerance;
  };
  if (!is_on_grid(at.x) || !is_on_grid(at.y))
    return std::nullopt;
  return finder.at(std::llround(at.x), std::llround(at.y));
}

/// The scale and shift under which each spot lies on the spectrum that has its index.
std::optional<Transform> placement_by_index(const std::vector<Spot>& spots, const spectra::FileIndex& file,
                                            const SpectrumFinder& finder) {
  if (std::any_of(spots.begin(), spots.end(), [&](const Spot& spot) {
        return static_cast<std::size_t>(spot.index) >= file.pixels.size();
      }))
    return std::nullopt;
  const auto fit = [&](double Point::*axis) {
    const auto [low, high] = std::minmax_element(
        spots.begin(), spots.end(),
        [&](const Spot& a, const Spot& b) { return a.position.*axis < b.position.*axis; });
    const double start = point_of(file.pixels[low->index]).*axis;
    const double span = high->position.*axis - low->position.*axis;
    const double scale = span > 0 ? (point_of(file.pixels[high->index]).*axis - start) / span : 0;
    return std::pair(scale, start - scale * low->position.*axis);
  };
  const auto [x_scale, x_shift] = fit(&Point::x);
  const auto [y_scale, y_shift] = fit(&Point::y);
  const Transform affine = {x_scale, 0, x_shift, 0, y_scale, y_shift};
  const bool fits = std::all_of(spots.begin(), spots.end(), [&](const Spot& spot) {
    return spectrum_under(spot, affine, finder) == static_cast<std::size_t>(spot.index);
  });
  return fits ? std::optional(affine) : std::nullopt;
}

/// Pixels for each unit of length along one axis, from the gaps between the spots; 0 if they form one line.
double grid_scale(const std::vector<Spot>& spots, double Point::*axis) {
  std::vector<double> values(spots.size());
  std::transform(spots.begin(), spots.end(), values.begin(),
                 [&](const Spot& spot) { return spot.position.*axis; });
  std::sort(values.begin(), values.end());
  const double span = values.back() - values.front();
  // Smaller gaps are rounding within one column of pixels.
  const double noise = span * 1e-4;
  double pitch = span;
  for (std::size_t at = 1; at < values.size(); ++at) {
    if (const double gap = values[at] - values[at - 1]; gap > noise)
      pitch = std::min(pitch, gap);
  }
  double steps = 0;
  for (std::size_t at = 1; span > 0 && at < values.size(); ++at)
    steps += std::round((values[at] - values[at - 1]) / pitch);
  return span > 0 ? steps / span : 0;
}

/// Up to two shifts and flips under which every spot lies on a pixel. Two also stand for "not settled".
std::vector<Transform> placements_by_shape(const std::vector<Spot>& spots, const SpectrumFinder& finder) {
  const Point scale{grid_scale(spots, &Point::x), grid_scale(spots, &Point::y)};
  // In large strides, so that a wrong placement fails after a few spots.
  std::size_t stride = spots.size() * 5 / 13 + 1;
  while (std::gcd(stride, spots.size()) != 1)
    ++stride;
  std::vector<Transform> found;
  std::size_t look_ups = 0;
  for (const Point flip : {Point{1, 1}, Point{1, -1}, Point{-1, 1}, Point{-1, -1}}) {
    if ((flip.x < 0 && scale.x == 0) || (flip.y < 0 && scale.y == 0))
      continue;
    Transform affine = {flip.x * scale.x, 0, 0, 0, flip.y * scale.y, 0};
    const Point first = transformed(spots.front().position, affine);
    for (const auto& anchor : finder.pixels()) {
      affine[2] = anchor.pixel.x - first.x;
      affine[5] = anchor.pixel.y - first.y;
      std::size_t placed = 0;
      while (placed < spots.size() && spectrum_under(spots[placed * stride % spots.size()], affine, finder))
        ++placed;
      if (placed == spots.size())
        found.push_back(affine);
      look_ups += placed + 1;
      if (found.size() == 2 || look_ups > kMostLookUps)
        return {affine, affine};
    }
  }
  return found;
}

[[noreturn]] void refuse_spots(const std::vector<Spot>& spots, const Sheet& sheet,
                               const spectra::FileIndex& file, const SpectrumFinder& finder,
                               std::string_view cause) {
  Box box;
  for (const Spot& spot : spots)
    box.add(spot.position);
  throw io::Error(io::ErrorKind::Incompatible, sheet.path,
                  io::concat(cause, ' ', file.name, ". The spots span ", box.text(), ", and the spectra ",
                             finder.box().empty() ? "have no pixels" : finder.box().text(),
                             ". Check that they belong together. Then give `transform`, from these positions "
                             "to pixels, or export each region as its own imzML."));
}

Transform find_placement(const std::vector<Spot>& spots, const Sheet& sheet, const spectra::FileIndex& file,
                         const SpectrumFinder& finder, io::Log& log) {
  const std::vector<Transform> by_shape = placements_by_shape(spots, finder);
  if (by_shape.size() == 1) {
    log.note("The SCiLS spots fit the pixels of " + file.name + " in exactly one way.");
    return by_shape.front();
  }
  if (const auto by_index = placement_by_index(spots, file, finder)) {
    log.tally(
        "spots_placed_by_index",
        "The SCiLS regions could lie on the slide in more than one way, so they were placed by their spot "
        "index, which agrees with the order of the spectra. Check the map of the classes in the report.",
        file.path);
    return *by_index;
  }
  refuse_spots(spots, sheet, file, finder,
               by_shape.empty() ? "no scale, shift or flip puts the SCiLS spots on the pixels of"
                                : "the SCiLS spots fit in more than one way on the pixels of");
}

}  // namespace

void match_spots(const std::vector<SpotSheet>& sheets, std::size_t file, const LabelOptions& options,
                 SpectrumLabels& labelled, io::Log& log) {
  const Sheet& first = *sheets.front().sheet;
  labelled.require_flat(file, first);
  const SpectrumFinder& finder = labelled.finders[file];
  std::vector<Spot> spots;
  for (const SpotSheet& region : sheets)
    spots.insert(spots.end(), region.sheet->spots.begin(), region.sheet->spots.end());
  std::sort(spots.begin(), spots.end(), [](const Spot& a, const Spot& b) { return a.index < b.index; });
  const Transform affine = options.transform
                               ? *options.transform
                               : find_placement(spots, first, *labelled.files[file], finder, log);
  std::vector<std::int32_t> index_at(labelled.files[file]->size, kNone);
  for (const auto& [sheet, region] : sheets) {
    std::map<std::int32_t, std::int32_t> with_region;
    for (const Spot& spot : sheet->spots) {
      const auto spectrum = spectrum_under(spot, affine, finder);
      if (!spectrum || (index_at[*spectrum] != kNone && index_at[*spectrum] != spot.index))
        refuse_spots(spots, *sheet, *labelled.files[file], finder,
                     io::concat("line ", spot.line, ": the spot has no pixel of its own in"));
      index_at[*spectrum] = spot.index;
      const auto [entry, is_new] = with_region.try_emplace(spot.label, spot.label);
      if (is_new && labelled.label(spot.label).region.empty()) {
        Label label = labelled.label(spot.label);
        label.region = region;
        entry->second = labelled.add_label(std::move(label));
      }
      labelled.assign(file, *spectrum, entry->second, *sheet, spot.line);
    }
  }
}

}  // namespace multipfa::labels
