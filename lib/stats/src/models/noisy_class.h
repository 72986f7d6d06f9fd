#pragma once

#include "models/model.h"

namespace multipfa::stats {

/// The Z of a small, noisy class rest on its few units, and are correlated as its residuals are. Taken from
/// all units alike, their noise would pass for factors, and the FDP would be far too low. For such a pair of
/// independent classes, this weighs each unit's `influence` as its class's mean does, and returns Welch's
/// degrees of freedom. Otherwise it returns `df`.
double weigh_noisy_class(const Layout& layout, double df, Eigen::MatrixXd& influence);

/// The same fault with several asked columns, where the noise of one class falls into one of their
/// combinations. The features that come out on top are those whose own residuals hide it, so every feature
/// gets the unevenness that all show together.
void allow_for_noisy_direction(const Model& model, std::vector<Difference>& differences,
                               Eigen::MatrixXd& influence);

}  // namespace multipfa::stats
