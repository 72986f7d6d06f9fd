#include <algorithm>

#include "formats/format.h"

namespace multipfa::spectra {
namespace {

template <typename Value>
ArrayPlace spooled(BinaryFile& spool, const std::vector<Value>& values) {
  const auto bytes = std::as_bytes(std::span(values));
  return {spool.append(bytes), static_cast<std::uint32_t>(values.size()),
          static_cast<std::uint32_t>(bytes.size())};
}

}  // namespace

Spooler::Spooler(const FormatJob& job, FileFormat format)
    : job_{{job.input.path}, job.input.header, job.options} {
  catalogue.spool = job.spool();
  catalogue.index.format = format;
}

void Spooler::add(DecodedSpectrum& spectrum) {
  SpectrumEntry entry{spectrum.id, spectrum.terms, {}, {}};
  check_array_length(spectrum.mz.size());
  if (!admit_spectrum(entry, job_, catalogue) ||
      !admit_lengths(spectrum.mz.size(), spectrum.intensity.size(), job_, catalogue))
    return;
  Record record;
  record.mz_format.type = NumberType::Float64;
  if (!catalogue.records.empty() && !spectrum.mz.empty() && spectrum.mz == last_axis_) {
    record.mz = catalogue.records.back().mz;
    record.shares_axis = catalogue.records.back().shares_axis = true;
  } else {
    record.mz = spooled(*catalogue.spool, last_axis_ = spectrum.mz);
    MzRange range;
    range.add(std::span<const double>(last_axis_));
    catalogue.add_extent(catalogue.records.size(), range);
  }
  const auto fits_float = [](double value) {
    return std::abs(value) < 1e38 && static_cast<float>(value) == value;
  };
  if (std::ranges::all_of(spectrum.intensity, fits_float)) {
    record.intensity =
        spooled(*catalogue.spool, std::vector<float>(spectrum.intensity.begin(), spectrum.intensity.end()));
  } else {
    record.intensity = spooled(*catalogue.spool, spectrum.intensity);
    record.intensity_format.type = NumberType::Float64;
  }
  add_spectrum(entry, record, job_, catalogue);
  catalogue.index.acquisitions.push_back(spectrum.acquisition);
}

}  // namespace multipfa::spectra
