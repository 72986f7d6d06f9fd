#include "multipfa/slide/tissue.h"

#include <algorithm>
#include <iomanip>

#include "multipfa/io/parallel.h"
#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/placement.h"
#include "tissue_model.h"

namespace multipfa::slide {
namespace {

bool is_one_plane(const spectra::FileIndex& index) {
  return !index.pixels.empty() && std::ranges::all_of(index.pixels, [&](const spectra::Pixel& pixel) {
    return pixel.z == index.pixels.front().z;
  });
}

Mask measured_pixels(const spectra::FileIndex& index) {
  if (!is_one_plane(index))
    throw io::Error(io::ErrorKind::Incompatible, index.path,
                    index.pixels.empty()
                        ? "its spectra have no pixels. Give the imzML of a slide."
                        : "it has several planes. Export each section as an imzML of its own.");
  const Frame frame = Frame::around(index.pixels);
  if (frame.is_too_large())
    throw io::Error(
        io::ErrorKind::Incompatible, index.path,
        io::concat("its pixels span ", frame.width, " by ", frame.height, " places, over the limit of ",
                   Frame::kMostCells / 1e6, " million. Export its parts as files of their own."));
  Mask measured(frame);
  for (const spectra::Pixel& pixel : index.pixels)
    measured[pixel] = 1;
  return measured;
}

/// Calls `use(spectrum, shares, total)` for every spectrum, on all threads.
template <typename Use>
void sketch_all(const spectra::SpectrumFile& file, const std::vector<signal::Interval>& bins, io::Log& log,
                const Use& use) {
  constexpr std::size_t kInTask = 1024;
  const std::size_t size = file.index().size;
  io::for_each_in_order<std::optional<Sketcher>>(
      (size + kInTask - 1) / kInTask,
      [&](std::size_t task, std::optional<Sketcher>& kept) {
        Sketcher& sketcher = kept ? *kept : kept.emplace(file, bins);
        for (std::size_t spectrum = task * kInTask; spectrum < std::min((task + 1) * kInTask, size);
             ++spectrum) {
          const Eigen::ArrayXd& shares = sketcher.shares(spectrum);
          use(spectrum, shares, sketcher.total());
        }
      },
      [&](std::size_t task, const auto&) {
        log.progress("Finding the tissue", std::min((task + 1) * kInTask, size), size);
      });
}

/// A pixel above or below all eight around it is noise, and gets the score of the nearest of them.
void level_lone_pixels(Mask& scores, const Mask& measured, const std::vector<spectra::Pixel>& pixels) {
  const Mask before = scores;
  for (const spectra::Pixel& pixel : pixels) {
    int neighbours = 0;
    std::uint8_t low = kHighestTissueScore;
    std::uint8_t high = 1;
    for (const std::int64_t y : {pixel.y - 1L, pixel.y + 0L, pixel.y + 1L}) {
      for (const std::int64_t x : {pixel.x - 1L, pixel.x + 0L, pixel.x + 1L}) {
        if (measured.at(x, y) == 0 || (x == pixel.x && y == pixel.y))
          continue;
        ++neighbours;
        low = std::min(low, before.at(x, y));
        high = std::max(high, before.at(x, y));
      }
    }
    if (neighbours == 8 && before.at(pixel) > 0)
      scores[pixel] = std::clamp(before.at(pixel), low, high);
  }
}

/// Empty where the spectra leave none.
std::string doubt_about(const Mask& scores, Background background) {
  constexpr int kLimit = TissueModel::kLimitScore;
  // Pixels on the edge of small cores are part tissue and part matrix, and make up to a tenth.
  constexpr double kManyNearLimit = 0.15;
  const auto between = [&](int low, int high) {
    return static_cast<double>(
        std::ranges::count_if(scores.cells, [&](int score) { return score > low && score <= high; }));
  };
  if (background == Background::Possible)
    return io::concat("all pixels were kept, but the ",
                      io::percent(between(0, kLimit) / between(0, kHighestTissueScore)), " with a score of ",
                      kLimit, " or less lie around the others and may be bare matrix.");
  const double near = between(kLimit - 10, kLimit + 10);
  if (background == Background::Found && near > kManyNearLimit * between(kLimit, kHighestTissueScore))
    return io::concat(near, " pixels are about as much like bare matrix as like tissue.");
  return {};
}

/// The scale ends at the 99th percentile, so that a hot pixel does not darken the rest.
Mask levels_of(const std::vector<float>& values, const std::vector<spectra::Pixel>& pixels,
               const Frame& frame) {
  std::vector<float> sample;
  for (std::size_t i = 0; i < values.size(); i += values.size() / 20'000 + 1)
    sample.push_back(values[i]);
  const double low = io::quantile_of(sample, 0.01);
  const double range = io::quantile_of(sample, 0.99) - low;
  Mask levels(frame);
  for (std::size_t i = 0; i < values.size(); ++i)
    levels[pixels[i]] = static_cast<std::uint8_t>(
        range > 0 ? 1 + 254 * std::clamp((values[i] - low) / range, 0.0, 1.0) : 128);
  return levels;
}

void check_file(const spectra::SpectrumFile& file, const std::vector<std::int32_t>& groups,
                const std::optional<labels::Transform>& applied, io::Log& log) {
  // Outlines drawn by hand miss a little of the tissue's edge.
  constexpr double kNotable = 0.02;
  // No careful outline has so much matrix in it.
  constexpr double kMuch = 0.25;
  const spectra::FileIndex& index = file.index();
  const auto is_labelled = [&](std::size_t spectrum) {
    return groups[spectrum] != labels::Assignment::kNoGroup;
  };
  const std::vector<signal::Interval> bins = sketch_bins(file);
  const PixelSample sample = sample_slide(file, bins, measured_pixels(index), 500);
  const std::optional<TissueModel> model = learn_tissue(sample);
  double seen = 0;
  double off = 0;
  for (Eigen::Index i = 0; model && model->background == Background::Found && i < sample.shares.cols(); ++i) {
    seen += is_labelled(sample.spectra[i]);
    off += is_labelled(sample.spectra[i]) &&
           model->score(sample.shares.col(i).cast<double>()) <= TissueModel::kLimitScore;
  }
  if (off <= kNotable * seen / 2)
    return;

  // The doubts about the tissue are for the run that makes labels.
  io::Log unheard;
  const Mask tissue = find_tissue(file, {}, unheard).on_tissue;
  std::vector<spectra::Pixel> labelled;
  for (std::size_t spectrum = 0; spectrum < index.size; ++spectrum) {
    if (is_labelled(spectrum))
      labelled.push_back(index.pixels[spectrum]);
  }
  const double missing = static_cast<double>(std::ranges::count_if(
                             labelled, [&](const auto& pixel) { return tissue.at(pixel) == 0; })) /
                         static_cast<double>(labelled.size());
  if (missing < kNotable)
    return;
  labels::Placement best = labels::best_placements(labelled, tissue).front();
  if (applied)
    best.transform = labels::followed_by(*applied, best.transform);
  const std::string finding =
      io::concat(io::percent(missing), " of the labelled pixels of ", index.name, " look like bare matrix");
  if (1 - best.share < missing / 3)
    log.warn("misplaced_labels", io::concat(finding, ", but only ", io::percent(1 - best.share),
                                            " do when the labels are ", best.advice(),
                                            ". So the pixels now have the wrong classes. Correct the labels, "
                                            "or give that option, which moves the labels of every file."));
  else if (missing >= kMuch)
    log.warn(
        "labels_off_tissue",
        finding + ". Unless a class is meant to be matrix, check the labels on the page of MultiPFALabels.");
}

}  // namespace

Mask tissue_above(const Mask& scores, int threshold) {
  Mask tissue(scores.frame);
  std::ranges::transform(scores.cells, tissue.cells.begin(), [&](int score) { return score > threshold; });
  return tissue;
}

Tissue find_tissue(const spectra::SpectrumFile& file, const TissueOptions& options, io::Log& log) {
  return score_tissue(file, options.given_threshold(), log).tissue;
}

ScoredTissue score_tissue(const spectra::SpectrumFile& file, std::optional<int> threshold, io::Log& log) {
  if (threshold && (*threshold < 0 || *threshold >= kHighestTissueScore))
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat("`tissue_threshold` must be from 0 to ", kHighestTissueScore - 1, "."));
  const std::vector<spectra::Pixel>& pixels = file.index().pixels;
  Tissue tissue{measured_pixels(file.index()), {}};
  const Frame& frame = tissue.measured.frame;
  const std::vector<signal::Interval> bins = sketch_bins(file);
  const PixelSample sample = sample_slide(file, bins, tissue.measured, 1500);
  const std::optional<TissueModel> model = learn_tissue(sample);
  const Background background = model ? model->background : Background::None;
  const std::vector<Eigen::Index> shown = telling_bins(sample, 4);
  Mask scores(frame);

  std::vector<std::string> titles = {"Total ion count", "Peaks of the tissue"};
  for (const Eigen::Index bin : shown)
    titles.push_back(
        io::concat("m/z ", std::fixed, std::setprecision(1), bins[bin].low, " to ", bins[bin].high));
  std::vector values(titles.size(), std::vector<float>(pixels.size()));
  sketch_all(file, bins, log, [&](std::size_t spectrum, const Eigen::ArrayXd& shares, double total) {
    const double score = model ? model->weighted(shares) : 0;
    if (total > 0)
      scores[pixels[spectrum]] =
          static_cast<std::uint8_t>(model ? model->score(shares) : kHighestTissueScore);
    values[0][spectrum] = static_cast<float>(std::min(total, 1e38));
    values[1][spectrum] = static_cast<float>(score);
    for (std::size_t i = 0; i < shown.size(); ++i)
      values[2 + i][spectrum] = static_cast<float>(shares[shown[i]]);
  });
  level_lone_pixels(scores, tissue.measured, pixels);
  const int used = threshold.value_or(background == Background::Found ? TissueModel::kLimitScore : 0);
  tissue.on_tissue = tissue_above(scores, used);
  tissue.has_matrix = used > 0;
  for (std::size_t image = 0; image < titles.size(); ++image) {
    if (image != 1 || background != Background::None)
      tissue.images.push_back({titles[image], levels_of(values[image], pixels, frame)});
  }
  std::rotate(tissue.images.begin(), tissue.images.begin() + 1, tissue.images.end());
  const std::string doubt = doubt_about(scores, background);
  if (!doubt.empty() && !threshold)
    log.warn("uncertain_tissue",
             io::concat("The tissue is uncertain: ", doubt,
                        " Check it on the page, and move the threshold there or with `tissue_threshold`."));
  return {std::move(tissue), std::move(scores), used};
}

void warn_of_labels_off_tissue(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                               const std::optional<labels::Transform>& applied, io::Log& log) {
  for (std::size_t file = 0; file < cohort.size(); ++file) {
    const spectra::FileIndex& index = cohort[file]->index();
    const std::vector<std::int32_t>& groups = assignment.group_of[file];
    const auto unlabelled =
        static_cast<std::size_t>(std::ranges::count(groups, labels::Assignment::kNoGroup));
    // Labels that cover everything have nowhere else to go.
    if (20 * unlabelled < groups.size() || unlabelled == groups.size() || !is_one_plane(index) ||
        Frame::around(index.pixels).is_too_large())
      continue;
    try {
      check_file(*cohort[file], groups, applied, log);
    } catch (const io::Error& error) {
      // Damage to an unlabelled pixel does not touch the result, and any other stops the run later.
      log.note(io::concat("The labels were not checked against the tissue: ", error.what()));
    }
  }
}

}  // namespace multipfa::slide
