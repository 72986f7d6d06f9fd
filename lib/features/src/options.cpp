#include "multipfa/features/options.h"

#include <cmath>

#include "grids.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

void require_number(const char* option, std::optional<double> value, bool zero_allowed = false) {
  if (value && !(std::isfinite(*value) && (*value > 0 || (zero_allowed && *value == 0))))
    throw io::Error(io::ErrorKind::IllegalParameter, io::concat(option, " is ", *value, ". Give a number ",
                                                                zero_allowed ? "of 0 or more." : "above 0."));
}

void forbid(bool fault, const std::string& message) {
  if (fault)
    throw io::Error(io::ErrorKind::IllegalParameter, message);
}

}  // namespace

std::string mode_name(Mode mode) {
  switch (mode) {
    case Mode::Peptide:
      return "peptide";
    case Mode::Bins:
      return "bins";
    case Mode::Peaks:
      return "peaks";
    case Mode::List:
      return "list";
    case Mode::Native:
      return "native";
    case Mode::Auto:
      break;
  }
  return "auto";
}

void check_options(const FeatureOptions& options) {
  require_number("-mz:min", options.mz_min, true);
  require_number("-mz:max", options.mz_max);
  require_number("-resample:width", options.width);
  require_number("-resample:snr", options.signal_to_noise, true);
  require_number("-normalize:mz", options.standard_mz);
  require_number("-cleanup:min_tic", options.min_tic, true);
  require_number("-cleanup:lock_tolerance", options.lock_tolerance);
  for (const double mass : options.lock_masses)
    require_number("-cleanup:lock_masses", mass);

  if (options.mz_min && options.mz_max)
    forbid(*options.mz_min >= *options.mz_max,
           io::concat("the mass range is empty: -mz:min (", *options.mz_min, ") must be below -mz:max (",
                      *options.mz_max, ")."));
  if (options.mode == Mode::List && options.mass_list.empty() && options.windows_file.empty())
    throw io::Error(io::ErrorKind::MissingParameter, "-resample:mode list needs the masses in -in_masses.");
  if (options.normalization == Normalization::Standard && !options.standard_mz)
    throw io::Error(io::ErrorKind::MissingParameter,
                    "-normalize:method standard needs the m/z of the internal standard in -normalize:mz.");
  forbid(options.standard_mz && options.normalization != Normalization::Standard,
         "-normalize:mz names an internal standard, which only -normalize:method standard uses. Set that "
         "method, or leave out -normalize:mz.");
  forbid(!options.mass_list.empty() && options.mode != Mode::List && options.mode != Mode::Auto,
         "-in_masses is only used by -resample:mode list, but the mode is " + mode_name(options.mode) +
             ". Change the mode, or leave out -in_masses.");
  forbid(options.mode == Mode::Native && options.width,
         "-resample:mode native keeps the points as they are and has no width. Leave out -resample:width, or "
         "use the mode bins.");
  forbid(
      options.mode == Mode::Native && !options.lock_masses.empty(),
      "-cleanup:lock_masses moves the points that -resample:mode native keeps in place. Use the mode peaks "
      "or bins.");
  forbid(options.mode == Mode::Peptide && options.unit == WidthUnit::Dalton &&
             options.width.value_or(0) > kPeptideSpacing,
         "-resample:width is over 1 Da, so the windows of -resample:mode peptide would overlap. Give a "
         "smaller width, or use the mode bins.");
  forbid(options.lock_tolerance && options.lock_masses.empty(),
         "-cleanup:lock_tolerance has no effect without -cleanup:lock_masses. Give both or neither.");
  forbid(options.lock_tolerance.value_or(0) > 50'000,
         "-cleanup:lock_tolerance is over 50000 ppm, where any peak would pass for the lock mass. Give a "
         "smaller one.");
}

}  // namespace multipfa::features
