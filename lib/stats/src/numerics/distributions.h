#pragma once

namespace multipfa::stats {

/// P(|N(0, 1)| > |z|).
double two_sided_p(double z);

/// The |Z| with this two-sided p-value; infinite for 0.
double two_sided_cut(double p);

/// Rough is good to about five digits, and several times as fast.
enum class Precision { Fine, Rough };

/// The |Z| with the same tail probability as Student's t, which counts as 1e-300 at the least.
double normal_score(double t, double df, Precision precision = Precision::Fine);

/// The |Z| with the same tail probability as F. Rough is good to about a tenth of that probability.
double f_score(double f, double numerator_df, double df, Precision precision);

/// The t with this two-sided p-value.
double t_with_p(double p, double df);

double chi_squared_tail(double value, double df);
/// The value with this tail.
double chi_squared_cut(double p, double df);
double chi_squared_quantile(double df, double probability);

/// The moments of log(chi-squared / df).
struct LogChiSquared {
  double df = 0;
  double mean = 0;
  double variance = 0;
};

LogChiSquared log_chi_squared(double df);

/// The degrees of freedom at which log_chi_squared has this variance.
double df_with_log_variance(double variance);

/// The chance of at least this many successes.
double binomial_tail(int successes, int trials, double chance);

}  // namespace multipfa::stats
