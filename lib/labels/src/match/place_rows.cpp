#include <algorithm>
#include <cmath>

#include "match/matching.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/placement.h"

namespace multipfa::labels {
namespace {

using Pixels = std::vector<spectra::Pixel>;

/// The pixels that the rows of one kind name in one file.
struct NamedPixels {
  Pixels pixels;
  const Sheet* sheet = nullptr;
};

Mask mask_of(const Pixels& pixels) {
  Mask mask(Frame::around(pixels));
  for (const spectra::Pixel& pixel : pixels)
    mask[pixel] = 1;
  return mask;
}

double share_on(const Pixels& pixels, const Mask& mask) {
  const auto hits =
      std::ranges::count_if(pixels, [&](const spectra::Pixel& pixel) { return mask.at(pixel) != 0; });
  return static_cast<double>(hits) / static_cast<double>(pixels.size());
}

/// Up to two shifts under which every one of the few lies on one of the many.
std::vector<Transform> exact_shifts(const Pixels& few, const Mask& many) {
  const Frame inner = Frame::around(few);
  const Frame& outer = many.frame;
  std::vector<Transform> shifts;
  std::size_t last_miss = 0;
  for (std::int64_t y = outer.top - inner.top; y + inner.top + inner.height <= outer.top + outer.height;
       ++y) {
    for (std::int64_t x = outer.left - inner.left; x + inner.left + inner.width <= outer.left + outer.width;
         ++x) {
      // The pixel that spoilt the last shift most likely spoils this one too.
      std::size_t tried = 0;
      for (; tried < few.size() && many.at(few[last_miss].x + x, few[last_miss].y + y) != 0; ++tried)
        last_miss = (last_miss + 1) % few.size();
      if (tried == few.size())
        shifts.push_back({1, 0, static_cast<double>(x), 0, 1, static_cast<double>(y)});
      if (shifts.size() == 2)
        return shifts;
    }
  }
  return shifts;
}

/// Either all spots are pixels, or the file is one region of the raster and all its pixels are spots.
std::optional<Transform> raster_shift(const NamedPixels& spots, const spectra::FileIndex& file,
                                      const Mask& measured, io::Log& log) {
  const Mask named = mask_of(spots.pixels);
  if (share_on(file.pixels, named) == 1)
    return std::nullopt;
  std::vector<Transform> shifts = exact_shifts(spots.pixels, measured);
  if (shifts.empty()) {
    for (const Transform& back : exact_shifts(file.pixels, named))
      shifts.push_back({1, 0, 0 - back[2], 0, 1, 0 - back[5]});
  }
  if (shifts.size() > 1)
    throw io::Error(
        io::ErrorKind::Incompatible, spots.sheet->path,
        io::concat("the spot names count from another origin than the pixels of ", file.name,
                   ", and fit them in more than one way, such as ", Placement{{}, shifts[0]}.advice(),
                   ". Add the spot list of the whole measurement, or give the right shift."));
  if (shifts.empty())
    return std::nullopt;
  log.note(io::concat("The Bruker spots fit the pixels of ", file.name,
                      " in exactly one way: ", Placement{{}, shifts[0]}.advice(), '.'));
  return shifts[0];
}

/// Returns whether there is one.
bool name_better_placement(const NamedPixels& named, const spectra::FileIndex& file, const Mask& measured,
                           io::Log& log) {
  // A hand-made table may have a few stray rows. A lower share would let wrong placements pass.
  constexpr double kFits = 0.98;
  const double now = share_on(named.pixels, measured);
  const std::vector<Placement> best = best_placements(named.pixels, measured);
  // A few stray rows are no sign of a shift, unless only one placement mends them all.
  const bool is_only_one = best[1].share < best[0].share;
  if (best[0].share < kFits || 1 - best[0].share > (1 - now) / 4 || (now > kFits && !is_only_one))
    return false;
  log.warn("misplaced_labels",
           io::concat("Only ", io::percent(now), " of the labels of ", named.sheet->path.filename().string(),
                      " meet a pixel of ", file.name, ", but ", io::percent(best[0].share), " do when ",
                      best[0].advice(), is_only_one ? "" : ", or else " + best[1].advice(),
                      ". So the pixels now have the wrong classes. Correct the labels, or give that option, "
                      "which moves the labels of every file."));
  return true;
}

std::vector<std::array<NamedPixels, 2>> pixels_by_file(const LabelSet& set,
                                                       const std::vector<std::int32_t>& file_of_sheet,
                                                       const Files& files) {
  std::vector<std::array<NamedPixels, 2>> named(files.size());
  io::Log unheard;
  for (std::size_t at = 0; at < set.sheets.size(); ++at) {
    const Sheet& sheet = set.sheets[at];
    const std::vector<FileMatch> matches = match_file_names(sheet, files, unheard);
    for (const Row& row : sheet.rows) {
      const std::int32_t file = row.file == kNone ? file_of_sheet[at] : matches[row.file].file;
      if (row.has_pixel && file != kNone) {
        named[file][sheet.on_raster].pixels.push_back(row.pixel);
        named[file][sheet.on_raster].sheet = &sheet;
      }
    }
  }
  return named;
}

}  // namespace

spectra::Pixel placed(const spectra::Pixel& pixel, const Transform& transform) {
  const Point point = transformed(point_of(pixel), transform);
  const auto nearest = [](double value) {
    return static_cast<std::int32_t>(std::fmin(std::fmax(std::round(value), INT32_MIN), INT32_MAX));
  };
  return {nearest(point.x), nearest(point.y), pixel.z};
}

void place_rows(const LabelSet& set, const std::vector<std::int32_t>& file_of_sheet, SpectrumLabels& labelled,
                io::Log& log) {
  const auto any_sheet = [&](auto has) { return std::ranges::any_of(set.sheets, has); };
  if (!any_sheet([](const Sheet& sheet) { return std::ranges::any_of(sheet.rows, &Row::has_pixel); }) &&
      !any_sheet([](const Sheet& sheet) { return !sheet.shapes.empty() || !sheet.spots.empty(); })) {
    if (set.options.transform)
      log.warn("ignored_options", "`transform` had no effect, as no label has a position.");
    return;
  }
  // The transform is for the labels that need it most.
  if (set.options.transform &&
      !any_sheet([](const Sheet& sheet) { return !sheet.shapes.empty() || !sheet.spots.empty(); })) {
    for (auto& placement : labelled.placements)
      placement[any_sheet(&Sheet::on_raster)] = set.options.transform;
    return;
  }
  const auto named = pixels_by_file(set, file_of_sheet, labelled.files);
  for (std::size_t file = 0; file < named.size(); ++file) {
    const spectra::FileIndex& index = *labelled.files[file];
    for (const bool on_raster : {false, true}) {
      const NamedPixels& rows = named[file][on_raster];
      if (rows.pixels.empty() || index.pixels.empty() || Frame::around(index.pixels).is_too_large() ||
          Frame::around(rows.pixels).is_too_large())
        continue;
      const Mask measured = mask_of(index.pixels);
      if (share_on(rows.pixels, measured) == 1)
        continue;
      if (on_raster)
        labelled.placements[file][1] = raster_shift(rows, index, measured, log);
      if (!labelled.placements[file][on_raster] && name_better_placement(rows, index, measured, log))
        labelled.misplaced = true;
    }
  }
}

}  // namespace multipfa::labels
