#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "multipfa/spectra/spectrum.h"

namespace multipfa::spectra {

/// The vocabulary terms whose presence matters.
enum class Term : std::uint8_t {
  Float32,
  Float64,
  Int8,
  Int16,
  Int32,
  Int64,
  Zlib,
  NumpressLinear,
  NumpressPic,
  NumpressSlof,
  MzArray,
  IntensityArray,
  MobilityArray,
  External,
  Continuous,
  Profile,
  Centroid,
  Positive,
  Negative,
  NotMs1,
  Calibration,
  NoCompression,
  Count,
};

/// A value that should be a whole number.
struct Whole {
  std::int64_t value = 0;
  bool given = false;
  bool valid = false;
};

/// Accepts exponent form, such as 1.156e+09, where the value is exactly whole.
Whole parse_whole(std::string_view text);

/// Nothing unless it is a finite number.
std::optional<double> parse_section(std::string_view text);

/// What the parameters of one element, and of the groups that it refers to, say.
struct Terms {
  std::bitset<static_cast<std::size_t>(Term::Count)> present;
  Whole offset, length, stored_bytes;
  Whole x, y, z;
  Whole ms_level;
  /// SCiLS gives the sections of a 3D data set a physical position in place of z.
  std::optional<double> section;
  /// The name of a number type or compression that we cannot read.
  std::string unsupported;
  /// An accession that we do not know, which in an array may be its encoding.
  int unknown = 0;

  bool has(Term term) const { return present[static_cast<std::size_t>(term)]; }
  void set(Term term) { present[static_cast<std::size_t>(term)] = true; }

  void add_cv_param(std::string_view accession, std::string_view name, std::string_view value);
  void add_user_param(std::string_view name, std::string_view value);
  /// Values that this element has itself are kept.
  void add_group(const Terms& group);

  /// Nothing where neither or both are stated.
  std::optional<SpectrumType> spectrum_type() const;
  Polarity polarity() const;
};

/// Every whole number of Terms.
inline constexpr std::array kTermCounts = {&Terms::offset, &Terms::length, &Terms::stored_bytes, &Terms::x,
                                           &Terms::y,      &Terms::z,      &Terms::ms_level};

}  // namespace multipfa::spectra
