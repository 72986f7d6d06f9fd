#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "runs.h"

namespace multipfa::validation {

/// The columns of the paper's tables 1 to 4. R counts rejections and S true ones, at t = 0.0001.
enum PaperColumn {
  kMedianFdp,
  kSpreadFdp,
  kMeanR,
  kSpreadR,
  kMeanS,
  kSpreadS,
  kMedianThreshold,
  kMeanSAtThreshold
};
inline constexpr std::size_t kPaperColumns = 8;

/// Two rows of a table, one for each class against the baseline.
struct PaperSetting {
  int table = 0;
  std::size_t features = 0;
  double correlation = 0;
  int factors = 0;
  std::array<std::array<double, kPaperColumns>, 2> printed;
};

const std::vector<PaperSetting>& paper_settings();

struct PaperRow {
  /// The last is taken at the threshold that the paper prints.
  std::array<Estimate, kPaperColumns> columns;
  /// With each run's own threshold for alpha 0.05.
  Estimate own_true_discoveries;
  Estimate own_fdr;
};

std::array<PaperRow, 2> measure_paper_rows(std::size_t runs, const PaperSetting& setting);

}  // namespace multipfa::validation
