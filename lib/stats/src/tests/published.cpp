// The Wald statistic of Vutov and Dickhaus (2022).

#include "tests/question_test.h"

namespace multipfa::stats {
namespace {

class PublishedTest : public QuestionTest {
 public:
  PublishedTest(Study& study, const Layout& layout) : study_(study), layout_(layout) {}

  TestStatistics statistics() override { return study_.logit().statistics(pair()); }

  TestStatistics shuffled(const Shuffle& shuffle, Eigen::MatrixXd /*spare*/) const override {
    const Rows rows = shuffled_rows(layout_, shuffle);
    const auto middle = rows.begin() + layout_.tested;
    return Multinomial(study_.values, {Rows(rows.begin(), middle), Rows(middle, rows.end())})
        .statistics({0, 1});
  }

 private:
  ClassPair pair() const {
    return {study_.design.classes[layout_.rows.front()], study_.design.classes[layout_.rows.back()]};
  }

  Study& study_;
  const Layout& layout_;
};

std::string describe_published(MethodUse /*use*/) {
  return "Following Vutov and Dickhaus (2022), each feature was tested by the Wald statistic of a marginal "
         "multinomial logistic regression with a sandwich standard error.";
}

}  // namespace

MethodEntry published_method() {
  return {{.method = Method::Published,
           .name = "published",
           .summary = "is the method of Vutov and Dickhaus as it stands.",
           .describe = describe_published},
          make_test<PublishedTest>};
}

}  // namespace multipfa::stats
