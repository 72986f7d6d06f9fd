#include "log_values.h"

#include <cmath>
#include <numbers>

#include "apparent_scale.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

namespace multipfa::matrix {
namespace {

/// Says what the values look like, and returns the scale that they are then taken to have.
Scale guess_scale(MatrixPart& part, bool as_it_is, io::Log& log) {
  const bool is_ours = !part.making.normalization.empty();
  const Appearance appearance = is_ours ? Appearance::Intensities : appearance_of(part);
  if (appearance == Appearance::Intensities)
    return Scale::Linear;
  if (appearance == Appearance::ScaledByFeature) {
    log.warn("scaled_features", kScaledByFeatureWarning);
    part.making.normalization = as_it_is ? "" : kScaledByFeature;
    return Scale::Linear;
  }
  const bool is_log10 = appearance == Appearance::Log10;
  log.warn("log_values",
           io::concat("The values of ", part.path.filename().string(), " look like ",
                      appearance == Appearance::CentredLogarithms ? "centred " : "", "logarithms, and were ",
                      as_it_is   ? "taken as they are"
                      : is_log10 ? "taken for log10"
                                 : "taken for log2",
                      ". The fold changes depend on that: say what they are with `scale`."));
  return as_it_is ? Scale::Linear : is_log10 ? Scale::Log10 : Scale::Log2;
}

}  // namespace

void make_linear(MatrixPart& part, Scale scale, io::Log& log) {
  if (scale == Scale::Auto || scale == Scale::AsItIs)
    scale = guess_scale(part, scale == Scale::AsItIs, log);
  else if (part.making.normalization == kScaledByFeature)
    part.making.normalization.clear();
  const double factor = scale == Scale::Log2    ? std::numbers::ln2
                        : scale == Scale::Log10 ? std::numbers::ln10
                                                : 1;
  std::size_t missing = 0;
  for (MatrixRow& row : part.rows) {
    for (double& value : row.values) {
      missing += std::isnan(value) ? 1 : 0;
      value = std::isnan(value) ? 0 : scale == Scale::Linear ? value : std::exp(factor * value);
      if (std::isinf(value))
        throw io::Error(io::ErrorKind::Incompatible, part.path,
                        "its values are too large to be logarithms. Check `scale`.");
    }
  }
  log.tally("missing_cells",
            "Empty and NA cells were taken for 0, which means not detected. If a value was not measured, "
            "remove its feature or unit.",
            part.path, missing);
}

}  // namespace multipfa::matrix
