#pragma once

#include <string>
#include <variant>
#include <vector>

#include "multipfa/analysis/analysis.h"
#include "multipfa/annotate/annotation.h"
#include "multipfa/features/matrix.h"
#include "multipfa/features/views.h"
#include "multipfa/io/consequence.h"
#include "multipfa/io/log.h"
#include "multipfa/io/released.h"

namespace multipfa::report {

struct Parameter {
  /// Without the leading hyphen, such as `stats:alpha`.
  std::string name;
  std::variant<bool, long long, double, std::string, std::vector<std::string>, std::vector<double>> value;
  /// What an earlier release called it. The summary has both keys.
  std::string first_name = {};

  MULTIPFA_BINDS(name, value MULTIPFA_SINCE_1_1(first_name))
};

/// How a run came about.
struct Provenance {
  std::string tool;
  std::string version;
  std::string openms_version;
  std::vector<Parameter> parameters;
  /// Every file that was read, as the user named it.
  std::vector<std::string> inputs;
};

/// A matrix and where it came from.
struct MatrixRun {
  const Provenance& provenance;
  const matrix::FeatureMatrix& matrix;
  /// Null for a run from matrix files.
  const features::SpectraSource* spectra;
  const io::Log& log;
};

/// Everything that the outputs tell.
struct Run : MatrixRun {
  const analysis::AnalysisOptions& options;
  const analysis::Analysis& analysis;
  const annotate::Annotations& annotations;
  /// The pixels behind `spectra`. Where it is null, the plan is applied to the spectra again.
  const features::PixelSource* pixels = nullptr;
  /// What the page must show in full, whether it differs or not. See `features_at`.
  std::vector<std::size_t> asked_features = {};

  /// False where a warning, an option or a failed check takes the meaning from the estimated FDP.
  bool error_rate_holds() const {
    return io::gravest_consequence(log) != io::Consequence::Void && !matrix.pixels_as_units &&
           !analysis.dependent_units && options.test.reject_on == stats::RejectOn::Raw &&
           !analysis.failed_shuffle_check();
  }
};

}  // namespace multipfa::report
