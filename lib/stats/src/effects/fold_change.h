#pragma once

#include <functional>

#include "multipfa/stats/results.h"

namespace multipfa::stats {

/// Natural logarithms. An end of the interval may be infinite.
struct FoldChange {
  double estimate = kMissing;
  double low = kMissing;
  double high = kMissing;
};

/// Inverts a test. `z_without` gives its Z once a log fold change is taken out of the tested class. The
/// estimate leaves a Z of 0, and the interval holds those that leave a |Z| of up to `critical`. `error` is
/// a rough standard error. All are missing where no fold change explains the difference.
FoldChange invert_test(const std::function<double(double)>& z_without, double critical, double error);

}  // namespace multipfa::stats
