#include "fit/align/landmarks.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/parallel.h"
#include "multipfa/io/quantile.h"

namespace multipfa::features {
namespace {

using Warps = std::vector<std::optional<signal::Warp>>;

signal::Landmarks landmarks_of(const std::vector<signal::Peak>& peaks, double precision) {
  signal::Landmarks landmarks{std::vector<double>(peaks.size()), precision};
  std::ranges::transform(peaks, landmarks.mz.begin(), &signal::Peak::mz);
  return landmarks;
}

Warps fit_all(const PeakLists& lists, const signal::Landmarks& landmarks) {
  Warps warps(lists.size());
  io::for_each_index(lists.size(), [&](std::size_t i) {
    warps[i] = signal::fit_warp(lists[i], landmarks, signal::kFarthestPair);
  });
  return warps;
}

/// The precision under which pairs of spectra match best; 0 where none do.
double best_precision(const PeakLists& lists, const signal::PeakWidth& width) {
  // Each is matched at every precision, so this sets the time.
  constexpr std::size_t kPairs = 24;
  const double middle = lists.front()[lists.front().size() / 2].mz;
  const double relative_width = width.at(middle) / middle;
  const double finest = relative_width > 0 ? relative_width / 16 : 1e-6;
  std::vector<double> evidence(relative_width > 0 ? 4 : 10);
  io::for_each_index(evidence.size(), [&](std::size_t step) {
    for (std::size_t i = 1; i < std::min(lists.size(), kPairs); ++i) {
      const signal::Landmarks other = landmarks_of(lists[i - 1], std::ldexp(finest, static_cast<int>(step)));
      if (const auto warp = signal::fit_warp(lists[i], other, signal::kFarthestPair))
        evidence[step] += warp->evidence;
    }
  });
  const auto best = std::ranges::max_element(evidence);
  return *best > 0 ? std::ldexp(finest, static_cast<int>(best - evidence.begin())) : 0;
}

/// The places that a fifth of the aligned spectra share, on the scale of the median spectrum.
std::vector<double> consensus(const PeakLists& lists, const Warps& warps, double precision) {
  std::vector<double> pooled;
  std::vector<signal::Warp> fitted;
  for (std::size_t i = 0; i < lists.size(); ++i) {
    if (const auto& warp = warps[i]) {
      fitted.push_back(*warp);
      for (const signal::Peak& peak : corrected(lists[i], warp->curve()))
        pooled.push_back(peak.mz);
    }
  }
  std::ranges::sort(pooled);
  const std::size_t least = std::max<std::size_t>(2, fitted.size() / 5);
  const auto end_of_crowd = [&](auto from) {
    return std::upper_bound(from, pooled.end(), *from * (1 + 4 * precision));
  };
  std::vector<double> places;
  std::vector<double> errors(fitted.size());
  for (auto begin = pooled.begin(); begin != pooled.end();) {
    if (static_cast<std::size_t>(end_of_crowd(begin) - begin) < least) {
      ++begin;
      continue;
    }
    const auto first_end = end_of_crowd(begin);
    for (auto other = begin; other != first_end; ++other)
      begin = end_of_crowd(other) - other > end_of_crowd(begin) - begin ? other : begin;
    const auto end = end_of_crowd(begin);
    const double mz = (begin[(end - begin) / 2] + begin[(end - begin - 1) / 2]) / 2;
    std::ranges::transform(fitted, errors.begin(),
                           [&](const signal::Warp& warp) { return warp.error_at(mz); });
    begin = std::upper_bound(end, pooled.end(), mz * (1 + 6 * precision));
    // Either peak of a close pair could be taken for it.
    const auto near =
        static_cast<std::size_t>(begin - std::ranges::lower_bound(pooled, mz * (1 - 6 * precision)));
    if (4 * near <= 5 * fitted.size())
      places.push_back(mz * (1 + io::median_of(errors)));
  }
  return places;
}

/// Of a few spectra, the one that most others match.
signal::Landmarks best_seed(const PeakLists& lists, double precision) {
  // Their product is the number of matches. More would only help where most spectra are poor.
  constexpr std::size_t kTried = 4;
  constexpr std::size_t kJudges = 24;
  const PeakLists judges(lists.begin(),
                         lists.begin() + static_cast<std::ptrdiff_t>(std::min(kJudges, lists.size())));
  signal::Landmarks best;
  double most = -1;
  for (std::size_t i = 0; i < std::min(kTried, lists.size()); ++i) {
    const signal::Landmarks seed = landmarks_of(lists[i], precision);
    Warps warps = fit_all(judges, seed);
    warps[i].reset();
    double evidence = 0;
    for (const auto& warp : warps)
      evidence += warp ? warp->evidence : 0;
    if (evidence > most) {
      most = evidence;
      best = seed;
    }
  }
  return best;
}

}  // namespace

std::vector<signal::Peak> corrected(std::vector<signal::Peak> peaks, const signal::MassShift& shift) {
  for (signal::Peak& peak : peaks)
    peak.mz -= signal::shift_at(shift, peak.mz);
  return peaks;
}

signal::Landmarks find_landmarks(const PeakLists& peak_lists, const signal::PeakWidth& width) {
  // Each family costs another search. The spectra of any further one get their file's usual correction.
  constexpr int kMostFamilies = 6;
  constexpr int kRounds = 3;
  // The others are only tried against the result, and vote on the next family if they do not match.
  constexpr std::ptrdiff_t kMostVoters = 128;
  PeakLists lists;
  for (const auto& peaks : peak_lists) {
    if (auto anchors = signal::anchor_peaks(peaks); anchors.size() > 2)
      lists.push_back(std::move(anchors));
  }
  signal::Landmarks all{{}, lists.size() > 1 ? best_precision(lists, width) : 0};
  // Spectra that share no peaks with the others, as another species may, get landmarks of their own.
  for (int family = 0; family < kMostFamilies && lists.size() > 1 && all.precision > 0; ++family) {
    const PeakLists voters(lists.begin(), lists.begin() + std::min(kMostVoters, std::ssize(lists)));
    signal::Landmarks own = best_seed(voters, all.precision);
    for (int round = 0; round < kRounds; ++round)
      own.mz = consensus(voters, fit_all(voters, own), all.precision);
    if (own.mz.empty())
      break;
    all.mz.insert(all.mz.end(), own.mz.begin(), own.mz.end());
    std::ranges::sort(all.mz);
    const auto is_same = [&](double a, double b) { return b < a * (1 + 6 * all.precision); };
    all.mz.erase(std::unique(all.mz.begin(), all.mz.end(), is_same), all.mz.end());
    const Warps warps = fit_all(lists, all);
    PeakLists left;
    for (std::size_t i = 0; i < lists.size(); ++i) {
      if (!warps[i])
        left.push_back(std::move(lists[i]));
    }
    lists = std::move(left);
  }
  return all;
}

}  // namespace multipfa::features
