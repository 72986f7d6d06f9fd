// A sample of the pilot's features gets a fold change, and the list's threshold follows from what is then
// expected of all (Jung 2005), given each of a few draws of the common factors.

#include "multipfa/stats/power.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>

#include "factors/rough_factors.h"
#include "multipfa/stats/compare.h"
#include "multipfa/stats/factors.h"
#include "numerics/distributions.h"
#include "numerics/kernels.h"
#include "numerics/parallel.h"
#include "tests/question_test.h"

namespace multipfa::stats {
namespace {

/// These four trade time against precision. `validate.sh --part planning` measures what they leave.
constexpr Index kPilotFeatures = 150;
constexpr int kFactorDraws = 8;
constexpr Index kValuesOfFeature = 24;
constexpr int kCutHalvings = 7;
/// The share of the units that must have a feature, for the sentence on what a study could have found.
constexpr double kCommonShare = 0.75;
/// A p-value of 8e-11, which is below any threshold that a list of a million features needs.
constexpr double kHighestCut = 6.5;

double normal_cdf(double x) {
  return std::erfc(-x / std::numbers::sqrt2) / 2;
}

/// Evenly spread between 0 and 1, and unrelated from one prime to the next.
double spread_share(Index index, int prime) {
  return std::clamp(std::fmod((static_cast<double>(index) + 0.5) * std::sqrt(prime), 1), 0.01, 0.99);
}

double normal_quantile(double share) {
  return std::copysign(two_sided_cut(2 * std::min(share, 1 - share)), share - 0.5);
}

/// The t with the tail of this Z (Gaver and Kafadar 1984).
double t_cut(double z, double df) {
  return std::sqrt(df * std::expm1(z * z * (df - 1.5) / ((df - 1) * (df - 1))));
}

/// One test of one feature in the new study.
struct Prospect {
  Index feature = 0;
  /// In true standard errors: the effect, and the mean and variance of the error that the test will estimate.
  double effect = 0;
  double error = 0;
  double error_variance = 0;
  double df = 0;
};

/// The mean of each Z where nothing differs, and 1 over its spread.
struct Chance {
  Eigen::ArrayXd mean;
  Eigen::ArrayXd scale;
};

class Forecaster {
 public:
  Forecaster(const QuestionTest& test, const TestStatistics& statistics, const Layout& layout,
             const TestOptions& options, double share)
      : layout_(layout), options_(options), share_(share), tested_(static_cast<double>(statistics.z.size())) {
    const Index count = std::min(kPilotFeatures, statistics.z.size());
    const FactorFit fit = fit_factors(statistics, options.pfa);
    is_common_.resize(count);
    loadings_.resize(count, fit.loadings.cols());
    for (Index i = 0; i < count; ++i) {
      const Index at = i * statistics.z.size() / count;
      features_.push_back(test.pilot(statistics.features[at]));
      is_common_[i] =
          (features_.back().tests.front().values.array() != 0).cast<double>().mean() >= kCommonShare;
      loadings_.row(i) = fit.loadings.row(at);
      // A pilot's variances are more unequal than the true ones, so each is drawn from its posterior.
      for (const PilotTest& way : features_.back().tests)
        variances_.push_back((way.prior_df * way.prior_variance + way.df * way.variance) /
                             chi_squared_quantile(way.prior_df + way.df, spread_share(i, 2)));
    }
    constexpr std::array kPrimes = {3, 5, 7, 11, 13, 17, 19, 23, 29, 31};
    factors_.resize(loadings_.cols(), kFactorDraws);
    for (Index k = 0; k < factors_.size(); ++k) {
      const double quantile =
          k % factors_.rows() == 0
              ? (static_cast<double>(k) / static_cast<double>(factors_.rows()) + 0.5) / kFactorDraws
              : spread_share(k / factors_.rows(), kPrimes.at(k % factors_.rows() % kPrimes.size()));
      factors_(k) = normal_quantile(quantile);
    }
    common_ = loadings_ * factors_;
    noise_ = Eigen::ArrayXXd::NullaryExpr(
        count, 5, [&](Index i, Index use) { return normal_quantile(spread_share(i, kPrimes.at(use))); });
    own_ = (1 - loadings_.rowwise().squaredNorm().array()).max(0.05);
  }

  bool has_rare_features() const { return is_common_.any() && !is_common_.all(); }

  /// Of all features that differ, or of those among them that most units have.
  double power(double units, double fold_change, bool common_only = false) const {
    const std::vector<Prospect> prospects = prospects_at(units, fold_change);
    double sum = 0;
    for (int draw = 0; draw < kFactorDraws && !features_.empty(); ++draw) {
      const Chance real{common_.col(draw), own_.rsqrt()};
      const Chance seen = seen_chance(independence() * (units - 1), draw);
      double low = two_sided_cut(options_.threshold.value_or(options_.alpha / 2));
      double high = options_.threshold ? low : kHighestCut;
      for (int round = 0; round < kCutHalvings && low < high; ++round) {
        const double cut = (low + high) / 2;
        (keeps_to_alpha(cut, found(prospects, cut, draw).mean(), real, seen) ? high : low) = cut;
      }
      const Eigen::ArrayXd chances = found(prospects, (low + high) / 2, draw);
      sum += common_only ? is_common_.select(chances, 0).sum() / static_cast<double>(is_common_.count())
                         : chances.mean();
    }
    return sum / kFactorDraws;
  }

 private:
  /// Degrees of freedom for each unit of a class. As many of the new units are paired as of the old.
  double independence() const {
    return 2 - 2 * static_cast<double>(layout_.pairs) / static_cast<double>(layout_.size());
  }

  /// As the estimate of the FDP will see it: the new study fits only a few factors, by a regression with the
  /// errors of its own size.
  Chance seen_chance(double df, int draw) const {
    const Index k = std::min(factors_.rows(), most_automatic_factors(df));
    const auto count = static_cast<double>(k);
    const double left = std::max(df - count, 1.0);
    const auto factors = factors_.col(draw).head(k);
    const Eigen::ArrayXd shared = loadings_.leftCols(k).rowwise().squaredNorm();
    const Eigen::ArrayXd own = (1 - shared).max(0.05);
    // Sums of squares, with a chi-squared value by Wilson and Hilferty (1931).
    const Eigen::ArrayXd residual =
        own * left * (1 - 2 / (9 * left) + noise_.col(0) * std::sqrt(2 / (9 * left))).max(0.05).cube();
    const Eigen::ArrayXd explained =
        ((df * shared).sqrt() + own.sqrt() * noise_.col(1)).square() + own * (count - 1);
    const Eigen::ArrayXd total = residual + std::min(count, 1.0) * explained;
    const Eigen::ArrayXd common = (loadings_.leftCols(k) * factors).array() * std::sqrt(df) +
                                  own.sqrt() * factors.norm() * noise_.col(2);
    const double allowance = df / left * (1 + std::min(factors.squaredNorm(), count) / left);
    return {common.abs() / total.sqrt(), (residual / total * allowance).rsqrt()};
  }

  /// Chance gives each class another number of units with the feature, and the smaller one counts most.
  double units_that_have(double part, double units, Index feature) const {
    const auto count = [&](Index use) {
      return std::round(part * units + noise_(feature, use) * std::sqrt(units * part * (1 - part)));
    };
    return std::min(count(3), count(4)) < 2 ? 1 : 2 / (1 / count(3) + 1 / count(4));
  }

  std::vector<Prospect> prospects_at(double units, double fold_change) const {
    std::vector<Prospect> prospects;
    // A small study trusts its prior less than the pilot did.
    std::map<std::pair<bool, int>, double> prior_dfs;
    for (Index i = 0; i < std::ssize(features_); ++i) {
      for (const PilotTest& way : features_[i].tests) {
        const double part = static_cast<double>(way.values.size()) / static_cast<double>(layout_.size());
        const bool is_first = &way == features_[i].tests.data();
        const double have = is_first ? units : units_that_have(part, units, i);
        const double df = (is_first ? independence() : 2) * (have - 1);
        const int whole_df = std::max(static_cast<int>(std::lround(df)), 1);
        const auto [prior, is_new] = prior_dfs.try_emplace({is_first, whole_df});
        if (is_new)
          prior->second = way.grounds.prior_df(whole_df);
        const double prior_df = prior->second;
        const auto [effect, widening] = changed(way.values, fold_change);
        const double variance = variances_[prospects.size()] * widening;
        // Priors of different weight agree on the mean of the log variances.
        const double prior_variance =
            prior_df > 0 ? way.prior_variance *
                               std::exp(log_chi_squared(prior_df).mean - log_chi_squared(way.prior_df).mean)
                         : 0;
        const double all_df = prior_df + df;
        const double squared = (prior_df * prior_variance * widening / variance + df) / all_df;
        const double doubt = df / (2 * all_df * all_df * squared);
        prospects.push_back({i, df >= 1 ? effect / std::sqrt(2 * variance / have) : 0,
                             std::sqrt(squared - doubt), doubt, std::max(all_df, 2.0)});
      }
    }
    return prospects;
  }

  /// The log scale bends towards 0, so a fold change moves a feature by less there, and changes its variance.
  static std::pair<double, double> changed(const Eigen::VectorXd& logs, double fold_change) {
    const Index count = std::min(logs.size(), kValuesOfFeature);
    const Eigen::ArrayXd some =
        Eigen::ArrayXd::NullaryExpr(count, [&](Index i) { return logs[i * logs.size() / count]; });
    const Eigen::ArrayXd low = (some.sinh() * 2 / (1 + fold_change)).asinh();
    const Eigen::ArrayXd high = (some.sinh() * 2 * fold_change / (1 + fold_change)).asinh();
    const auto squares = [](const Eigen::ArrayXd& values) {
      return (values - values.mean()).square().sum() + 1e-12;
    };
    return {std::abs(high.mean() - low.mean()), (squares(low) + squares(high)) / (2 * squares(some))};
  }

  /// Each feature's chance if it differs, by the normal approximation to the noncentral t.
  Eigen::ArrayXd found(const std::vector<Prospect>& prospects, double cut, int draw) const {
    const double twice = two_sided_cut(two_sided_p(cut) / 2);
    Eigen::ArrayXd chances = Eigen::ArrayXd::Zero(std::ssize(features_));
    for (const Prospect& prospect : prospects) {
      const Index i = prospect.feature;
      const double t = t_cut((features_[i].penalty > 1 ? twice : cut) / features_[i].margin, prospect.df);
      const double mean = prospect.effect + (i % 2 == 0 ? 1 : -1) * common_(i, draw) - t * prospect.error;
      if (const double chance = normal_cdf(mean / std::sqrt(own_[i] + t * t * prospect.error_variance));
          chance > chances[i])
        chances[i] = chance;
    }
    return chances;
  }

  double expected_by(const Chance& chance, double cut) const {
    const double sum =
        kernels::normal_tail_sum(chance.mean.data(), chance.scale.data(), chance.mean.size(), cut).value;
    return tested_ * sum / static_cast<double>(chance.mean.size());
  }

  bool keeps_to_alpha(double cut, double power, const Chance& real, const Chance& seen) const {
    // The feature in question is itself on the list.
    const double listed =
        1 + (1 - share_) * expected_by(real, cut) + std::max(share_ * tested_ - 1, 0.0) * power;
    const double allowed = options_.alpha * listed;
    return 2 * tested_ * two_sided_p(cut) <= allowed || expected_by(seen, cut) <= allowed;
  }

  const Layout& layout_;
  const TestOptions& options_;
  double share_;
  double tested_;
  std::vector<PilotFeature> features_;
  Eigen::ArrayX<bool> is_common_;
  /// One for each test of each feature.
  std::vector<double> variances_;
  Eigen::MatrixXd loadings_;
  Eigen::MatrixXd factors_;
  /// For each feature, what each draw of the factors adds to its Z, and the variance that is left.
  Eigen::MatrixXd common_;
  Eigen::ArrayXd own_;
  /// Five standard normal values for each feature.
  Eigen::ArrayXXd noise_;
};

/// The least value that is enough, to a few percent.
template <typename Enough>
std::optional<double> least_enough(double low, double high, const Enough& is_enough) {
  if (!is_enough(high))
    return std::nullopt;
  while (high > 1.03 * low) {
    const double middle = std::sqrt(low * high);
    (is_enough(middle) ? high : low) = middle;
  }
  return high;
}

}  // namespace

PowerForecast forecast_power(const Eigen::MatrixXd& values, const Design& design, ClassPair pair,
                             const TestOptions& test, const PowerOptions& options) {
  TestOptions moderated = test;
  moderated.method = Method::Moderated;
  check_design(design, {pair}, moderated);
  Study study{values, design, moderated};
  const Layout layout = lay_out(pair_question(design, pair));
  const auto pilot = test_for(study, layout);
  const TestStatistics statistics = pilot->statistics();
  const Forecaster forecaster(*pilot, statistics, layout, moderated, options.share);
  // A feature too rare for a test in the pilot will hardly be found.
  const double testable = static_cast<double>(statistics.z.size()) / static_cast<double>(values.cols());

  PowerForecast forecast{options.share, {}, {}, {}, forecaster.has_rare_features()};
  for (const int units : options.units_per_class) {
    for (const double fold_change : options.fold_changes)
      forecast.points.push_back({units, fold_change});
  }
  const auto finds = [&](double units, double fold_change) {
    return forecaster.power(units, fold_change, forecast.of_common_features) >= PowerForecast::kWantedPower;
  };
  const double own_units =
      2.0 * static_cast<double>(layout.tested * layout.baseline) / static_cast<double>(layout.size());
  io::for_each_index(forecast.points.size() + 2, [&](std::size_t task) {
    if (task == 0) {
      forecast.least_fold_change = least_enough(1.01, PowerForecast::kLargestFoldChange,
                                                [&](double change) { return finds(own_units, change); });
    } else if (task == 1) {
      if (const auto units =
              least_enough(2.9, PowerForecast::kMostUnits, [&](double count) { return finds(count, 2); }))
        forecast.units_for_twofold = static_cast<int>(std::ceil(*units));
    } else {
      PowerPoint& point = forecast.points[task - 2];
      point.power = testable * forecaster.power(point.units_per_class, point.fold_change);
    }
  });
  return forecast;
}

}  // namespace multipfa::stats
