// Moderated t statistics of fold changes, after the scale between the classes is taken out.

#include <array>
#include <numbers>
#include <utility>

#include "effects/fold_change.h"
#include "models/detected_difference.h"
#include "models/noisy_class.h"
#include "numerics/distributions.h"
#include "numerics/kernels.h"
#include "tests/log_scale.h"
#include "tests/question_test.h"
#include "tests/scales.h"
#include "tests/spills.h"
#include "tests/variance_prior.h"

namespace multipfa::stats {
namespace {

/// The scale, the weights and the priors all come from the data, and the estimate of the FDP has errors of
/// its own. docs/validation.md says how this margin on every Z was chosen.
constexpr double kZMargin = 0.985;
/// The better of two tests follows the factors less closely than either does.
constexpr double kOneOfTwoTests = 0.9;
/// A smaller shift of the log scale is as good as linear on the log values.
constexpr double kLinearShift = 0.02;
constexpr int kMostRescalings = 3;
/// What spills and a bias add to a variance is within the margin on Z up to this share.
constexpr double kNegligibleVariance = 0.01;

/// The priors of the two errors of a difference.
struct Priors {
  VariancePrior classical;
  VariancePrior sandwich;
  /// A difference that is worked out alone gets what pool_unequal_spread gave all.
  double most_sandwich_df = HUGE_VAL;

  Priors() = default;
  Priors(const std::vector<Difference>& differences, const Eigen::VectorXd& intensity_rank, double overlap)
      : classical(differences, &Difference::classical, intensity_rank, overlap),
        sandwich(differences, &Difference::sandwich, intensity_rank, overlap) {
    for (const Difference& difference : differences) {
      if (difference.concentration > 0)
        most_sandwich_df = difference.sandwich.df;
    }
  }

  double z(Difference difference, Index feature, double spilled,
           Precision precision = Precision::Rough) const {
    if (std::isnan(difference.effect))
      return kMissing;
    difference.sandwich.df = std::min(difference.sandwich.df, most_sandwich_df);
    classical.moderate(difference, feature);
    sandwich.moderate(difference, feature);
    if (!(difference.classical.error > 0))
      return kMissing;
    if (spilled > 0) {
      difference.classical.error = std::hypot(difference.classical.error, spilled);
      difference.sandwich.error = std::hypot(difference.sandwich.error, spilled);
    }
    return kZMargin * cautious_z(difference, precision);
  }
};

/// The Z with the chance that the better of two independent tests has (Sidak 1967).
double best_of_two(double z) {
  const double p = two_sided_p(z);
  return std::copysign(two_sided_cut(std::max(p * (2 - p), 1e-300)), z);
}

void multiply_by_exp(Eigen::VectorXd& values, const Eigen::VectorXd& logs) {
  for (Index i = 0; i < values.size(); ++i)
    values[i] *= std::exp(logs[i]);
}

/// What the test of one set of labels found, beside the Z.
struct Fit {
  /// For each unit, what was left of its log scale.
  Eigen::VectorXd log_scales;
  UnchangedFeatures unchanged;
  Priors all;
  Priors detected;
  /// For each feature: whether its Z compares only the units that have it.
  std::vector<std::uint8_t> among_detected;
  /// For each feature, the error that more units would not shrink.
  Eigen::VectorXd spilled;
};

class ModeratedTest : public QuestionTest {
 public:
  ModeratedTest(Study& study, const Layout& layout)
      : values_(study.values),
        options_(study.options),
        layout_(layout),
        model_(model_of(layout, study.values, WelchDf::FromDesign)),
        scales_(Eigen::VectorXd::Ones(layout.size())) {
    Eigen::VectorXd column;
    for (Index j = 0; j < values_.cols(); ++j) {
      gather_scaled(values_.col(j).data(), layout.rows, column);
      varying_.push_back(column.maxCoeff() > column.minCoeff());
      has_gaps_.push_back(varying_.back() && (column.array() == 0).any());
    }
    if (!study.options.keep_scale)
      scale_features_ = scale_features(values_, layout, varying_);
    if (!scale_features_.empty()) {
      scales_ = unit_scales(values_, layout.rows, scale_features_);
      const Eigen::VectorXd totals =
          (study.undivided != nullptr ? *study.undivided : values_).cwiseAbs().rowwise().sum()(layout.rows);
      log_totals_ = (totals.array() > 0).select(totals, totals.maxCoeff()).array().log();
    }
    logs_.fill(values_, layout.rows, scales_);
  }

  TestStatistics statistics() override {
    find_scales({}, real_);
    for (int round = 0; round < kMostRescalings; ++round) {
      const Eigen::VectorXd shift = layout_.asked * model_->coefficients(real_.log_scales);
      if (shift.maxCoeff() - shift.minCoeff() < kLinearShift)
        break;
      multiply_by_exp(scales_, layout_.is_pair() ? shift : (shift.array() - shift.mean()).matrix());
      logs_.fill(values_, layout_.rows, scales_);
      find_scales({}, real_);
    }
    return test({}, {}, real_);
  }

  TestStatistics shuffled(const Shuffle& shuffle, Eigen::MatrixXd spare) const override {
    Fit fit;
    find_scales(shuffle, fit);
    return test(shuffle, std::move(spare), fit);
  }

  void complete(PairResult& result) const override {
    if (!scale_features_.empty()) {
      const Eigen::VectorXd slopes = model_->coefficients(scales_.array().log().matrix() + real_.log_scales);
      const Eigen::VectorXd fitted = layout_.asked * slopes;
      const double shift =
          std::copysign(fitted.maxCoeff() - fitted.minCoeff(), slopes.size() == 1 ? slopes[0] : 1);
      result.scale = {shift / std::numbers::ln2, real_.unchanged.share, real_.unchanged.rival};
      result.row_scales.assign(values_.rows(), kMissing);
      for (Index i = 0; i < layout_.size(); ++i)
        result.row_scales[layout_.rows[i]] = scales_[i] * std::exp(real_.log_scales[i]);
    }
    parallel_ranges(std::ssize(result.effects), kFeaturesPerTask, [&](Index begin, Index end) {
      for (Index j = begin; j < end; ++j) {
        if (std::isnan(result.tests[j].z))
          continue;
        const FoldChange change = layout_.along.size() > 0 ? fold_change(j) : FoldChange();
        result.effects[j].tested = {change.estimate / std::numbers::ln2, change.low / std::numbers::ln2,
                                    change.high / std::numbers::ln2, real_.among_detected[j] != 0};
      }
    });
  }

  PilotFeature pilot(Index j) const override {
    const Eigen::VectorXd logs = logs_.values.col(j);
    Eigen::VectorXd column = logs - logs_.response[j] * real_.log_scales;
    const StandardError all = model_->of(column).classical;
    // An error over this is the spread of one unit.
    const double reach = 1 / static_cast<double>(layout_.tested) + 1 / static_cast<double>(layout_.baseline);
    const VariancePrior& prior = real_.all.classical;
    PilotFeature feature{{{logs, all.error * all.error / reach, all.df, prior.variance(j) / reach, prior.df(),
                           prior.grounds()}},
                         has_gaps_[j] ? 2.0 : 1.0,
                         kZMargin};
    const Shuffle unshuffled;
    const Difference some =
        has_gaps_[j] ? DetectedDifference(layout_, unshuffled).of(logs, real_.log_scales) : Difference();
    if (!std::isnan(some.effect) && some.classical.error > 0) {
      std::vector<double> detected;
      std::ranges::copy_if(logs, std::back_inserter(detected), [](double value) { return value != 0; });
      feature.tests.push_back({Eigen::VectorXd::Map(detected.data(), std::ssize(detected)),
                               std::pow(some.classical.error / some.error_per_spread, 2), some.classical.df,
                               real_.detected.classical.variance(j), real_.detected.classical.df(),
                               real_.detected.classical.grounds()});
    }
    return feature;
  }

 private:
  /// The effect, or its parts, that these scales give every feature.
  Eigen::VectorXd shift_of(const Eigen::VectorXd& log_scales, const Shuffle& shuffle) const {
    Eigen::VectorXd ordered = log_scales(model_->reading_order(shuffle));
    const Difference shift = model_->of(ordered, shuffle);
    if (std::isnan(shift.effect))
      return Eigen::VectorXd::Zero(layout_.asked.cols());
    return shift.parts.size() > 0 ? shift.parts : Eigen::VectorXd::Constant(1, shift.effect);
  }

  std::vector<Difference> differences(const Shuffle& shuffle, const Eigen::VectorXd& log_scales,
                                      Eigen::MatrixXd* influence) const {
    const Rows order = model_->reading_order(shuffle);
    const Eigen::VectorXd ordered_scales = log_scales(order);
    const auto read = [&](Index j, Eigen::VectorXd& column) {
      column.resize(layout_.size());
      if (!varying_[j]) {
        column.setZero();
        return;
      }
      const double* logs = logs_.values.col(j).data();
      const double response = logs_.response[j];
      for (Index i = 0; i < column.size(); ++i)
        column[i] = logs[order[i]] - response * ordered_scales[i];
      prefetch_next_column(logs_.values, j);
    };
    return model_->of_all(values_.cols(), read, shuffle, influence);
  }

  /// Scaling every unit, rather than shifting the effects, brings the scale's error into each variance.
  void find_scales(const Shuffle& shuffle, Fit& fit) const {
    fit.log_scales.setZero(layout_.size());
    if (scale_features_.empty())
      return;
    std::vector<Difference> first = differences(shuffle, fit.log_scales, nullptr);
    const VariancePrior prior(first, &Difference::classical, logs_.intensity_rank, 0);
    for (const Index j : scale_features_)
      prior.moderate(first[j], j);
    const Eigen::VectorXd as_given = -shift_of(scales_.array().log(), shuffle);
    fit.unchanged = find_unchanged(first, logs_.response, scale_features_,
                                   {as_given, as_given + shift_of(log_totals_, shuffle)});
    kernels::add_product(logs_.values.data(), layout_.size(), values_.cols(), fit.unchanged.weights.data(),
                         fit.log_scales.data());
    fit.log_scales.array() -= fit.log_scales.mean();
  }

  std::vector<Difference> detected_differences(const Shuffle& shuffle,
                                               const Eigen::VectorXd& log_scales) const {
    std::vector<Difference> result(values_.cols());
    parallel_ranges(values_.cols(), kFeaturesPerTask, [&](Index begin, Index end) {
      DetectedDifference detected(layout_, shuffle);
      for (Index j = begin; j < end; ++j) {
        if (has_gaps_[j])
          result[j] = detected.of(logs_.values.col(j), log_scales);
      }
    });
    pool_unequal_spread(result);
    return result;
  }

  TestStatistics test(const Shuffle& shuffle, Eigen::MatrixXd influence, Fit& fit) const {
    std::vector<Difference> all = differences(shuffle, fit.log_scales, &influence);
    const std::vector<Difference> detected = detected_differences(shuffle, fit.log_scales);
    const double df = weigh_noisy_class(layout_, mean_influence_df(all), influence);
    allow_for_noisy_direction(*model_, all, influence);
    const double overlap = mean_squared_correlation(influence, df);
    fit.all = {all, logs_.intensity_rank, overlap};
    fit.detected = {detected, logs_.intensity_rank, overlap};
    fit.spilled = spilled_errors(options_.spills, all, logs_.response, influence, df);
    // Shuffled classes have no bias, so allowing for one would make chance, and with it the bound, too small.
    const double bias = shuffle.empty() ? options_.bias : 0;
    const double beyond_margin = std::pow(bias / model_->error_per_spread(), 2) - kNegligibleVariance;
    for (Index j = 0; j < fit.spilled.size(); ++j)
      fit.spilled[j] = std::sqrt(
          std::max(std::pow(fit.spilled[j], 2) + beyond_margin * std::pow(all[j].classical.error, 2), 0.0));
    fit.among_detected.assign(all.size(), 0);
    // A rough t has five digits, but a rough F is only good enough for a shuffle.
    const Precision precision =
        shuffle.empty() && layout_.asked.cols() > 1 ? Precision::Fine : Precision::Rough;
    Eigen::VectorXd z(values_.cols());
    parallel_ranges(z.size(), kFeaturesPerTask, [&](Index begin, Index end) {
      DetectedDifference again(layout_, shuffle);
      for (Index j = begin; j < end; ++j) {
        z[j] = fit.all.z(all[j], j, fit.spilled[j], precision);
        if (!has_gaps_[j] || std::isnan(z[j]))
          continue;
        const double second = fit.detected.z(detected[j], j, fit.spilled[j], precision);
        if (std::abs(second) > std::abs(z[j])) {
          z[j] = second;
          fit.among_detected[j] = 1;
          again.of(logs_.values.col(j), fit.log_scales, influence.col(j).data());
          if (layout_.asked.cols() > 1) {
            Eigen::VectorXd centred = again.centred();
            all[j].parts = model_->of(centred).parts;
            // Of several asked columns, the detected units may leave one.
            z[j] = std::abs(second);
          }
        }
        z[j] = best_of_two(z[j]);
        if (!std::isnan(second))
          influence.col(j) *= kOneOfTwoTests;
      }
    });
    TestStatistics statistics = keep_tested(Method::Moderated, std::move(z), std::move(influence), df);
    add_parts(statistics, all, layout_.asked.cols());
    return statistics;
  }

  FoldChange fold_change(Index j) const {
    const bool on_detected = real_.among_detected[j] != 0;
    const Shuffle unshuffled;
    DetectedDifference detected(layout_, unshuffled);
    Eigen::VectorXd scaled;
    gather_scaled(values_.col(j).data(), layout_.rows, scaled);
    scaled.array() /= scales_.array();
    // No factor turns nothing into something, or changes a sign.
    if (!on_detected && std::ranges::min(means_at_ends(scaled)) <= 0)
      return {};
    const double range = layout_.along.maxCoeff() - layout_.along.minCoeff();
    Eigen::VectorXd column;
    const auto z_without = [&](double change) {
      column = scaled;
      if (layout_.is_pair())
        column.head(layout_.tested) *= std::exp(-change);
      else
        column.array() *= ((layout_.along.array() - layout_.along.mean()) * (-change / range)).exp();
      const double response = to_log_scale(column);
      if (on_detected)
        return real_.detected.z(detected.of(column, real_.log_scales), j, real_.spilled[j]);
      column -= response * real_.log_scales;
      return real_.all.z(model_->of(column), j, real_.spilled[j]);
    };
    const double level = has_gaps_[j] ? 1 - std::sqrt(0.95) : 0.05;
    column = logs_.values.col(j) - logs_.response[j] * real_.log_scales;
    const double error = model_->of(column).classical.error / std::max(logs_.response[j], 0.25);
    const FoldChange whole = invert_test(z_without, two_sided_cut(level), std::max(error, 1e-3));
    const FoldChange change{whole.estimate / range, whole.low / range, whole.high / range};
    return has_gaps_[j] && !on_detected
               ? within_means(change, scaled.array() / real_.log_scales.array().exp())
               : change;
  }

  /// The means where the asked column is high, as in the tested class, and where it is low.
  std::array<double, 2> means_at_ends(const Eigen::ArrayXd& values) const {
    const Eigen::ArrayXd high = (layout_.along.array() > layout_.along.mean()).cast<double>();
    return {(values * high).sum() / high.sum(), (values * (1 - high)).sum() / (1 - high).sum()};
  }

  /// No factor turns a 0 into a value, so where one class has far more of them, only an absurd one makes the
  /// classes look alike. The ratio of the means then stands in, with an interval of the same relative width.
  FoldChange within_means(const FoldChange& change, const Eigen::ArrayXd& scaled) const {
    const auto [high, low] = means_at_ends(scaled);
    const auto [later, earlier] = means_at_ends(layout_.along);
    const double of_means = std::log(high / low) / (later - earlier);
    const double share = of_means / change.estimate;
    if (share > 0 && std::abs(change.estimate) > std::abs(of_means) + std::numbers::ln2 / (later - earlier))
      return {of_means, share * change.low, share * change.high};
    return change;
  }

  const Eigen::MatrixXd& values_;
  const TestOptions& options_;
  const Layout& layout_;
  std::unique_ptr<Model> model_;
  std::vector<bool> varying_;
  /// Exactly 0 in some unit; a value below 0 is a measurement, less a baseline or a tail. These count as two
  /// tests even where the second cannot be made, since their values fall into two clumps, which makes a t too
  /// liberal.
  std::vector<bool> has_gaps_;
  /// Empty where the scale is left as it is.
  std::vector<Index> scale_features_;
  Eigen::VectorXd scales_;
  Eigen::VectorXd log_totals_;
  LogValues logs_;
  Fit real_;
};

std::string describe_moderated(MethodUse use) {
  return std::string(
             "Features were tested with the method \"moderated\", which is MultiPFA's own variant of the "
             "procedure of Vutov and Dickhaus (2022) and is not part of their paper. ") +
         (use.rescaled ? "For each comparison, every unit was rescaled on the largest group of features "
                         "that did not differ. "
                       : "") +
         "Intensities were compared on an inverse hyperbolic sine scale by " +
         describe_t_statistics(use.modelled) +
         ", with variances moderated by empirical Bayes (Smyth 2004). A feature that some units lacked was "
         "also tested in the other units alone, and the better p-value was corrected for the two tests. The "
         "correlation between features came from the residuals, the estimated factors were bounded, and the "
         "error estimate was kept between twice the p-value and twice the estimate of Benjamini and "
         "Hochberg.";
}

}  // namespace

MethodEntry moderated_method() {
  return {{.method = Method::Moderated,
           .name = "moderated",
           .summary = "tests fold changes, and is made for small, unequal, paired and batched studies too.",
           .describe = describe_moderated,
           .linear_model = true,
           .guards = Guards::Full,
           .rescales = true},
          make_test<ModeratedTest>};
}

}  // namespace multipfa::stats
