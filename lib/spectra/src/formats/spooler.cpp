#include <cmath>
#include <limits>
#include <optional>

#include "formats/format.h"

namespace multipfa::spectra {
namespace {

template <typename Value>
ArrayPlace spooled(BinaryFile& spool, const std::vector<Value>& values) {
  const auto bytes = std::as_bytes(std::span(values));
  return {spool.append(bytes), static_cast<std::uint32_t>(values.size()),
          static_cast<std::uint32_t>(bytes.size())};
}

/// Nothing if that would change a value.
std::optional<std::vector<float>> as_floats(const std::vector<double>& values) {
  static_assert(std::numeric_limits<float>::is_iec559, "what is too large must become infinite");
  std::vector<float> floats(values.size());
  double changed = 0;
#pragma omp simd reduction(+ : changed)
  for (std::size_t i = 0; i < values.size(); ++i) {
    floats[i] = static_cast<float>(values[i]);
    changed += std::abs(floats[i] - values[i]);
  }
  return changed == 0 ? std::optional(std::move(floats)) : std::nullopt;
}

}  // namespace

Spooler::Spooler(const FormatJob& job) : job_{{job.input.path}, job.input.header, job.options} {
  catalogue.spool = job.spool();
}

void Spooler::add(const DecodedSpectrum& spectrum) {
  SpectrumEntry entry{spectrum.id, spectrum.terms, {}, {}};
  check_array_length(spectrum.mz.size());
  if (!admit_spectrum(entry, job_, catalogue))
    return;
  if (spectrum.damage)
    return catalogue.skip_damaged(*spectrum.damage);
  if (!admit_lengths(spectrum.mz.size(), spectrum.intensity.size(), entry, catalogue))
    return;
  Record record;
  record.mz_format.type = NumberType::Float64;
  if (!catalogue.records.empty() && !spectrum.mz.empty() && same_axis(spectrum.mz, last_axis_)) {
    record.mz = catalogue.records.back().mz;
    record.shares_axis = catalogue.records.back().shares_axis = true;
  } else {
    record.mz = spooled(*catalogue.spool, last_axis_ = spectrum.mz);
    MzRange range;
    range.add(std::span<const double>(last_axis_));
    catalogue.add_extent(catalogue.records.size(), range);
  }
  if (const auto floats = as_floats(spectrum.intensity)) {
    record.intensity = spooled(*catalogue.spool, *floats);
  } else {
    record.intensity = spooled(*catalogue.spool, spectrum.intensity);
    record.intensity_format.type = NumberType::Float64;
  }
  add_spectrum(entry, record, job_, catalogue);
  catalogue.index.acquisitions.push_back(spectrum.acquisition);
  catalogue.spots.push_back(spectrum.kind);
}

}  // namespace multipfa::spectra
