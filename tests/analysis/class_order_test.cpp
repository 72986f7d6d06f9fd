#include "multipfa/analysis/class_order.h"

#include <gmock/gmock.h>

namespace multipfa::analysis {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::Pointwise;

TEST(ClassOrder, ReadsAmountsAsPeopleWriteThem) {
  const std::vector<std::pair<std::vector<std::string>, std::vector<double>>> examples = {
      {{"10", "0,5", "-2", "1e-3"}, {10, 0.5, -2, 0.001}},
      {{"DMSO", "500nM", "1000 nM", "1 uM", "2 µM"}, {0, 0.5, 1, 1, 2}},
      {{"0", "5 mg/kg", "0.5 g/kg"}, {0, 0.005, 0.5}},
      {{"12 h", "2 days", "1 d"}, {0.5, 2, 1}},
      {{"day_14", "day_3"}, {14, 3}},
      {{"Grade III", "grade I", "Grade II"}, {3, 1, 2}},
      {{"IV", "IIb", "IIA", "0"}, {4, 2.02, 2.01, 0}},
      {{"pT1a", "pT2", "pT1b"}, {1.01, 2, 1.02}},
      {{"high", "low", "none", "Medium"}, {3, 1, 0, 2}},
      {{"0", "1+", "3+"}, {0, 1, 3}}};
  for (const auto& [names, values] : examples)
    EXPECT_THAT(amounts_of(names).value_or(Amounts()).values, Pointwise(DoubleNear(1e-6), values))
        << names[1];
}

TEST(ClassOrder, GivesNoAmountsForNamesOfSeveralKinds) {
  for (const std::vector<std::string>& names : std::vector<std::vector<std::string>>{{"basal", "luminal"},
                                                                                     {"5 mg", "10 ml"},
                                                                                     {"I", "II", "X"},
                                                                                     {"drugA 1", "drugB 2"},
                                                                                     {"G1", "G2", "GX"},
                                                                                     {"control", "0"}})
    EXPECT_FALSE(amounts_of(names)) << names[1];
  EXPECT_FALSE(amounts_of({"species1", "species2"}).value_or(Amounts{{}, "", false, true}).are_certain);
  EXPECT_THAT(usual_order({"b 10", "a", "b 9"}), ElementsAre(1, 2, 0));
}

}  // namespace
}  // namespace multipfa::analysis
