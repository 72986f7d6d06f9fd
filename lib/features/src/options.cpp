#include "multipfa/features/options.h"

#include <cmath>

#include "fit/windows/grids.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/signal/masses.h"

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
  require_number("`mz_min`", options.mz_min, true);
  require_number("`mz_max`", options.mz_max);
  require_number("`width`", options.width);
  require_number("`signal_to_noise`", options.signal_to_noise, true);
  require_number("`standard_mz`", options.standard_mz);
  require_number("`min_tic`", options.min_tic, true);
  require_number("`lock_tolerance`", options.lock_tolerance);
  for (const double mass : options.lock_masses)
    require_number("`lock_masses`", mass);

  if (options.mz_min && options.mz_max)
    forbid(*options.mz_min >= *options.mz_max,
           io::concat("the mass range is empty: `mz_min` (", *options.mz_min, ") must be below `mz_max` (",
                      *options.mz_max, ")."));
  if (options.mode == Mode::List && options.mass_list.empty() && options.windows_file.empty())
    throw io::Error(io::ErrorKind::MissingParameter, "`mode` list needs the masses in `mass_list`.");
  if (options.normalization == Normalization::Standard && !options.standard_mz)
    throw io::Error(io::ErrorKind::MissingParameter,
                    "`normalization` standard needs the m/z of the internal standard in `standard_mz`.");
  forbid(options.standard_mz && options.normalization != Normalization::Standard,
         "`standard_mz` names an internal standard, which only `normalization` standard uses. Set that "
         "method, or leave out `standard_mz`.");
  forbid(!options.mass_list.empty() && options.mode != Mode::List && options.mode != Mode::Auto,
         "`mass_list` is only used by `mode` list, but the mode is " + mode_name(options.mode) +
             ". Set the mode to list, or leave out `mass_list`.");
  forbid(options.mode == Mode::Native && options.width,
         "`mode` native keeps the points as they are and has no width. Leave out `width`, or "
         "use the mode bins.");
  forbid(options.mode == Mode::Native && !options.lock_masses.empty(),
         "`lock_masses` moves the points that `mode` native keeps in place. Use the mode peaks "
         "or bins.");
  forbid(options.mode == Mode::Native && options.align == Switch::On,
         "`align` moves the points that `mode` native keeps in place. Use the mode peaks or bins.");
  forbid(options.mode == Mode::Peptide && options.unit == WidthUnit::Dalton &&
             options.width.value_or(0) > signal::kPeptideSpacing,
         "`width` is over 1 Da, so the windows of `mode` peptide would overlap. Give a "
         "smaller width, or use the mode bins.");
  forbid(options.lock_tolerance && options.lock_masses.empty(),
         "`lock_tolerance` has no effect without `lock_masses`. Give both or neither.");
  forbid(options.lock_tolerance.value_or(0) > 50'000,
         "`lock_tolerance` is over 50000 ppm, where any peak would pass for the lock mass. Give a "
         "smaller one.");
}

}  // namespace multipfa::features
