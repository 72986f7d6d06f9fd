// Each section is a hill in the distance to the tissue's edge. Two that touch meet in a low pass.

#include <algorithm>
#include <map>

#include "multipfa/io/wording.h"
#include "multipfa/slide/cores.h"
#include "pieces.h"

namespace multipfa::slide {
namespace {

/// The pass is lower than this share of the lower hill: two discs then touch along a third of their rim or
/// less.
constexpr double kNeck = 0.7;
/// A lower hill than this share of the highest is a lobe or a fold.
constexpr double kOwnSection = 0.5;
/// In thirds of a pixel. Thinner tissue has no shape to judge.
constexpr int kLeastDepth = 9;

/// One piece in a frame of its own, with its small holes filled, since vessels and tears would look like
/// necks.
Mask solid_piece(const std::vector<spectra::Pixel>& pixels) {
  const Frame tight = Frame::around(pixels);
  Mask solid({tight.left - 1, tight.top - 1, tight.width + 2, tight.height + 2});
  Mask outside(solid.frame);
  for (const spectra::Pixel& pixel : pixels)
    solid[pixel] = 1;
  std::ranges::transform(solid.cells, outside.cells.begin(), std::logical_not());
  for (const Piece& hole : find_pieces(outside)) {
    // Four discs in a ring enclose 7% of their area.
    if (hole.front() > 0 && 20 * hole.size() < pixels.size())
      std::ranges::for_each(hole, [&](std::uint32_t cell) { solid.cells[cell] = 1; });
  }
  return solid;
}

/// Floods from the top, and notes where two hills meet.
std::vector<Point> necks_of(const Mask& solid) {
  const Frame& frame = solid.frame;
  const std::vector<std::uint16_t> depth = depths(solid).cells;
  std::vector<std::int64_t> order;
  for (std::int64_t cell = 0; cell < std::ssize(depth); ++cell) {
    if (depth[cell] > 0)
      order.push_back(cell);
  }
  std::ranges::stable_sort(order, std::greater(), [&](std::int64_t cell) { return depth[cell]; });
  const double least = std::max<double>(kLeastDepth, kOwnSection * depth[order.front()]);
  std::vector<std::int64_t> above(depth.size(), -1);
  const auto top_of = [&](std::int64_t cell) {
    while (above[cell] != cell)
      cell = above[cell] = above[above[cell]];
    return cell;
  };
  std::vector<Point> necks;
  for (const std::int64_t cell : order) {
    above[cell] = cell;
    for (const std::int64_t near : {cell - 1, cell + 1, cell - frame.width, cell + frame.width}) {
      if (above[near] < 0)
        continue;
      std::int64_t low = top_of(cell);
      std::int64_t high = top_of(near);
      if (depth[low] > depth[high])
        std::swap(low, high);
      if (low != high && depth[low] >= least && depth[cell] < kNeck * depth[low])
        necks.push_back(labels::point_of(frame.pixel(cell)));
      above[low] = high;
    }
  }
  return necks;
}

/// Cores of a grid have none.
std::vector<Point> find_necks(const Cores& cores) {
  std::map<std::int32_t, std::vector<spectra::Pixel>> pixels;
  for (std::size_t cell = 0; cell < cores.of_pixel.cells.size(); ++cell) {
    if (const std::int32_t core = cores.of_pixel.cells[cell] - 1; core >= 0 && !cores.list[core].in_grid)
      pixels[core].push_back(cores.of_pixel.frame.pixel(cell));
  }
  std::vector<Point> necks;
  for (const auto& [core, own] : pixels)
    std::ranges::copy(necks_of(solid_piece(own)), std::back_inserter(necks));
  return necks;
}

}  // namespace

void describe_pieces(const Mask& on_tissue, const Cores& cores, io::Log& log) {
  std::size_t specks = 0;
  for (std::size_t cell = 0; cell < on_tissue.cells.size(); ++cell)
    specks += on_tissue.cells[cell] != 0 && cores.of_pixel.cells[cell] == 0;
  if (specks > 0)
    log.note(io::concat("Dropped ", io::counted(specks, "pixel"),
                        " as specks, which lie apart from every core or section."));
  std::vector<std::string> places;
  for (const Point& neck : find_necks(cores))
    places.push_back(io::concat("x ", neck.x, " y ", neck.y));
  if (!places.empty())
    log.warn("touching_sections", io::concat("The tissue is narrow at ", io::listed(places),
                                             ", as where two sections touch. Both sides count as one region. "
                                             "If they are two sections, split them on the page."));
}

}  // namespace multipfa::slide
