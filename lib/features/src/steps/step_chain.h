#pragma once

#include <memory>
#include <vector>

#include "steps/step.h"

namespace multipfa::features {

/// Reads spectra through every step that applies. Each thread needs its own.
class StepChain final : public spectra::SpectrumReader {
 public:
  StepChain(const spectra::SpectrumFile& file, const StepContext& context);

  /// Stops at the step that rejects the spectrum. The result lasts until the next call.
  PreparedSpectrum prepare(std::size_t index);
  spectra::Spectrum read(std::size_t index) override { return prepare(index).spectrum; }

 private:
  const spectra::FileIndex& file_;
  std::unique_ptr<spectra::SpectrumReader> reader_;
  std::vector<std::unique_ptr<Step>> steps_;
};

}  // namespace multipfa::features
