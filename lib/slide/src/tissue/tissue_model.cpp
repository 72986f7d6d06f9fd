// Matrix-only pixels may have any total, so they are known by their composition: they lack much of the
// tissue's peaks, and a few peaks make up most of their signal.

#include "tissue_model.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "multipfa/io/parallel.h"
#include "multipfa/io/quantile.h"

namespace multipfa::slide {
namespace {

using Eigen::Index;
using Members = std::vector<Index>;

/// A peak is lacking below this share of its height, which allows for what spraying spreads around.
constexpr double kLacking = 0.25;
/// Two kinds of tissue differ in fewer of their peaks than this.
constexpr double kLackingAnywhere = 0.5;
/// For a group that also surrounds the rest.
constexpr double kLackingAtRim = 0.2;
constexpr double kMostOfRim = 0.8;
/// The mean of fewer pixels is too noisy to tell which peaks it lacks.
constexpr std::size_t kFewestMembers = 6;
/// To each side: wider than an isotope pattern, and narrow enough for the baseline to be level.
constexpr Index kBinsAround = 8;

/// For each bin, one near it that has only baseline.
std::vector<Index> floor_bins(const Eigen::ArrayXd& mean) {
  std::vector<Index> floors(mean.size());
  Members near;
  for (Index bin = 0; bin < mean.size(); ++bin) {
    const Index first = std::max<Index>(bin - kBinsAround, 0);
    near.resize(std::min(bin + kBinsAround + 1, mean.size()) - first);
    std::iota(near.begin(), near.end(), first);
    const auto low = near.begin() + std::ssize(near) / 3;
    std::ranges::nth_element(near, low, {}, [&](Index other) { return mean[other]; });
    floors[bin] = *low;
  }
  return floors;
}

/// Pixels with like spectra.
struct Cluster {
  Members members;
  /// Of its mean above the baseline, and the bins in which that is a clear peak.
  Eigen::ArrayXd heights;
  std::vector<Index> peaks;
  double rim = 0;

  Cluster(const PixelSample& sample, Members pixels) : members(std::move(pixels)) {
    Eigen::ArrayXd mean = Eigen::ArrayXd::Zero(sample.shares.rows());
    Eigen::ArrayXd squares = mean;
    for (const Index member : members) {
      mean += sample.shares.col(member).array().cast<double>();
      squares += sample.shares.col(member).array().square().cast<double>();
      rim += sample.on_rim[member] ? 1 : 0;
    }
    const auto count = static_cast<double>(members.size());
    mean /= count;
    const Eigen::ArrayXd variances = (squares / count - mean.square()).max(0);
    const std::vector<Index> floors = floor_bins(mean);
    heights = mean - mean(floors);
    for (Index bin = 0; bin < mean.size(); ++bin) {
      const double error = std::sqrt((variances[bin] + variances[floors[bin]]) / count);
      // The slope of a baseline is no peak.
      if (heights[bin] > std::max({5 * error, 0.25 * std::abs(mean[floors[bin]]), 1e-4 * heights.maxCoeff()}))
        peaks.push_back(bin);
    }
  }

  bool lacks(const Cluster& other, Index bin) const { return heights[bin] < kLacking * other.heights[bin]; }

  /// Of the other's peaks.
  double share_lacking(const Cluster& other) const {
    const auto count = std::ranges::count_if(other.peaks, [&](Index bin) { return lacks(other, bin); });
    return count < 2 ? 0 : static_cast<double>(count) / static_cast<double>(other.peaks.size());
  }

  /// The same by their height, so that faint peaks count for little.
  double signal_lacking(const Cluster& other) const {
    double lacking = 0;
    for (const Index bin : other.peaks)
      lacking += lacks(other, bin) ? other.heights[bin] : 0;
    return lacking > 0 ? lacking / other.heights(other.peaks).sum() : 0;
  }

  /// How many equal peaks would be as diverse as its own (Hill 1973).
  double richness() const {
    const Eigen::ArrayXd shares = heights(peaks) / heights(peaks).sum();
    return peaks.empty() ? 0 : std::exp(-(shares * shares.log()).sum());
  }
};

/// Divides along the first principal component, where two means explain it best (Boley 1998; Otsu 1979).
void divide(const Eigen::MatrixXf& roots, const Members& members, int depth, std::vector<Members>& parts) {
  if (depth == 0 || members.size() < 4 * kFewestMembers) {
    parts.push_back(members);
    return;
  }
  Eigen::MatrixXf centred = roots(Eigen::all, members);
  centred.colwise() -= Eigen::VectorXf(centred.rowwise().mean());
  Eigen::VectorXf scores = centred.colwise().squaredNorm();
  for (int round = 0; round < 6; ++round)
    scores = (centred.transpose() * (centred * scores).normalized()).eval();
  Members order(members.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index i) { return scores[i]; });
  std::size_t cut = 1;
  double below = 0;
  double best = 0;
  for (std::size_t count = 1; count < order.size(); ++count) {
    below += scores[order[count - 1]];
    if (const double gain = below * below / static_cast<double>(count * (order.size() - count));
        gain > best) {
      best = gain;
      cut = count;
    }
  }
  std::array<Members, 2> halves;
  for (std::size_t i = 0; i < order.size(); ++i)
    halves.at(i < cut).push_back(members[order[i]]);
  for (const Members& half : halves)
    divide(roots, half, depth - 1, parts);
}

Members all_of(const PixelSample& sample) {
  Members members(sample.spectra.size());
  std::iota(members.begin(), members.end(), 0);
  return members;
}

struct Sides {
  Cluster matrix;
  Cluster tissue;

  double share_of_rim() const { return matrix.rim / std::max(matrix.rim + tissue.rim, 1.0); }
  bool surrounds() const {
    return share_of_rim() >= kMostOfRim && matrix.rim * static_cast<double>(tissue.members.size()) >
                                               4 * tissue.rim * static_cast<double>(matrix.members.size());
  }
};

/// Sorts the clusters by whether this one lacks their peaks.
std::optional<Sides> sides_around(const Cluster& bare, const std::vector<Cluster>& clusters,
                                  const PixelSample& sample) {
  double most = 0;
  double most_signal = 0;
  for (const Cluster& cluster : clusters) {
    most = std::max(most, bare.share_lacking(cluster));
    most_signal = std::max(most_signal, bare.signal_lacking(cluster));
  }
  std::array<Members, 2> members;
  for (const Cluster& cluster : clusters) {
    // The matrix differs from place to place too, but in its faint peaks.
    const bool is_tissue =
        bare.share_lacking(cluster) > most / 2 && bare.signal_lacking(cluster) > most_signal / 4;
    std::ranges::copy(cluster.members, std::back_inserter(members.at(is_tissue)));
  }
  if (most < kLackingAtRim || members[1].empty())
    return std::nullopt;
  return Sides{{sample, members[0]}, {sample, members[1]}};
}

Background judge(const Sides& sides, const PixelSample& sample) {
  const double lacking = sides.matrix.share_lacking(sides.tissue);
  const bool is_poorer = 2 * sides.matrix.peaks.size() < sides.tissue.peaks.size() ||
                         2 * sides.matrix.richness() < sides.tissue.richness();
  // Tissue is seldom a rectangle, so what lines one is likely to be the slide.
  const bool lines_rectangle = sample.is_rectangle && sides.surrounds();
  if (sides.surrounds() ? lacking >= kLackingAtRim : is_poorer && lacking >= kLackingAnywhere)
    return Background::Found;
  if (lines_rectangle && is_poorer)
    return Background::Found;
  if (lines_rectangle ||
      (sample.is_rectangle && sides.share_of_rim() > 0.5 && (is_poorer || lacking >= kLackingAnywhere)))
    return Background::Possible;
  return Background::None;
}

std::optional<TissueModel> model_of(const Sides& sides, const PixelSample& sample) {
  const Eigen::ArrayXd mean = sample.shares.rowwise().mean().cast<double>();
  const std::vector<Index> floors = floor_bins(mean);
  TissueModel model{Eigen::ArrayXd::Zero(mean.size())};
  // By the root, so that neither one tall peak nor the noise of many low ones decides.
  const auto add_peak = [&](Index bin, double weight, const Cluster& side) {
    model.weights[bin] += weight / std::sqrt(side.heights[bin]);
    model.weights[floors[bin]] -= weight / std::sqrt(side.heights[bin]);
  };
  // Where the matrix lacks few peaks, each side's peaks count by how much lower the other side has them.
  const bool by_lack = sides.matrix.share_lacking(sides.tissue) >= kLackingAtRim;
  const auto excess = [](const Cluster& side, const Cluster& other, Index bin) {
    return std::clamp(1 - other.heights[bin] / side.heights[bin], 0.0, 1.0);
  };
  for (const Index bin : sides.tissue.peaks)
    add_peak(bin, by_lack ? sides.matrix.lacks(sides.tissue, bin) : excess(sides.tissue, sides.matrix, bin),
             sides.tissue);
  for (const Index bin : by_lack ? Members() : sides.matrix.peaks)
    add_peak(bin, -excess(sides.matrix, sides.tissue, bin), sides.matrix);
  const auto level_and_spread = [&](const Cluster& side) {
    std::vector<double> scores;
    for (const Index member : side.members)
      scores.push_back(model.weighted(sample.shares.col(member).cast<double>()));
    const double median = io::median_of(scores);
    return std::pair(median, median - io::quantile_of(scores, 0.16));
  };
  const auto [bare, noise] = level_and_spread(sides.matrix);
  const double gap = level_and_spread(sides.tissue).first - bare;
  if (!(gap > 0))
    return std::nullopt;
  model.bare = bare;
  model.tissue = bare + gap;
  // Cores differ far more than the matrix does, so the limit lies nearer the matrix where its noise allows.
  model.limit = bare + std::min(std::max(5 * noise, gap / 4), gap / 2);
  model.background = judge(sides, sample);
  return model;
}

/// The two most unlike groups, with the one that is more at the rim for the matrix.
std::optional<Sides> halves_of(const Eigen::MatrixXf& roots, const PixelSample& sample) {
  std::vector<Members> parts;
  divide(roots, all_of(sample), 1, parts);
  if (parts.size() < 2 || std::min(parts[0].size(), parts[1].size()) < kFewestMembers)
    return std::nullopt;
  Sides sides{{sample, parts[0]}, {sample, parts[1]}};
  if (sides.matrix.rim * static_cast<double>(parts[1].size()) <
      sides.tissue.rim * static_cast<double>(parts[0].size()))
    std::swap(sides.matrix, sides.tissue);
  return sides;
}

}  // namespace

int TissueModel::score(const Eigen::ArrayXd& shares) const {
  const double above = weighted(shares) - limit;
  return static_cast<int>(std::clamp(
      std::ceil(kLimitScore + 40 * above / (above > 0 ? tissue - limit : limit - bare)), 1.0, 100.0));
}

PixelSample sample_slide(const spectra::SpectrumFile& file, const std::vector<signal::Interval>& bins,
                         const labels::Mask& measured, std::size_t most) {
  const std::vector<spectra::Pixel>& pixels = file.index().pixels;
  const auto is_on_rim = [&](std::size_t spectrum) {
    const std::int64_t x = pixels[spectrum].x;
    const std::int64_t y = pixels[spectrum].y;
    return measured.at(x - 1, y) + measured.at(x + 1, y) + measured.at(x, y - 1) + measured.at(x, y + 1) < 4;
  };
  // The rim gets a share of its own, however large the slide.
  std::array<std::vector<std::size_t>, 2> sides;
  for (std::size_t spectrum = 0; spectrum < pixels.size(); ++spectrum)
    sides.at(is_on_rim(spectrum)).push_back(spectrum);
  std::vector<std::size_t> drawn;
  for (const std::vector<std::size_t>& side : sides) {
    const std::size_t count = std::min(side.size(), std::max(most * side.size() / pixels.size(), most / 16));
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t first = i * side.size() / count;
      drawn.push_back(side[first + i * 7919 % ((i + 1) * side.size() / count - first)]);
    }
  }
  constexpr std::size_t kInTask = 64;
  Eigen::MatrixXf shares(bins.size(), drawn.size());
  io::for_each_index((drawn.size() + kInTask - 1) / kInTask, [&](std::size_t task) {
    Sketcher sketcher(file, bins);
    for (std::size_t i = task * kInTask; i < std::min((task + 1) * kInTask, drawn.size()); ++i)
      shares.col(static_cast<Index>(i)) = sketcher.shares(drawn[i]).cast<float>();
  });
  PixelSample sample;
  sample.is_rectangle = 20 * pixels.size() >= 19 * measured.cells.size();
  Members kept;
  for (Index i = 0; i < shares.cols(); ++i) {
    if (shares.col(i).isZero(0))
      continue;
    kept.push_back(i);
    sample.spectra.push_back(drawn[i]);
    sample.on_rim.push_back(is_on_rim(drawn[i]));
  }
  sample.shares = shares(Eigen::all, kept);
  return sample;
}

std::optional<TissueModel> learn_tissue(const PixelSample& sample) {
  std::vector<Members> parts;
  const Eigen::MatrixXf roots = sample.shares.cwiseMax(0).cwiseSqrt();
  divide(roots, all_of(sample), 3, parts);
  std::vector<Cluster> clusters;
  for (const Members& part : parts) {
    if (part.size() >= kFewestMembers)
      clusters.emplace_back(sample, part);
  }
  std::ranges::stable_sort(clusters, std::greater(), &Cluster::rim);
  std::optional<TissueModel> best;
  const auto consider = [&](const std::optional<Sides>& sides) {
    const std::optional<TissueModel> model = sides ? model_of(*sides, sample) : std::nullopt;
    if (model && (!best || model->background > best->background))
      best = model;
  };
  for (const Cluster& cluster : clusters) {
    consider(sides_around(cluster, clusters, sample));
    if (best && best->background == Background::Found)
      return best;
  }
  consider(halves_of(roots, sample));
  return best;
}

std::vector<Index> telling_bins(const PixelSample& sample, std::size_t most) {
  if (sample.spectra.empty())
    return {};
  Eigen::MatrixXf roots = sample.shares.cwiseMax(0).cwiseSqrt();
  roots.colwise() -= Eigen::VectorXf(roots.rowwise().mean());
  std::vector<Index> bins;
  // Each shows most of what those before it leave unexplained.
  while (bins.size() < most) {
    Index bin = 0;
    if (!(roots.rowwise().squaredNorm().maxCoeff(&bin) > 1e-9))
      break;
    bins.push_back(bin);
    const Eigen::VectorXf pattern = roots.row(bin).normalized();
    roots -= Eigen::VectorXf(roots * pattern) * pattern.transpose();
  }
  return bins;
}

}  // namespace multipfa::slide
