#pragma once

#include <Eigen/SparseCore>
#include <vector>

#include "joined_peaks.h"

namespace multipfa::analysis {

/// An ion with its isotopes.
struct Envelope {
  /// The peaks of which it is the main part, lightest first.
  std::vector<std::size_t> peaks;
  /// What its sum takes of each peak.
  Eigen::SparseVector<double> weights;
};

struct Envelopes {
  /// In rising m/z.
  std::vector<Envelope> list;
  /// Peaks by envelopes: the mean of what each was taken to put into a peak, and the standard error of that.
  std::vector<Eigen::Triplet<double>> amounts;
  std::vector<Eigen::Triplet<double>> doubts;
  /// The same for what would be left in a peak if the tails were as the pattern has them.
  std::vector<Eigen::Triplet<double>> leftovers;
};

/// Goes up the peaks, and gives each to the tails that explain it or lets its rest start an envelope.
Envelopes find_envelopes(const JoinedPeaks& joined);

}  // namespace multipfa::analysis
