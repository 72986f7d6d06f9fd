#include "segments/patches.h"

#include <numeric>

#include "multipfa/io/parallel.h"

namespace multipfa::slide {
namespace {

using Eigen::Index;

/// A larger square has less noise, but more often lies across two types.
constexpr std::int64_t kPatchSide = 3;
/// These bound the memory and the time, which grows with the square of the features.
constexpr std::size_t kMostPatches = 6000;
constexpr std::size_t kMostSegmentFeatures = 400;
constexpr std::size_t kMostPatchValues = 8'000'000;
/// As a share of a feature's mean. Above it the scale is logarithmic, so that a patient or a slide shifts all
/// types alike; below it, a peak that was missed in one pixel is no leap.
constexpr double kKnee = 0.25;

struct Patch {
  std::size_t slide = 0;
  std::int32_t piece = 0;
  std::vector<std::int32_t> spectra = {};
};

/// The tissue in a square that is of the same piece as the first.
Patch patch_at(const SlideGround& ground, std::size_t slide, const spectra::Pixel& corner) {
  Patch patch{slide};
  for (std::int64_t i = 0; i < kPatchSide * kPatchSide; ++i) {
    const std::int32_t spectrum =
        ground.spectrum_at.at(corner.x + i % kPatchSide, corner.y + i / kPatchSide) - 1;
    if (spectrum < 0 || ground.piece_of[spectrum] == SlideGround::kOffTissue)
      continue;
    if (patch.spectra.empty())
      patch.piece = ground.piece_of[spectrum];
    if (ground.piece_of[spectrum] == patch.piece)
      patch.spectra.push_back(spectrum);
  }
  return patch;
}

std::vector<Patch> choose_patches(const StudyGround& ground, std::size_t most) {
  std::vector<std::pair<std::size_t, spectra::Pixel>> corners;
  for (std::size_t slide = 0; slide < ground.slides.size(); ++slide) {
    const labels::Frame& frame = ground.slides[slide].spectrum_at.frame;
    for (std::int64_t y = frame.top; y < frame.top + frame.height; y += kPatchSide) {
      for (std::int64_t x = frame.left; x < frame.left + frame.width; x += kPatchSide) {
        const spectra::Pixel corner = frame.pixel(frame.cell(x, y));
        if (!patch_at(ground.slides[slide], slide, corner).spectra.empty())
          corners.emplace_back(slide, corner);
      }
    }
  }
  std::vector<Patch> patches;
  for (const std::size_t i : spread_sample(corners.size(), most))
    patches.push_back(patch_at(ground.slides[corners[i].first], corners[i].first, corners[i].second));
  return patches;
}

/// Reads pixels of any slide.
class StudyReader {
 public:
  /// Empty for a pixel that is left out. The values last until the next call.
  std::span<const double> read(const features::PixelSource& source, const StudyGround& ground,
                               const PixelPlace& place) {
    if (!reader_ || slide_ != place.slide)
      reader_ = source.reader(features::View::Features, ground.slides[place.slide].file);
    slide_ = place.slide;
    values_.resize(source.axis(features::View::Features).size());
    return reader_->read(place.spectrum, values_).left_out == nullptr ? values_ : std::span<const double>();
  }

 private:
  std::unique_ptr<features::PixelReader> reader_;
  std::size_t slide_ = 0;
  std::vector<double> values_;
};

FeatureScale scale_of_all(const features::PixelSource& source, const StudyGround& ground,
                          const std::vector<Patch>& patches) {
  const auto count = std::ssize(source.axis(features::View::Features));
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(count);
  double pixels = 0;
  StudyReader reader;
  for (const std::size_t i : spread_sample(patches.size(), 1000)) {
    const std::vector<std::int32_t>& spectra = patches[i].spectra;
    const auto values = reader.read(
        source, ground, {patches[i].slide, static_cast<std::size_t>(spectra[spectra.size() / 2])});
    if (values.empty())
      continue;
    sums += Eigen::Map<const Eigen::ArrayXd>(values.data(), count).abs();
    ++pixels;
  }
  const Eigen::ArrayXf knees = (kKnee * sums / std::max(pixels, 1.0)).cast<float>();
  FeatureScale scale;
  for (Index feature = 0; feature < count; ++feature) {
    if (std::isnormal(knees[feature]))
      scale.features.push_back(feature);
  }
  scale.knees = knees(scale.features);
  return scale;
}

Patches read_patches(const features::PixelSource& source, const StudyGround& ground,
                     const std::vector<Patch>& patches, const FeatureScale& scale) {
  constexpr std::size_t kInTask = 64;
  const Eigen::MatrixXf zeros = Eigen::MatrixXf::Zero(scale.knees.size(), std::ssize(patches));
  Patches all{scale,
              {},
              zeros,
              zeros,
              Eigen::VectorXf::Zero(zeros.cols()),
              0,
              zeros,
              std::vector<PixelPlace>(patches.size())};
  std::atomic<Index> with_noise = 0;
  const auto read_patch = [&](Index i, StudyReader& reader) {
    Eigen::MatrixX2f halves = Eigen::MatrixX2f::Zero(zeros.rows(), 2);
    Eigen::Vector2f counts = Eigen::Vector2f::Zero();
    for (const std::size_t spectrum : patches[i].spectra) {
      const PixelPlace place{patches[i].slide, spectrum};
      const auto values = reader.read(source, ground, place);
      if (values.empty())
        continue;
      scale.apply(values, all.singles.col(i));
      all.places[i] = place;
      const spectra::Pixel& pixel = ground.slides[place.slide].pixels[spectrum];
      const int half = (pixel.x ^ pixel.y) & 1;
      halves.col(half) += all.singles.col(i);
      ++counts[half];
    }
    all.sizes[i] = counts.sum();
    all.means.col(i) = halves.rowwise().sum() / std::max(counts.sum(), 1.0F);
    if (counts.minCoeff() > 0) {
      all.noise.col(i) =
          (halves.col(0) / counts[0] - halves.col(1) / counts[1]) / std::sqrt(counts.cwiseInverse().sum());
      ++with_noise;
    }
  };
  io::for_each_in_order<StudyReader>((patches.size() + kInTask - 1) / kInTask,
                                     [&](std::size_t task, StudyReader& reader) {
                                       for (std::size_t i = task * kInTask;
                                            i < std::min((task + 1) * kInTask, patches.size()); ++i)
                                         read_patch(static_cast<Index>(i), reader);
                                     },
                                     [](std::size_t, const StudyReader&) {});
  Patches kept{scale, {}, {}, {}, {}, with_noise, {}, {}};
  std::vector<Index> used;
  for (Index i = 0; i < zeros.cols(); ++i) {
    if (all.sizes[i] == 0)
      continue;
    used.push_back(i);
    kept.pieces.push_back(patches[i].piece);
    kept.places.push_back(all.places[i]);
  }
  kept.means = all.means(Eigen::all, used);
  kept.noise = all.noise(Eigen::all, used);
  kept.singles = all.singles(Eigen::all, used);
  kept.sizes = all.sizes(used);
  return kept;
}

FeatureScale clearest_features(const Patches& patches) {
  // What differs only between pieces is mostly the patient or the slide.
  constexpr float kBetweenPieces = 0.1F;
  const Eigen::MatrixXf inside = patches.means - group_means(patches.means, patches.pieces, patches.sizes);
  const Eigen::MatrixXf overall = patches.means.colwise() - Eigen::VectorXf(patches.means.rowwise().mean());
  const Eigen::VectorXf signal = (inside.cwiseAbs2() + kBetweenPieces * overall.cwiseAbs2()) * patches.sizes;
  // The second term keeps a feature that is in a few pixels from looking clear by chance.
  const Eigen::ArrayXf noise = patches.noise.rowwise().squaredNorm();
  const Eigen::ArrayXf clarity = signal.array() / (noise + 0.1F * noise.mean() + 1e-6F);
  std::vector<Index> order(clarity.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](Index row) { return clarity[row]; });
  order.resize(kMostSegmentFeatures);
  std::ranges::sort(order);
  FeatureScale scale{{}, patches.scale.knees(order)};
  for (const Index row : order)
    scale.features.push_back(patches.scale.features[row]);
  return scale;
}

}  // namespace

void FeatureScale::apply(std::span<const double> values, Eigen::Ref<Eigen::VectorXf> scaled) const {
  for (Index row = 0; row < scaled.size(); ++row)
    scaled[row] = static_cast<float>(std::clamp(values[features[row]] / knees[row], -1e9, 1e9));
  // asinh, in a form that Eigen vectorises.
  const Eigen::ArrayXf size = (scaled.array().abs() + (scaled.array().square() + 1).sqrt()).log();
  scaled = (scaled.array() < 0).select(-size, size);
}

Patches sample_patches(const features::PixelSource& source, const StudyGround& ground) {
  const std::vector<Patch> patches = choose_patches(ground, kMostPatches);
  FeatureScale scale = scale_of_all(source, ground, patches);
  if (scale.features.size() > kMostSegmentFeatures) {
    const std::size_t most = std::clamp<std::size_t>(kMostPatchValues / scale.features.size(), 50, 2000);
    scale = clearest_features(read_patches(source, ground, choose_patches(ground, most), scale));
  }
  return read_patches(source, ground, patches, scale);
}

Eigen::MatrixXf group_means(const Eigen::MatrixXf& columns, const std::vector<std::int32_t>& groups,
                            const Eigen::VectorXf& weights) {
  const Index count = groups.empty() ? 0 : std::ranges::max(groups) + 1;
  Eigen::MatrixXf sums = Eigen::MatrixXf::Zero(columns.rows(), count);
  Eigen::ArrayXf totals = Eigen::ArrayXf::Zero(count);
  for (Index i = 0; i < columns.cols(); ++i) {
    sums.col(groups[i]) += weights[i] * columns.col(i);
    totals[groups[i]] += weights[i];
  }
  sums.array().rowwise() /= totals.max(1e-9F).transpose();
  return sums(Eigen::all, groups);
}

}  // namespace multipfa::slide
