#include "numerics/distributions.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/special_functions/trigamma.hpp>
#include <cmath>
#include <limits>
#include <numbers>

namespace multipfa::stats {
namespace {

/// Boost would otherwise work in long double, at several times the cost.
using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

}  // namespace

double two_sided_p(double z) {
  return std::erfc(std::abs(z) / std::numbers::sqrt2);
}

double two_sided_cut(double p) {
  if (p <= 0)
    return std::numeric_limits<double>::infinity();
  return p >= 1 ? 0 : std::numbers::sqrt2 * boost::math::erfc_inv(p, InDouble());
}

double normal_score(double t, double df, Precision precision) {
  const double square = t * t;
  const bool expandable = precision == Precision::Fine ? df >= 30 && square < df / 2 : df >= 4 && square < df;
  if (expandable && square < 100) {
    // Hill's (1970) expansion: far cheaper than the beta function.
    const double a = df - 0.5;
    const double b = 48 * a * a;
    const double y = a * std::log1p(square / df);
    const double third = (((4 * y + 33) * y + 240) * y + 855) / (10 * (b + 0.8 * y * y + 100));
    return std::sqrt(y) * (1 + (y + 3 - third) / b);
  }
  const double p = square < df ? boost::math::ibetac(0.5, df / 2, square / (df + square), InDouble())
                               : boost::math::ibeta(df / 2, 0.5, df / (df + square), InDouble());
  return two_sided_cut(std::max(p, 2e-300));
}

double f_score(double f, double numerator_df, double df, Precision precision) {
  const double explained = numerator_df * f;
  // The saddlepoint approximation of Barndorff-Nielsen (1986), whose two terms cancel at 1.
  if (precision == Precision::Rough && f > 1e-6 && std::abs(f - 1) > 1e-3) {
    const double total = (explained + df) / (numerator_df + df);
    const double root =
        std::copysign(std::sqrt((numerator_df + df) * std::log(total) - numerator_df * std::log(f)), f - 1);
    const double wald = (f - 1) / total * std::sqrt(numerator_df * df / (numerator_df + df) / 2);
    return two_sided_cut(
        std::max(std::erfc((root + std::log(wald / root) / root) / std::numbers::sqrt2) / 2, 2e-300));
  }
  const double p =
      explained < df ? boost::math::ibetac(numerator_df / 2, df / 2, explained / (df + explained), InDouble())
                     : boost::math::ibeta(df / 2, numerator_df / 2, df / (df + explained), InDouble());
  return two_sided_cut(std::max(p, 2e-300));
}

double t_with_p(double p, double df) {
  return quantile(complement(boost::math::students_t_distribution<double, InDouble>(df), p / 2));
}

double chi_squared_tail(double value, double df) {
  return boost::math::gamma_q(df / 2, value / 2, InDouble());
}

double chi_squared_cut(double p, double df) {
  return 2 * boost::math::gamma_q_inv(df / 2, std::clamp(p, 1e-300, 1.0), InDouble());
}

double chi_squared_quantile(double df, double probability) {
  return 2 * boost::math::gamma_p_inv(df / 2, probability, InDouble());
}

LogChiSquared log_chi_squared(double df) {
  return {df, boost::math::digamma(df / 2, InDouble()) - std::log(df / 2),
          boost::math::trigamma(df / 2, InDouble())};
}

double df_with_log_variance(double variance) {
  double low = 1e-3;
  double high = 1e6;
  for (int halving = 0; halving < 48; ++halving) {
    const double middle = std::sqrt(low * high);
    (log_chi_squared(middle).variance > variance ? low : high) = middle;
  }
  return low;
}

double binomial_tail(int successes, int trials, double chance) {
  if (successes <= 0)
    return 1;
  return boost::math::ibeta(static_cast<double>(successes), trials - successes + 1.0, chance, InDouble());
}

}  // namespace multipfa::stats
