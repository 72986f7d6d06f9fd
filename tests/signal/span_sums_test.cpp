#include "multipfa/signal/span_sums.h"

#include <gmock/gmock.h>
#include <hwy/targets.h>

#include <random>

namespace multipfa::signal {
namespace {

using spectra::SpectrumType;

struct Scan {
  std::vector<double> mz;
  std::vector<double> intensity;
};

template <typename Value>
void expect_plain_sums() {
  std::mt19937 random(1);
  std::normal_distribution<Value> normal(2, 1);
  std::vector<Value> values(45);
  for (Value& value : values)
    value = normal(random);
  values[20] = -1;
  for (std::uint32_t begin = 0; begin <= values.size(); ++begin) {
    for (std::uint32_t end = begin; end <= values.size(); ++end) {
      const Span span{begin, end, begin > 0 ? 0.25 : 0, end < values.size() ? 0.5 : 0};
      double sum = 0;
      Totals plain;
      for (std::uint32_t i = begin > 0 ? begin - 1 : 0; i <= end && i < values.size(); ++i) {
        const double share = i < begin ? span.before : i == end ? span.after : 1;
        const double value = values[i];
        sum += share * value;
        plain = {plain.positive + share * std::max(value, 0.0), plain.squares + share * value * value,
                 plain.points + share, plain.has_negative || value < 0};
      }
      double fast = 0;
      sum_spans(std::span<const Value>(values), {&span, 1}, &fast);
      const Totals totals = span_totals(std::span<const Value>(values), span);
      ASSERT_NEAR(fast, sum, 1e-12);
      ASSERT_NEAR(totals.positive, plain.positive, 1e-12);
      ASSERT_NEAR(totals.squares, plain.squares, 1e-11);
      ASSERT_EQ(totals.points, plain.points);
      ASSERT_EQ(totals.has_negative, plain.has_negative);
    }
  }
}

TEST(SpanSums, EveryInstructionSetAgreesWithAPlainLoop) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    expect_plain_sums<float>();
    expect_plain_sums<double>();
  }
  hwy::SetSupportedTargetsForTest(0);
}

std::vector<double> interval_sums(const Scan& scan, SpectrumType type,
                                  const std::vector<Interval>& intervals) {
  std::vector<Span> spans;
  find_spans(scan.mz, type, intervals, spans);
  std::vector<double> sums(spans.size());
  sum_spans(std::span<const double>(scan.intensity), spans, sums.data());
  return sums;
}

TEST(Spans, AProfilePointIsSpreadAndACentroidGoesWhole) {
  const Scan scan{{10, 11, 12, 13}, {4, 8, 16, 32}};
  const std::vector<Interval> intervals{{10.75, 12}, {11.75, 12.25}, {9, 10.25}, {13.5, 20}};
  EXPECT_THAT(interval_sums(scan, SpectrumType::Profile, intervals), ::testing::ElementsAre(6 + 8, 8, 2, 0));
  EXPECT_THAT(interval_sums(scan, SpectrumType::Centroid, intervals), ::testing::ElementsAre(8, 16, 4, 0));
}

TEST(Spans, AnEdgeOnTheLastPointCountsItOnce) {
  const Scan scan{{10, 11}, {4, 8}};
  EXPECT_THAT(interval_sums(scan, SpectrumType::Profile, {{10, 10.75}, {10.75, 11}, {11, 12}}),
              ::testing::ElementsAre(8, 4, 0));
}

TEST(Spans, NothingSpreadsIntoAGap) {
  const Scan scan{{10, 11, 50, 51}, {4, 8, 16, 32}};
  EXPECT_THAT(interval_sums(scan, SpectrumType::Profile, {{0, 12}, {12, 49}}), ::testing::ElementsAre(12, 0));
}

}  // namespace
}  // namespace multipfa::signal
