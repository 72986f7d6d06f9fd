#pragma once

namespace multipfa::stats {

/// P(|N(0, 1)| > |z|).
double two_sided_p(double z);

/// The |Z| with this two-sided p-value; infinite for 0.
double two_sided_cut(double p);

/// The |Z| with the same tail probability as Student's t, which counts as 1e-300 at the least.
double normal_score(double t, double df);

double chi_squared_quantile(double df, double probability);

/// The chance of at least this many successes.
double binomial_tail(int successes, int trials, double chance);

}  // namespace multipfa::stats
