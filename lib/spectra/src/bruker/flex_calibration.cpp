#include "bruker/flex_calibration.h"

#include <algorithm>
#include <cmath>

#include "arrays/value_checks.h"
#include "faults.h"
#include "multipfa/io/text.h"

namespace multipfa::spectra {
namespace {

/// The numbers that follow the first `word` of `text`.
std::vector<double> numbers_after(std::string_view text, std::string_view word) {
  constexpr std::string_view kSpace = " \t\r\n";
  std::vector<double> numbers;
  std::size_t at = text.find(word);
  while ((at = text.find_first_not_of(kSpace, text.find_first_of(kSpace, at))) != std::string_view::npos) {
    const auto number = io::parse_number(text.substr(at, text.find_first_of(kSpace, at) - at));
    if (!number)
      break;
    numbers.push_back(*number);
  }
  return numbers;
}

void read_flight(const FlexParameters& parameters, FlexCalibration& calibration) {
  const std::string_view text = parameters.text("NTBCal");
  // DELAY, DW, ML2, ML1, ML3, then the two further terms. A block that is not in use holds zeros.
  const std::vector<double> block = numbers_after(text, "V1.0CTOF2CalibrationConstants");
  const bool is_whole = block.size() >= 7;
  const bool is_cubic = is_whole && block[3] != 0;
  calibration.is_partial = !is_whole && text.find("CTOF2Calibration") != std::string_view::npos;
  calibration.first = parameters.number("DELAY") - (is_cubic ? block[2] : parameters.number("ML2"));
  calibration.step = parameters.number("DW");
  calibration.slope = std::sqrt(1e12 / (is_cubic ? block[3] : parameters.number("ML1")));
  calibration.bend = is_cubic ? block[4] : parameters.number("ML3");
  calibration.cubic = is_cubic ? block[5] : 0;
  calibration.offset = is_cubic ? block[6] : 0;
}

void read_high_precision(const FlexParameters& parameters, FlexCalibration& calibration) {
  // Many files say yes and have no such calibration.
  if (parameters.text("HPClUse") != "yes" || !parameters.is_set("HPClOrd") || !parameters.is_set("HPClBLo") ||
      !parameters.is_set("HPClBHi"))
    return;
  // Far above the orders in use, which are about 10.
  constexpr std::size_t kMostTerms = 100;
  calibration.precise_low = parameters.number("HPClBLo");
  calibration.precise_high = parameters.number("HPClBHi");
  for (const std::string_view name : {"HPCStr", "NTBCal"}) {
    // Their count comes first.
    const std::vector<double> terms = numbers_after(parameters.text(name), "V1.0VectorDouble");
    if (terms.size() > 1 && terms.size() <= kMostTerms && terms[0] == static_cast<double>(terms.size() - 1) &&
        calibration.precise_low < calibration.precise_high) {
      calibration.error.assign(terms.begin() + 1, terms.end());
      return;
    }
  }
  calibration.is_partial = true;
}

double quadratic_root(const FlexCalibration& flight, double time) {
  return 2 * time / (flight.slope + std::sqrt(flight.slope * flight.slope + 4 * flight.bend * time));
}

/// By Newton's method. Not a number where the curve turns back before it reaches the time.
double cubic_root(const FlexCalibration& flight, double time, double guess) {
  // Only a guard: it converges in a few.
  constexpr int kMostSteps = 50;
  double u = guess;
  for (int i = 0; i < kMostSteps; ++i) {
    const double rise = flight.slope + u * (2 * flight.bend + 3 * u * flight.cubic);
    if (!(rise > 0))
      break;
    const double change = (time - u * (flight.slope + u * (flight.bend + u * flight.cubic))) / rise;
    u += change;
    // The error that remains is about the square of this.
    if (std::abs(change) <= 1e-7 * u)
      return u;
  }
  return NAN;
}

/// Beyond its limits the correction fades within about 2 Da, as it does in CompassXport's exports.
double high_precision_error(const FlexCalibration& calibration, double mz) {
  constexpr double kFaded = 6;
  const double beyond = std::abs(mz - std::clamp(mz, calibration.precise_low, calibration.precise_high));
  if (!(beyond < kFaded))
    return 0;
  double error = 0;
  for (auto term = calibration.error.rbegin(); term != calibration.error.rend(); ++term)
    error = error * mz + *term;
  return beyond > 0 ? error * std::exp(-beyond * beyond) : error;
}

}  // namespace

FlexCalibration read_calibration(const FlexParameters& parameters, std::size_t points) {
  FlexCalibration calibration{points};
  read_flight(parameters, calibration);
  read_high_precision(parameters, calibration);
  return calibration;
}

std::vector<double> flex_axis(const FlexCalibration& calibration) {
  std::vector<double> mz;
  mz.reserve(calibration.points);
  double root = 0;
  for (std::size_t i = 0; i < calibration.points; ++i) {
    const double time = calibration.first + static_cast<double>(i) * calibration.step;
    if (!(time > 0))
      continue;
    root = calibration.cubic == 0 ? quadratic_root(calibration, time) : cubic_root(calibration, time, root);
    if (!(root * root <= calibration.offset))
      mz.push_back(root * root - calibration.offset);
  }
  for (std::size_t i = 0; !calibration.error.empty() && i < mz.size(); ++i)
    mz[i] -= high_precision_error(calibration, mz[i]);
  if (!(calibration.step > 0) || mz.empty() || !(mz.front() > 0) || !finite_and_sorted(mz))
    fail_damaged("the calibration in the acqu file gives no m/z values.");
  return mz;
}

}  // namespace multipfa::spectra
