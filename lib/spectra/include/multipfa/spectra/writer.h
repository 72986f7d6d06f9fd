#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <ostream>
#include <span>
#include <string>

#include "multipfa/spectra/file_index.h"
#include "multipfa/spectra/spectrum.h"

namespace multipfa::spectra {

struct WriteOptions {
  /// How many spectra will be written; mzML states it before the first.
  std::size_t spectra = 0;
  SpectrumType type = SpectrumType::Profile;
  bool zlib = false;
  /// imzML: store the m/z array once, as every spectrum has the same.
  bool continuous = true;
  /// imzML: state the MD5 of the .ibd, which takes longer than writing it.
  bool checksum = true;
  /// imzML: ties the two files together.
  std::array<std::uint8_t, 16> uuid = {};
  /// Stored inside, so that labels still find the file after it is renamed.
  std::string name = {};
};

/// Streams positive-mode MS1 spectra, with 64-bit m/z and 32-bit intensities. Misuse, such as arrays of
/// unequal length or another number of spectra than announced, throws std::invalid_argument.
class SpectrumWriter {
 public:
  virtual ~SpectrumWriter() = default;
  /// mzML has no use for the pixel.
  virtual void write(Pixel pixel, std::span<const double> mz, std::span<const float> intensity) = 0;
  /// Without this call the file is incomplete.
  virtual void finish() = 0;
};

/// The native id that both writers give a spectrum, counted from 0.
std::string written_id(std::size_t spectrum);

/// The streams must outlive the writer.
std::unique_ptr<SpectrumWriter> imzml_writer(std::ostream& xml, std::ostream& ibd,
                                             const WriteOptions& options);
std::unique_ptr<SpectrumWriter> mzml_writer(std::ostream& xml, const WriteOptions& options);

}  // namespace multipfa::spectra
