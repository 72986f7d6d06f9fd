// The more cautious of two t statistics, on the values as they are.

#include <utility>

#include "models/model.h"
#include "tests/question_test.h"

namespace multipfa::stats {
namespace {

class RobustTest : public QuestionTest {
 public:
  RobustTest(Study& study, const Layout& layout)
      : values_(study.values), layout_(layout), model_(model_of(layout, study.values, WelchDf::FromValues)) {}

  TestStatistics statistics() override { return shuffled({}, {}); }

  TestStatistics shuffled(const Shuffle& shuffle, Eigen::MatrixXd spare) const override {
    const Rows rows = shuffled_rows(layout_, model_->reading_order(shuffle));
    const auto read = [&](Index feature, Eigen::VectorXd& column) {
      gather_scaled(values_.col(feature).data(), rows, column);
      prefetch_next_column(values_, feature);
    };
    std::vector<Difference> differences = model_->of_all(values_.cols(), read, shuffle, &spare);
    Eigen::VectorXd z(values_.cols());
    parallel_ranges(z.size(), kFeaturesPerTask, [&](Index begin, Index end) {
      for (Index j = begin; j < end; ++j) {
        if (differences[j].classical.error == 0)
          differences[j].effect = kMissing;
        z[j] = std::isnan(differences[j].effect) ? kMissing : cautious_z(differences[j], Precision::Fine);
      }
    });
    TestStatistics statistics =
        keep_tested(Method::Robust, std::move(z), std::move(spare), mean_influence_df(differences));
    add_parts(statistics, differences, layout_.asked.cols());
    return statistics;
  }

 private:
  const Eigen::MatrixXd& values_;
  const Layout& layout_;
  std::unique_ptr<Model> model_;
};

std::string describe_robust(MethodUse use) {
  return "Features were tested with the method \"robust\", which is MultiPFA's own variant of the procedure "
         "of Vutov and Dickhaus (2022) and is not part of their paper. It compares class means by " +
         describe_t_statistics(use.modelled) +
         ", takes the correlation between features from the residuals, bounds the estimated factors, and "
         "caps the error estimate at twice that of Benjamini and Hochberg.";
}

}  // namespace

MethodEntry robust_method() {
  return {{.method = Method::Robust,
           .name = "robust",
           .summary = "compares the means of the values as they are.",
           .describe = describe_robust,
           .linear_model = true,
           .guards = Guards::Basic},
          make_test<RobustTest>};
}

}  // namespace multipfa::stats
