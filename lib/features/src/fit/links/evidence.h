#pragma once

#include <span>

#include "fit/links/covariation.h"

namespace multipfa::features {

/// Judges whether the second of two features is a signal of the first. What unrelated pairs of the same
/// study do sets each limit, since tissue structure and normalisation make those vary together too.
class Evidence {
 public:
  Evidence(const Covariations& measured, std::span<const Covariation> unrelated);

  /// Whether the tiles have enough pixels to show what varies together within them.
  bool has_pixels() const;

  /// The share of the second's variance between tiles that neither the first nor pixel noise explains.
  double own_share(const Covariation& pair) const;
  /// That is under `most`, and the two agree between tiles more than unrelated pairs do.
  bool follows(const Covariation& pair, double most) const;
  /// They rise and fall together from pixel to pixel.
  bool move_together(const Covariation& pair) const;
  /// Their ratio varies far less between tiles than that of unrelated pairs. Two markers follow each other
  /// through the classes, but fail this.
  bool keep_ratio(const Covariation& pair) const;
  /// So much less that the pixels need not confirm it.
  bool keep_ratio_closely(const Covariation& pair) const;

  /// A pixel has one or the other, as when a centroid falls now to this side and now to that.
  static bool take_turns(const Covariation& pair);
  /// Their ratio varies between tiles only as much as pixel noise explains, where unrelated pairs would show
  /// more. So it is with a peak that is cut in two at random.
  bool share_one_signal(const Covariation& pair) const;

 private:
  double own_variance(const Covariation& pair) const;
  double relative_own_variance(const Covariation& pair) const;

  double tiles_;
  double within_df_;
  double noise_in_mean_;
  /// Of the unrelated pairs: high correlations, and the usual own variance relative to the mean square.
  double high_between_ = 1;
  double high_within_ = 1;
  double usual_own_ = 0;
};

}  // namespace multipfa::features
