#include "multipfa/signal/edge_slopes.h"

#include <gtest/gtest.h>

#include <vector>

#include "multipfa/signal/span_sums.h"

namespace multipfa::signal {
namespace {

double sloped_sum(const std::vector<double>& intensity, Interval window) {
  const std::vector<double> mz = {0, 1, 2, 3, 4, 5, 6};
  std::vector<Span> spans;
  find_spans(mz, spectra::SpectrumType::Profile, {&window, 1}, spans);
  double sum = 0;
  sum_spans(std::span(intensity), spans, &sum);
  add_edge_slopes(std::span(intensity), spans, &sum);
  return sum;
}

TEST(EdgeSlopes, GiveTheExactAreaUnderARamp) {
  EXPECT_NEAR(sloped_sum({0, 1, 2, 3, 4, 5, 6}, {1.8, 4.4}), (4.4 * 4.4 - 1.8 * 1.8) / 2, 1e-12);
}

TEST(EdgeSlopes, LeaveNothingNegativeBesideASpike) {
  EXPECT_EQ(sloped_sum({0, 0, 0, 0, 0, 100, 0}, {1.8, 4.0}), 0);
}

}  // namespace
}  // namespace multipfa::signal
