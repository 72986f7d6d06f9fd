#include "new_features.h"

#include <algorithm>
#include <cmath>

namespace multipfa::classify {

Columns matching_columns(const Model& model, const std::vector<matrix::Window>& windows) {
  // Headings that were rounded to six digits.
  constexpr double kRounding = 5e-6;
  Columns columns;
  for (const matrix::Window& own : model.windows) {
    const double reach = kRounding * std::abs(own.mz);
    // An unknown end is NaN, which differs from nothing.
    const auto differ = [&](double a, double b) { return std::abs(a - b) > reach; };
    const auto misfit = [&](const matrix::Window& other) {
      return std::pair(std::abs(other.mz - own.mz), other.name != own.name);
    };
    const auto first = std::ranges::lower_bound(windows, own.mz - reach, {}, &matrix::Window::mz);
    const auto last = std::ranges::upper_bound(windows, own.mz + reach, {}, &matrix::Window::mz);
    const auto best = std::ranges::min_element(first, last, {}, misfit);
    columns.push_back(best == last || differ(best->low, own.low) || differ(best->high, own.high)
                          ? kNotMeasured
                          : best - windows.begin());
  }
  return columns;
}

Columns within_file(const Model& model, Columns columns, const spectra::FileIndex& file) {
  // A peak list ends at its outermost peaks, and may well lack a few faint ones there.
  const bool ends_at_peaks = spectra::ends_at_peaks(file);
  const auto cut = [&](const auto& is_beyond) {
    if (ends_at_peaks && 10 * std::ranges::count_if(model.windows, is_beyond) < std::ssize(model.windows))
      return;
    for (std::size_t feature = 0; feature < columns.size(); ++feature)
      columns[feature] = is_beyond(model.windows[feature]) ? kNotMeasured : columns[feature];
  };
  cut([&](const matrix::Window& window) {
    return (ends_at_peaks ? std::fmax(window.high, window.mz) : window.mz) < file.mz_min;
  });
  cut([&](const matrix::Window& window) {
    return (ends_at_peaks ? std::fmin(window.low, window.mz) : window.mz) > file.mz_max;
  });
  return columns;
}

Eigen::VectorXd molecules_of(const Model& model, const Columns& columns,
                             const Eigen::Ref<const Eigen::VectorXd>& values) {
  // A molecule takes a trace of far neighbours, by way of the tails of nearer ones.
  constexpr double kTrace = 0.05;
  Eigen::VectorXd molecules = Eigen::VectorXd::Zero(model.makeup.cols());
  for (Eigen::Index place = 0; place < molecules.size(); ++place) {
    double lacking = 0;
    for (Eigen::SparseMatrix<double>::InnerIterator part(model.makeup, place); part; ++part) {
      if (const Eigen::Index column = columns[part.row()]; column == kNotMeasured)
        lacking += std::abs(part.value());
      else
        molecules[place] += part.value() * values[column];
    }
    molecules[place] = lacking > kTrace ? NAN : molecules[place];
  }
  return molecules;
}

bool suffices(const Model& model, const Columns& columns) {
  // The total of a shorter range is another one, and only a unit's own scale makes up for that.
  const bool needs_all =
      model.classifier.typical.isZero(0) &&
      (model.normalization == "tic" || model.normalization == "rms" || model.normalization == "median_ratio");
  if (needs_all && std::ranges::count(columns, kNotMeasured) > 0)
    return false;
  const Eigen::VectorXd any_values = Eigen::VectorXd::Ones(std::ranges::max(columns) + 1);
  return predict(model.classifier, molecules_of(model, columns, any_values)).probabilities.size() > 0;
}

}  // namespace multipfa::classify
