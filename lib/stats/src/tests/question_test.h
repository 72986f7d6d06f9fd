#pragma once

#include <Eigen/Core>
#include <memory>
#include <mutex>

#include "checks/pilot.h"
#include "design/layout.h"
#include "effects/multinomial.h"
#include "multipfa/stats/methods.h"
#include "multipfa/stats/results.h"
#include "multipfa/stats/statistics.h"

namespace multipfa::stats {

/// What all questions share.
struct Study {
  const Eigen::MatrixXd& values;
  const Design& design;
  const TestOptions& options;
  /// Where main effects were divided out of `values`: the matrix before that.
  const Eigen::MatrixXd* undivided = nullptr;
  std::unique_ptr<Multinomial> fitted_logit = {};
  std::once_flag fitting = {};

  /// Fitted on first use, by whichever thread comes first.
  const Multinomial& logit() {
    std::call_once(fitting,
                   [this] { fitted_logit = std::make_unique<Multinomial>(values, rows_by_class(design)); });
    return *fitted_logit;
  }
};

/// One method's test of one question. The study and the layout must outlive it.
class QuestionTest {
 public:
  virtual ~QuestionTest() = default;

  /// The Z of the real labels.
  virtual TestStatistics statistics() = 0;
  /// The Z of shuffled labels, from any thread. It may take over the memory of `spare`.
  virtual TestStatistics shuffled(const Shuffle& shuffle, Eigen::MatrixXd spare) const = 0;
  /// Adds what only this method knows. Follows statistics(), and the filling of any effects.
  virtual void complete(PairResult& /*result*/) const {}
  /// For planning, from a method that tests fold changes. Follows statistics().
  virtual PilotFeature pilot(Index /*feature*/) const { return {}; }
};

/// Each method's file defines one, and methods.cpp lists them.
struct MethodEntry {
  MethodInfo info;
  std::unique_ptr<QuestionTest> (*make_test)(Study& study, const Layout& layout) = nullptr;
};

template <typename Test>
std::unique_ptr<QuestionTest> make_test(Study& study, const Layout& layout) {
  return std::make_unique<Test>(study, layout);
}

/// The test of the method that the study's options name.
std::unique_ptr<QuestionTest> test_for(Study& study, const Layout& layout);

}  // namespace multipfa::stats
