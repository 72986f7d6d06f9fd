#include "multipfa/labels/placement.h"

#include <tuple>

#include "multipfa/io/wording.h"

namespace multipfa::labels {
namespace {

using Offset = std::array<std::int64_t, 2>;

std::size_t number_of(const Orientation& orientation) {
  return 4 * orientation.swap + 2 * orientation.mirror_y + orientation.mirror_x;
}

/// Spread by the golden ratio, which no period of the points can follow.
std::vector<Offset> scattered_sample(const std::vector<Offset>& points, std::size_t most) {
  if (points.size() <= most)
    return points;
  std::vector<Offset> sample(most);
  for (std::size_t i = 0; i < most; ++i)
    sample[i] = points[static_cast<std::size_t>(std::fmod(static_cast<double>(i) * 0.6180339887, 1) *
                                                static_cast<double>(points.size()))];
  return sample;
}

struct Trial {
  std::size_t hits = 0;
  Offset shift = {};
};

class ShiftSearch {
 public:
  ShiftSearch(std::vector<Offset> points, const Mask& target) : points_(std::move(points)), target_(target) {}

  /// From a coarse grid of shifts with few points to single pixels with all.
  Trial best() const {
    // A finer grid and more starts miss the best shift less often, and take longer.
    constexpr std::int64_t kCoarseSteps = 96;
    constexpr std::size_t kStarts = 12;
    const Frame& frame = target_.frame;
    const std::int64_t step = std::max(frame.width, frame.height) / kCoarseSteps + 1;
    Offset centre = {};
    for (const Offset& point : points_)
      centre = {centre[0] + point[0], centre[1] + point[1]};
    centre = {centre[0] / std::ssize(points_), centre[1] / std::ssize(points_)};
    const std::vector<Offset> few = scattered_sample(points_, 200);
    std::vector<Trial> trials;
    for (std::int64_t y = frame.top; y < frame.top + frame.height; y += step) {
      for (std::int64_t x = frame.left; x < frame.left + frame.width; x += step)
        trials.push_back(tried(few, {x - centre[0], y - centre[1]}));
    }
    std::ranges::sort(trials, better);
    trials.resize(std::min(trials.size(), kStarts));
    trials.push_back({});
    const std::vector<Offset> many = scattered_sample(points_, 4000);
    for (Trial& trial : trials)
      trial = climbed(many, trial.shift, step);
    return climbed(points_, std::ranges::min(trials, better).shift, 1);
  }

 private:
  static bool better(const Trial& a, const Trial& b) {
    const auto length = [](const Trial& trial) {
      return std::abs(trial.shift[0]) + std::abs(trial.shift[1]);
    };
    return std::tuple(b.hits, length(a), a.shift) < std::tuple(a.hits, length(b), b.shift);
  }

  Trial tried(const std::vector<Offset>& points, Offset shift) const {
    Trial trial{0, shift};
    for (const Offset& point : points)
      trial.hits += target_.at(point[0] + shift[0], point[1] + shift[1]) != 0;
    return trial;
  }

  Trial climbed(const std::vector<Offset>& points, Offset start, std::int64_t step) const {
    Trial best = tried(points, start);
    while (step > 0) {
      const Trial from = best;
      for (const std::int64_t y : {-step, std::int64_t{0}, step}) {
        for (const std::int64_t x : {-step, std::int64_t{0}, step})
          best = std::min(best, tried(points, {from.shift[0] + x, from.shift[1] + y}), better);
      }
      step = best.hits > from.hits ? step : step / 2;
    }
    return best;
  }

  std::vector<Offset> points_;
  const Mask& target_;
};

}  // namespace

std::array<Orientation, 8> Orientation::all() {
  std::array<Orientation, 8> orientations;
  for (std::size_t number = 0; number < orientations.size(); ++number)
    orientations[number] = {(number & 4) != 0, (number & 1) != 0, (number & 2) != 0};
  return orientations;
}

std::string Orientation::name() const {
  constexpr std::array kNames = {"as_is", "mirror_x",  "mirror_y",   "rotate_180",
                                 "swap",  "rotate_90", "rotate_270", "swap_rotate_180"};
  return kNames.at(number_of(*this));
}

std::string Orientation::phrase() const {
  constexpr std::array kPhrases = {"as it is",
                                   "mirrored left to right",
                                   "mirrored top to bottom",
                                   "turned by 180 degrees",
                                   "with x and y swapped",
                                   "turned clockwise by 90 degrees",
                                   "turned anticlockwise by 90 degrees",
                                   "with x and y swapped, and turned by 180 degrees"};
  return kPhrases.at(number_of(*this));
}

Transform Orientation::transform() const {
  const double x = mirror_x ? -1 : 1;
  const double y = mirror_y ? -1 : 1;
  return swap ? Transform{0, x, 0, y, 0, 0} : Transform{x, 0, 0, 0, y, 0};
}

std::string Placement::advice() const {
  const Transform& by = transform;
  return io::concat(orientation == Orientation() ? "shifted" : orientation.phrase(), " (`transform` ", by[0],
                    ' ', by[1], ' ', by[2], ' ', by[3], ' ', by[4], ' ', by[5], ')');
}

std::vector<Placement> best_placements(std::span<const spectra::Pixel> points, const Mask& target) {
  std::vector<Placement> placements;
  for (const Orientation& orientation : Orientation::all()) {
    Transform transform = orientation.transform();
    std::vector<Offset> turned(points.size());
    std::ranges::transform(points, turned.begin(), [&](const spectra::Pixel& pixel) {
      const Point point = transformed(point_of(pixel), transform);
      return Offset{std::llround(point.x), std::llround(point.y)};
    });
    const Trial best = ShiftSearch(std::move(turned), target).best();
    transform[2] = static_cast<double>(best.shift[0]);
    transform[5] = static_cast<double>(best.shift[1]);
    placements.push_back(
        {orientation, transform, static_cast<double>(best.hits) / static_cast<double>(points.size())});
  }
  std::ranges::stable_sort(placements, std::greater(), &Placement::share);
  return placements;
}

}  // namespace multipfa::labels
