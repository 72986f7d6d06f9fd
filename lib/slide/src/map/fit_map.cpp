#include <algorithm>
#include <set>

#include "map/report_fit.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/slide/array_map.h"

namespace multipfa::slide {
namespace {

using Places = std::vector<spectra::Pixel>;

/// As shares of the map's cores.
constexpr double kMostLost = 0.45;
constexpr double kManyLost = 0.3;
/// Higher limits accept more damaged arrays, and more maps of other slides.
constexpr double kMostStrays = 0.03;

/// Without the rows and columns that are empty, as a gap between blocks may be only on the slide or the map.
Places without_gaps(Places places) {
  for (const auto axis : {&spectra::Pixel::x, &spectra::Pixel::y}) {
    std::set<std::int32_t> used;
    for (const spectra::Pixel& place : places)
      used.insert(place.*axis);
    for (spectra::Pixel& place : places)
      place.*axis = static_cast<std::int32_t>(std::distance(used.begin(), used.find(place.*axis)));
  }
  return places;
}

void add_fits(const Places& drawn, const Places& found, const Cores& cores,
              const labels::Orientation& orientation, std::vector<MapFit>& fits) {
  Places turned;
  for (const spectra::Pixel& place : drawn) {
    const Point point = labels::transformed(labels::point_of(place), orientation.transform());
    turned.push_back({static_cast<std::int32_t>(point.x), static_cast<std::int32_t>(point.y)});
  }
  Raster<std::size_t> map(Frame::around(turned));
  for (std::size_t place = 0; place < turned.size(); ++place)
    map[turned[place]] = place + 1;
  const Frame slide = Frame::around(found);
  // One of the two lies within the other, give or take a row of strays; of a far larger one, only a corner is
  // tried.
  const auto shifts = [](std::int64_t spare) {
    return std::pair(std::clamp<std::int64_t>(spare, -20, 0) - 1, std::clamp<std::int64_t>(spare, 0, 20) + 1);
  };
  const auto [left, right] = shifts(map.frame.width - slide.width);
  const auto [top, bottom] = shifts(map.frame.height - slide.height);
  for (std::int64_t y = top; y <= bottom; ++y) {
    for (std::int64_t x = left; x <= right; ++x) {
      MapFit fit{orientation, std::vector<std::optional<std::size_t>>(cores.list.size()), 0, drawn.size()};
      for (std::size_t core = 0; core < found.size(); ++core) {
        const std::size_t place =
            map.at(map.frame.left + found[core].x + x, map.frame.top + found[core].y + y);
        if (place > 0)
          fit.place_of_core[core] = place - 1;
        fit.lost -= place > 0;
        fit.strays += place == 0 && !cores.list[core].is_scrap;
      }
      fits.push_back(std::move(fit));
    }
  }
}

std::vector<MapFit> every_fit(const ArrayMap& map, const Cores& cores) {
  Places drawn;
  for (const MapPlace& place : map.places)
    drawn.push_back({place.column, place.row});
  Places found;
  for (const Core& core : cores.list) {
    if (core.in_grid)
      found.push_back({core.column, core.row});
  }
  std::array<std::vector<MapFit>, 2> fits;
  for (const labels::Orientation& orientation : labels::Orientation::all()) {
    add_fits(drawn, found, cores, orientation, fits[0]);
    add_fits(without_gaps(drawn), without_gaps(found), cores, orientation, fits[1]);
  }
  for (std::vector<MapFit>& some : fits)
    std::ranges::stable_sort(some, {}, [](const MapFit& fit) { return std::pair(fit.strays, fit.lost); });
  return std::move(fits[fits[1].front().strays < fits[0].front().strays ? 1 : 0]);
}

const MapPlace* first_place(const MapFit& fit, const ArrayMap& map) {
  const auto first =
      std::ranges::find_if(fit.place_of_core, [](const auto& place) { return place.has_value(); });
  return first == fit.place_of_core.end() ? nullptr : &map.places[first->value_or(0)];
}

bool give_same_units(const MapFit& a, const MapFit& b, const ArrayMap& map) {
  return std::ranges::equal(a.place_of_core, b.place_of_core, [&](const auto& one, const auto& other) {
    return one && other ? map.places[*one].unit == map.places[*other].unit : one == other;
  });
}

[[noreturn]] void refuse_map(const ArrayMap& map, const Cores& cores, const std::string& cause) {
  throw io::Error(
      io::ErrorKind::Incompatible, map.path,
      io::concat("the map does not fit the slide. It has ", io::counted(map.places.size(), "core"), " in ",
                 map.rows, " rows and ", map.columns, " columns, and the slide has ",
                 std::ranges::count_if(cores.list, &Core::in_grid), " in ", cores.rows, " rows and ",
                 cores.columns, " columns. ", cause,
                 " Check that it is this slide's map. Without one, the page shows what was found."));
}

}  // namespace

void report_fit(const MapFits& fits, std::size_t way, const ArrayMap& map, const Cores& cores,
                const std::set<std::size_t>& settled, io::Log& log) {
  const MapFit& fit = fits.all[way];
  log.note(io::concat("The map fits ", fit.orientation.phrase(), " (`orientation` ", fit.orientation.name(),
                      "): ", map.places.size() - fit.lost, " of its ", io::counted(map.places.size(), "core"),
                      " are on the slide."));
  if (static_cast<double>(fit.lost) > kManyLost * static_cast<double>(map.places.size()))
    log.warn("many_cores_lost",
             io::concat(fit.lost, " of the map's ", map.places.size(),
                        " cores are not on the slide. Check on the page that it is the right map."));
  std::vector<std::string> strays;
  for (std::size_t core = 0; core < cores.list.size(); ++core) {
    const Point& centre = cores.list[core].centre;
    if (!fit.place_of_core[core] && !settled.contains(core))
      strays.push_back(io::concat("x ", std::round(centre.x), " y ", std::round(centre.y)));
  }
  if (!strays.empty())
    log.warn("cores_not_in_map", "The map has no core for the tissue at " + io::listed(strays) +
                                     ", which was left out. Check the map and its orientation on the page.");
  if (const MapFit& best = *std::ranges::min_element(fits.all, {}, &MapFit::strays); best.strays < fit.strays)
    log.warn("map_fits_better", "The map would fit the slide better " + best.orientation.phrase() +
                                    ". Check your choice on the page.");
}

MapFits fit_map(const ArrayMap& map, const Cores& cores, const MapOptions& options, io::Log& log) {
  if (cores.rows == 0)
    refuse_map(map, cores, "Its " + io::counted(cores.list.size(), "piece") + " of tissue form no grid.");
  const std::vector<MapFit> fits = every_fit(map, cores);
  std::vector<MapFit> allowed;
  std::ranges::copy_if(fits, std::back_inserter(allowed), [&](const MapFit& fit) {
    const MapPlace* first = first_place(fit, map);
    return first != nullptr && options.orientation.value_or(fit.orientation) == fit.orientation &&
           (options.first_core.empty() || io::folded(first->name) == io::folded(options.first_core));
  });
  if (allowed.empty())
    refuse_map(map, cores, "No fit starts with the place that `first_core` names.");
  const MapFit& best = allowed.front();
  const auto size = static_cast<double>(map.places.size());
  // Who names the orientation knows the slide, so more may be amiss.
  if (static_cast<double>(best.strays) > std::max(1.0, (options.orientation ? 3 : 1) * kMostStrays * size) ||
      static_cast<double>(best.lost) > kMostLost * size * (options.orientation ? 2 : 1))
    refuse_map(map, cores,
               io::concat("At best, ", best.orientation.phrase(), ", ", io::counted(best.strays, "core"),
                          " would lie where the map has none, and ", best.lost, " would be lost."));
  MapFits result;
  for (const MapFit& fit : allowed) {
    // With one core amiss another may be, so the best must then lead by two.
    const bool is_as_good = fit.strays <= best.strays + (best.strays > 0 && !options.orientation ? 1 : 0);
    if (is_as_good && std::ranges::none_of(
                          result.all, [&](const MapFit& other) { return give_same_units(fit, other, map); }))
      result.all.push_back(fit);
  }
  result.equal = result.all.size();
  for (const MapFit& fit : fits) {
    if (std::ranges::count(result.all, fit.orientation, &MapFit::orientation) == 0 ||
        (&fit == &fits.front() && fit.strays < best.strays))
      result.all.push_back(fit);
  }
  if (result.equal == 1)
    report_fit(result, 0, map, cores, {}, log);
  return result;
}

std::string describe_choices(const MapFits& fits, const ArrayMap& map) {
  constexpr std::size_t kMostShown = 16;
  const std::span<const MapFit> equal(fits.all.data(), fits.equal);
  std::string text = io::concat("the map fits the slide in ", fits.equal,
                                " ways, since its empty places do not tell them apart. Choose one:");
  for (const MapFit& fit : equal.first(std::min(equal.size(), kMostShown))) {
    const MapPlace& first = *first_place(fit, map);
    const bool needs_first = std::ranges::count(equal, fit.orientation, &MapFit::orientation) > 1;
    text += io::concat("\n  `orientation` ", fit.orientation.name(),
                       needs_first ? " `first_core` " + first.name : "", ": ", fit.orientation.phrase(),
                       "; the first core of the top row is ", io::excerpt(first.unit));
  }
  return text;
}

}  // namespace multipfa::slide
