#pragma once

#include <string>

#include "fit/inspect/spectrum_traits.h"

namespace multipfa::features {

struct ModeChoice {
  Mode mode = Mode::Bins;
  /// A sentence for the user.
  std::string reason;
};

/// Whether the peaks have the resolved nominal masses, the spread and the mass defects of a tryptic digest.
bool looks_like_peptides(const SpectrumTraits& traits);

ModeChoice choose_mode(const SpectrumTraits& traits, const FeatureOptions& options);

}  // namespace multipfa::features
