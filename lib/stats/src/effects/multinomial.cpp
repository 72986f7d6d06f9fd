#include "effects/multinomial.h"

#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "effects/logit_fit.h"

namespace multipfa::stats {

/// One thread's view of one feature at a time.
class Multinomial::Feature {
 public:
  explicit Feature(const Multinomial& model)
      : model_(model), count_(static_cast<int>(model.classes_.size())), low_(count_), high_(count_) {}

  void select(Index feature) {
    feature_ = feature;
    influenced_group_ = -1;
    column_ = model_.values_.col(feature).data();
    for (int c = 0; c < count_; ++c) {
      double low = column_[model_.classes_[c].front()];
      double high = low;
      for (const Index row : model_.classes_[c]) {
        low = std::min(low, column_[row]);
        high = std::max(high, column_[row]);
      }
      low_[c] = low;
      high_[c] = high;
    }
    group_.resize(count_);
    std::iota(group_.begin(), group_.end(), 0);
    for (int a = 0; a < count_; ++a) {
      for (int b = 0; b < a; ++b) {
        if (high_[a] > low_[b] && high_[b] > low_[a])
          std::replace(group_.begin(), group_.end(), int{group_[a]}, int{group_[b]});
      }
    }
  }

  void fit(Eigen::Ref<Eigen::VectorXd> coefficients) {
    coefficients.setConstant(kMissing);
    for (int group = 0; group < count_; ++group) {
      if (std::count(group_.begin(), group_.end(), group) < 2)
        continue;
      const int m = load(group);
      if (!fit_.maximise(theta_))
        continue;
      for (int c = 0; c <= m; ++c) {
        coefficients[members_[c]] = c < m ? theta_[c] : 0;
        coefficients[count_ + members_[c]] = c < m ? theta_[m + c] : 0;
      }
    }
  }

  /// Where there is a slope, also sets `influence` for rows(), to unit length.
  Slope slope(ClassPair pair, Eigen::VectorXd& influence) {
    const double low = std::min(low_[pair.tested], low_[pair.baseline]);
    const double high = std::max(high_[pair.tested], high_[pair.baseline]);
    if (high - low <= kRounding * std::max(std::abs(low), std::abs(high)))
      return {.status = Status::Constant};
    const auto coefficients = model_.coefficients_.col(feature_);
    if (group_[pair.tested] != group_[pair.baseline] || std::isnan(coefficients[pair.tested]))
      return {.status = Status::Separated};
    if (influenced_group_ != group_[pair.tested]) {
      influenced_group_ = group_[pair.tested];
      const int m = load(influenced_group_);
      theta_.resize(2 * m);
      for (int c = 0; c < m; ++c) {
        theta_[c] = coefficients[members_[c]];
        theta_[m + c] = coefficients[count_ + members_[c]];
      }
      fit_.slope_influences(theta_, influences_);
    }
    influence = influences_.col(position(pair.tested)) - influences_.col(position(pair.baseline));
    const double error = influence.norm();
    if (!std::isnormal(error))
      return {.status = Status::Separated};
    influence *= 1 / error;
    const double beta = coefficients[count_ + pair.tested] - coefficients[count_ + pair.baseline];
    z_ = beta / error;
    return {fit_.unscaled(beta), fit_.unscaled(error), Status::Ok};
  }

  /// Of the last slope, from before it was scaled back, which may overflow.
  double z() const { return z_; }
  int group_of(int c) const { return group_[c]; }
  const Rows& rows() const { return rows_; }
  const std::vector<int>& members() const { return members_; }

 private:
  int position(int c) const {
    return static_cast<int>(std::find(members_.begin(), members_.end(), c) - members_.begin());
  }

  /// Returns the number of the group's classes besides the reference.
  int load(int group) {
    wanted_.clear();
    for (int c = 0; c < count_; ++c) {
      if (group_[c] == group)
        wanted_.push_back(c);
    }
    if (wanted_ != members_) {
      members_ = wanted_;
      rows_.clear();
      labels_.clear();
      for (const int c : members_) {
        rows_.insert(rows_.end(), model_.classes_[c].begin(), model_.classes_[c].end());
        labels_.resize(rows_.size(), position(c));
      }
    }
    const double centre = low_(members_).maxCoeff() / 2 + high_(members_).minCoeff() / 2;
    const int m = static_cast<int>(members_.size()) - 1;
    fit_.load(column_, rows_, labels_, m, centre);
    return m;
  }

  const Multinomial& model_;
  int count_;
  Index feature_ = 0;
  const double* column_ = nullptr;
  double z_ = kMissing;
  Eigen::VectorXd low_, high_, theta_;
  std::vector<int> group_, wanted_, members_, labels_;
  Rows rows_;
  /// Those of one group of this feature, which serve all its pairs.
  Eigen::MatrixXd influences_;
  int influenced_group_ = -1;
  LogitFit fit_;
};

Index Multinomial::features_per_task() const {
  return std::max<Index>(2 * kFeaturesPerTask / std::ssize(classes_), 1);
}

Multinomial::Multinomial(const Eigen::MatrixXd& values, std::vector<Rows> classes)
    : values_(values), classes_(std::move(classes)), coefficients_(2 * std::ssize(classes_), values.cols()) {
  parallel_ranges(values.cols(), features_per_task(), [&](Index begin, Index end) {
    Feature feature(*this);
    for (Index j = begin; j < end; ++j) {
      feature.select(j);
      feature.fit(coefficients_.col(j));
    }
  });
}

std::vector<std::vector<Slope>> Multinomial::slopes(const std::vector<ClassPair>& pairs,
                                                    const std::vector<int>& units) const {
  std::map<int, Index> numbers;
  std::vector<Index> unit_of_row;
  unit_of_row.reserve(units.size());
  for (const int unit : units)
    unit_of_row.push_back(numbers.emplace(unit, std::ssize(numbers)).first->second);
  std::vector result(pairs.size(), std::vector<Slope>(values_.cols()));
  parallel_ranges(values_.cols(), features_per_task(), [&](Index begin, Index end) {
    Feature feature(*this);
    Eigen::VectorXd influence;
    Eigen::VectorXd by_unit;
    std::vector<std::size_t> order(pairs.size());
    std::iota(order.begin(), order.end(), 0);
    for (Index j = begin; j < end; ++j) {
      feature.select(j);
      std::ranges::sort(order, {}, [&](std::size_t pair) { return feature.group_of(pairs[pair].tested); });
      for (const std::size_t pair : order) {
        Slope& slope = result[pair][j] = feature.slope(pairs[pair], influence);
        if (units.empty() || slope.status != Status::Ok)
          continue;
        by_unit.setZero(std::ssize(numbers));
        for (Index i = 0; i < influence.size(); ++i)
          by_unit[unit_of_row[feature.rows()[i]]] += influence[i];
        slope.error *= by_unit.norm();
      }
    }
  });
  return result;
}

TestStatistics Multinomial::statistics(ClassPair pair) const {
  std::vector<Index> starts{0};
  for (const Rows& rows : classes_)
    starts.push_back(starts.back() + std::ssize(rows));
  Eigen::VectorXd z = Eigen::VectorXd::Constant(values_.cols(), kMissing);
  Eigen::MatrixXd influences(starts.back(), values_.cols());
  parallel_ranges(values_.cols(), kFeaturesPerTask, [&](Index begin, Index end) {
    Feature feature(*this);
    Eigen::VectorXd influence;
    for (Index j = begin; j < end; ++j) {
      feature.select(j);
      if (feature.slope(pair, influence).status != Status::Ok)
        continue;
      z[j] = feature.z();
      influences.col(j).setZero();
      Index taken = 0;
      for (const int c : feature.members()) {
        const Index size = std::ssize(classes_[c]);
        influences.col(j).segment(starts[c], size) = influence.segment(taken, size);
        taken += size;
      }
    }
  });
  return keep_tested(Method::Published, std::move(z), std::move(influences),
                     static_cast<double>(starts.back() - 2));
}

}  // namespace multipfa::stats
