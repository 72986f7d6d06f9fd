#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "multipfa/analysis/measurement_checks.h"

namespace multipfa::analysis {

/// One comparison with discoveries, or one of the Asked::sides of another question, as the checks of the
/// measurement see it. Each check works out how far its cause alone would move every molecule, and asks how
/// much of the list that explains.
class SuspectedList {
 public:
  static constexpr int kTested = 0;
  static constexpr int kBaseline = 1;

  SuspectedList(const matrix::FeatureMatrix& matrix, const Analysis& analysis, const Comparison& comparison,
                const AnalysisOptions& options, std::size_t sides);

  const std::string& name_of(int side) const { return sides_.names.at(side); }
  const std::vector<Eigen::Index>& rows(int side) const { return sides_.rows.at(side); }
  /// 1 or -1 for a discovery that is higher or lower on the first side, and 0 for all else.
  int direction(std::size_t place) const { return directions_[place]; }
  bool has_discoveries() const { return std::ranges::count(directions_, 0) < std::ssize(directions_); }
  const stats::PairResult& result() const { return comparison_.as_tested(); }
  const char* noun() const { return analysis_.molecules ? "molecule" : "feature"; }
  /// The natural logarithm of the scale that the test took out of the tested class.
  double log_scale() const { return log_scale_; }

  /// What was tested, from the features of a spectrum.
  Eigen::ArrayXd molecules_of(const Eigen::VectorXd& features) const;
  /// Molecules on the scale of the test, which is nearly that of natural logarithms.
  Eigen::ArrayXd logs(const Eigen::ArrayXd& molecules, int side) const;
  Eigen::ArrayXd logs_of_row(Eigen::Index row, int side) const;
  /// Tested class less baseline, on that scale.
  const Eigen::ArrayXd& effects() const { return effects_; }

  /// Less what the test's own scale takes out of a bias.
  Eigen::ArrayXd after_scale(const Eigen::ArrayXd& bias) const;
  /// The discoveries of whose effect the bias makes up over half.
  std::vector<std::size_t> explained_by(const Eigen::ArrayXd& bias) const;
  /// Whether so many false ones would break the stated error rate. A single one among several may be chance.
  bool are_too_many(const std::vector<std::size_t>& explained) const;
  /// "20 of the 28 discoveries for a vs b, such as m/z 412.041, 437.044 and 462.046"
  std::string describe(const std::vector<std::size_t>& explained) const;

 private:
  const matrix::FeatureMatrix& matrix_;
  const Analysis& analysis_;
  const Comparison& comparison_;
  double alpha_;
  double log_scale_ = 0;
  Sides sides_;
  std::vector<int> directions_;
  Eigen::ArrayXd offsets_;
  Eigen::ArrayXd effects_;
};

/// The mean of the first less that of the second, and whether Welch's t finds that at p below 0.01.
struct ClassGap {
  double difference = 0;
  bool is_clear = false;
};

ClassGap gap_between(const std::array<std::vector<double>, 2>& values);

/// Each check warns and returns true where its cause is found.
bool warn_of_batch(const SuspectedList& list, const matrix::FeatureMatrix& matrix,
                   const labels::Batching& batching, io::Log& log);
bool warn_of_floor(const SuspectedList& list, const PixelSample& sample, io::Log& log);
bool warn_of_one_side(const SuspectedList& list, const matrix::FeatureMatrix& matrix,
                      const PixelSample& sample, io::Log& log);
bool warn_of_bare_matrix(const SuspectedList& list, const PixelSample& sample,
                         const std::vector<bool>& is_bare, io::Log& log);

/// For each spectrum of the sample. Empty where its units have too few pixels to tell.
std::vector<bool> find_bare_pixels(const PixelSample& sample);

/// Whether every row has a batch, several share one, and no covariate holds it already.
bool is_unadjusted_batching(const labels::Batching& batching, const matrix::FeatureMatrix& matrix,
                            const stats::Design& design);

}  // namespace multipfa::analysis
