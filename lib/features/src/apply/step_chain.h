#pragma once

#include <memory>
#include <vector>

#include "apply/step.h"

namespace multipfa::features {

/// Takes spectra through every step that applies. Each thread needs its own.
class StepChain {
 public:
  explicit StepChain(const StepContext& context);

  /// Stops at the step that leaves the spectrum out. The result lasts until the next call.
  PreparedSpectrum prepare(const spectra::Spectrum& spectrum);

 private:
  const spectra::FileIndex& file_;
  std::vector<std::unique_ptr<Step>> steps_;
};

/// Reads a file's spectra through such a chain.
class PreparedReader final : public spectra::SpectrumReader {
 public:
  PreparedReader(const spectra::SpectrumFile& file, const Calibration& calibration, const Recipe& recipe)
      : reader_(file.reader()), chain_({file.index(), calibration, recipe}) {}

  PreparedSpectrum prepare(std::size_t index) { return chain_.prepare(reader_->read(index)); }
  spectra::Spectrum read(std::size_t index) override { return prepare(index).spectrum; }

 private:
  std::unique_ptr<spectra::SpectrumReader> reader_;
  StepChain chain_;
};

}  // namespace multipfa::features
