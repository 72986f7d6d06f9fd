#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "file/hdf5_file.h"
#include "multipfa/features/pixel_source.h"

namespace multipfa::pixels {

/// The matrix of each view. Only that of the features has a row for every pixel.
inline constexpr std::array kViews = {features::View::Features, features::View::Spectrum,
                                      features::View::MassErrors};
inline constexpr std::array kMatrixNames = {"X", "uns/multipfa/spectra", "uns/multipfa/mass_errors"};

/// All that is read from a store beside its matrices. One checksum covers it.
struct Contents {
  /// The windows file, and the Record.
  std::string windows;
  std::string record;
  /// The id of each pixel, and the name of each reason to leave one out, each with a line feed after it.
  std::string ids;
  std::string reasons;

  /// For each pixel. Positions are 0 in files without them, and codes -1 where there is nothing to name.
  std::vector<std::int32_t> positions;
  std::vector<std::int32_t> groups;
  std::vector<std::int32_t> left_out;
  std::vector<std::int32_t> doubts;
  std::vector<double> tic;
  std::vector<double> divisors;

  /// The rising rows of the pixels that the other views have, and the m/z of View::Spectrum.
  std::vector<std::int64_t> sampled;
  std::vector<double> spectrum_axis;
  /// For each of kViews and each of its rows.
  std::array<std::vector<std::uint32_t>, kViews.size()> checksums;

  void add_result(const features::PixelResult& result);
  /// `known` has the reason for each line of `reasons`.
  features::PixelResult result_of(std::size_t row, std::span<const features::Reason* const> known) const;
};

/// Writes them into `uns`, after `obs`, whose labels the checksum covers too.
void write_contents(const Hdf5File& file, const Contents& contents);

/// Refuses a foreign file, a later format, and any change.
Contents read_contents(const std::filesystem::path& path);

std::vector<std::string> lines_of(const std::string& text);

}  // namespace multipfa::pixels
