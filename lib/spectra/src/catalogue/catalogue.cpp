#include "catalogue/catalogue.h"

#include <algorithm>
#include <utility>

#include "faults.h"
#include "markup/split_document.h"

namespace multipfa::spectra {
namespace {

Polarity polarity_of(const SpectrumEntry& entry, const Header& header) {
  for (const Terms* terms : {&entry.terms, &header.content, &header.anywhere}) {
    if (terms->polarity() != Polarity::Unknown)
      return terms->polarity();
  }
  return Polarity::Unknown;
}

bool is_ms1(const Terms& terms) {
  // Level 0 is what the examples of the imzML specification say of MS1 spectra.
  if (terms.ms_level.valid && terms.ms_level.value > 0)
    return terms.ms_level.value == 1;
  return !terms.has(Term::NotMs1);
}

/// Leaves alone a list that is not one of the spectra.
template <typename Item>
void erase_marked(std::vector<Item>& items, const std::vector<bool>& marked) {
  if (items.size() != marked.size())
    return;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!marked[i])
      std::swap(items[kept++], items[i]);
  }
  items.resize(kept);
}

}  // namespace

void MzRange::add(const MzRange& other) {
  low = std::min(low, other.low);
  high = std::max(high, other.high);
}

std::string Catalogue::describe(std::size_t spectrum) const {
  std::string text = "spectrum '" + index.ids[spectrum] + "'";
  if (spectrum < index.pixels.size())
    text += io::concat(" at pixel (", index.pixels[spectrum].x, ", ", index.pixels[spectrum].y, ")");
  return text;
}

std::shared_ptr<const BinaryFile> Catalogue::open_arrays() const {
  return spool ? spool : std::make_shared<BinaryFile>(index.ibd_path);
}

void Catalogue::skip(Problem reason) {
  problems.add(reason);
  ++index.skipped;
}

void Catalogue::skip_damaged(const io::Error& cause) {
  constexpr std::size_t kMostTold = 5;
  skip(Problem::Damaged);
  if (damage.size() < kMostTold)
    damage.push_back(cause);
}

void Catalogue::leave_out(const std::vector<bool>& marked, Problem reason) {
  const std::vector<Extent> extents = std::exchange(index.extents, {});
  range = {};
  auto next = extents.begin();
  MzRange extent;
  for (std::size_t i = 0, kept = 0; i < marked.size(); ++i) {
    if (next != extents.end() && next->first_spectrum == i) {
      extent = {next->low, next->high};
      ++next;
    }
    if (marked[i])
      skip(reason);
    else
      add_extent(kept++, records[i].mz.length > 0 ? extent : MzRange());
  }
  erase_marked(records, marked);
  erase_marked(spots, marked);
  erase_marked(index.ids, marked);
  erase_marked(index.pixels, marked);
  erase_marked(index.acquisitions, marked);
}

bool admit_spectrum(const SpectrumEntry& entry, const IndexJob& job, Catalogue& catalogue) {
  if (!is_ms1(entry.terms)) {
    catalogue.skip(Problem::NotMs1);
    return false;
  }
  if (entry.terms.has(Term::Calibration)) {
    catalogue.skip(Problem::Calibration);
    return false;
  }
  const Polarity polarity = polarity_of(entry, job.header);
  if ((polarity == Polarity::Positive && job.options.polarity == PolarityChoice::Negative) ||
      (polarity == Polarity::Negative && job.options.polarity == PolarityChoice::Positive)) {
    catalogue.skip(Problem::OtherPolarity);
    return false;
  }
  if (entry.has_other_array && !entry.mz.found && !entry.intensity.found)
    fail_damaged("no array is declared as m/z or as intensities.");
  return true;
}

std::string describe_entry(const SpectrumEntry& entry) {
  const Terms& terms = entry.terms;
  const bool placed = terms.x.valid && terms.y.valid;
  return io::concat("spectrum '", entry.id, "'",
                    placed ? io::concat(" at pixel (", terms.x.value, ", ", terms.y.value, ")") : "");
}

bool admit_lengths(std::size_t mz, std::size_t intensity, const SpectrumEntry& entry, Catalogue& catalogue) {
  if (mz != intensity)
    catalogue.skip_damaged({io::ErrorKind::Corrupt,
                            io::concat("in ", describe_entry(entry), ", there are ", mz, " m/z values but ",
                                       intensity, " intensities. Export the data again.")});
  return mz == intensity;
}

void Catalogue::add_extent(std::size_t spectrum, const MzRange& extent) {
  range.add(extent);
  std::vector<Extent>& extents = index.extents;
  if (extent.low <= extent.high &&
      (extents.empty() || extents.back().low != extent.low || extents.back().high != extent.high))
    extents.push_back({spectrum, extent.low, extent.high});
}

void add_spectrum(SpectrumEntry& entry, Record record, const IndexJob& job, Catalogue& catalogue) {
  const bool states_type = entry.terms.has(Term::Profile) || entry.terms.has(Term::Centroid);
  record.type =
      job.options.type ? job.options.type : (states_type ? entry.terms : job.header.content).spectrum_type();
  record.has_mobility = entry.has_mobility;
  if (entry.has_mobility)
    catalogue.problems.add(Problem::IonMobility);
  const Polarity polarity = polarity_of(entry, job.header);
  catalogue.has_positive |= polarity == Polarity::Positive;
  catalogue.has_negative |= polarity == Polarity::Negative;
  catalogue.records.push_back(record);
  catalogue.index.ids.push_back(entry.id);
}

void scan_document(const IndexJob& job, Catalogue& catalogue, const TakeSpectrum& take) {
  const Whole& declared = job.header.declared_spectra;
  if (declared.valid && declared.value > 0) {
    // Growing would need twice the memory. The count is believed only as far as the file has room for it.
    constexpr std::uintmax_t kLeastSpectrumBytes = 400;
    std::error_code ignored;
    const std::uintmax_t bytes = std::filesystem::file_size(job.source.path, ignored);
    const auto room =
        std::min(static_cast<std::uintmax_t>(declared.value), ignored ? 0 : bytes / kLeastSpectrumBytes);
    catalogue.records.reserve(room);
    catalogue.index.ids.reserve(room);
  }
  const std::size_t found =
      (job.header.format == FileFormat::ImzML ? read_spectra_split : read_spectra)(job.source, take);
  if (declared.valid && declared.value != static_cast<std::int64_t>(found))
    catalogue.problems.add(Problem::WrongSpectrumCount);
  if (job.source.encoding != XmlEncoding::AsDeclared)
    catalogue.problems.add(Problem::WrongEncoding);
}

}  // namespace multipfa::spectra
