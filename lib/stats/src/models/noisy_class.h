#pragma once

#include "design/layout.h"

namespace multipfa::stats {

/// The Z of a small, noisy class rest on its few units, and are correlated as its residuals are. Taken from
/// all units alike, their noise would pass for factors, and the FDP would be far too low. For such a pair of
/// independent classes, this weighs each unit's `influence` as its class's mean does, and returns Welch's
/// degrees of freedom. Otherwise it returns `df`.
double weigh_noisy_class(const Layout& layout, double df, Eigen::MatrixXd& influence);

}  // namespace multipfa::stats
