#include <algorithm>

#include "arrays/openms_arrays.h"
#include "catalogue/catalogue.h"
#include "faults.h"
#include "multipfa/io/parallel.h"

namespace multipfa::spectra {
namespace {

std::size_t declared_length_of(const ArrayEntry& array) {
  const Whole& length = array.declared_length;
  return array.found && length.valid && length.value > 0 ? static_cast<std::size_t>(length.value) : 0;
}

/// Decodes spectra in small batches on all threads, and appends their arrays to the spool.
class MzmlSpooler {
 public:
  MzmlSpooler(const IndexJob& job, Catalogue& catalogue) : job_(job), catalogue_(catalogue) {}

  void take(SpectrumEntry& entry) {
    constexpr std::size_t kBatchSpectra = 256;
    constexpr std::size_t kBatchBytes = std::size_t{4} << 20;
    const auto name = [&] { return "spectrum '" + entry.id + "'"; };
    if (!naming_spectrum(name, [&] { return admit_spectrum(entry, job_, catalogue_); }))
      return;
    Pending& pending = batch_.emplace_back();
    pending.same_axis = !entry.mz.base64.empty() && entry.mz.base64 == last_axis_.base64 &&
                        entry.mz.terms.present == last_axis_.terms.present &&
                        entry.mz.terms.unsupported.empty();
    if (pending.same_axis)
      entry.mz.base64.clear();
    else
      last_axis_ = entry.mz.base64.size() < 4 * kBatchBytes ? entry.mz : ArrayEntry();
    batch_bytes_ += entry.mz.base64.size() + entry.intensity.base64.size();
    pending.entry = std::move(entry);
    if (batch_.size() >= kBatchSpectra || batch_bytes_ >= kBatchBytes)
      flush();
  }

  void flush() {
    io::for_each_index(batch_.size(), [&](std::size_t i) {
      Pending& pending = batch_[i];
      const auto decode = [&](ArrayEntry& array, Spooled& spooled) {
        auto damage = damage_in_spectrum(pending.entry.id, [&] { spooled = spool(array); });
        spooled.damage = std::move(damage);
      };
      if (!pending.same_axis)
        decode(pending.entry.mz, pending.mz);
      decode(pending.entry.intensity, pending.intensity);
    });
    for (Pending& pending : batch_) {
      if (!pending.same_axis)
        axis_ = pending.mz;
      std::optional<io::Error> damage = axis_.damage ? axis_.damage : pending.intensity.damage;
      if (!damage)
        damage = damage_in_spectrum(pending.entry.id, [&] { enter(pending); });
      if (damage)
        catalogue_.skip_damaged(*damage);
    }
    batch_.clear();
    batch_bytes_ = 0;
  }

 private:
  struct Spooled {
    ArrayPlace place;
    ArrayFormat format;
    MzRange range;
    bool conflicting_types = false;
    std::optional<io::Error> damage;
  };
  struct Pending {
    SpectrumEntry entry;
    bool same_axis = false;
    Spooled mz, intensity;
  };

  Spooled spool(ArrayEntry& array) const {
    Spooled spooled;
    if (array.base64.empty())
      return spooled;
    const ArrayFormat format = declared_format(array.terms);
    spooled.conflicting_types = format.type == NumberType::EitherFloat;
    check_array_length(declared_length_of(array));
    const ArrayValues decoded =
        decode_base64_array(std::move(array.base64), format, declared_length_of(array));
    std::visit(
        [&]<typename Value>(const std::vector<Value>& values) {
          const auto bytes = std::as_bytes(std::span(values));
          spooled.place = {catalogue_.spool->append(bytes), static_cast<std::uint32_t>(values.size()),
                           static_cast<std::uint32_t>(bytes.size())};
          spooled.format.type = std::is_same_v<Value, float> ? NumberType::Float32 : NumberType::Float64;
          if (array.terms.has(Term::MzArray))
            spooled.range.add(std::span(values));
        },
        decoded);
    return spooled;
  }

  void enter(Pending& pending) {
    const std::size_t length = axis_.place.length;
    if (!admit_lengths(length, pending.intensity.place.length, pending.entry, catalogue_))
      return;
    const std::size_t declared = declared_length_of(pending.entry.mz);
    if (declared > 0 && length == 0)
      fail_damaged("the arrays are empty, though ", declared, " points are declared.");
    // Both arrays declared with the wrong width would agree in length, and give nonsense.
    if (declared > 0 && (length == 2 * declared || 2 * length == declared))
      fail_damaged("the arrays hold ", length, " values where ", declared,
                   " are declared, so their number type is wrong.");
    if (declared > 0 && length != declared)
      catalogue_.problems.add(Problem::WrongArrayLength);
    for (const Spooled* array : {&axis_, &pending.intensity})
      catalogue_.problems.add(Problem::ConflictingTypes, array->conflicting_types ? 1 : 0);
    Record record;
    record.mz = axis_.place;
    record.mz_format = axis_.format;
    record.intensity = pending.intensity.place;
    record.intensity_format = pending.intensity.format;
    if (length > 0 && !catalogue_.records.empty() && catalogue_.records.back().mz == record.mz)
      record.shares_axis = catalogue_.records.back().shares_axis = true;
    catalogue_.add_extent(catalogue_.records.size(), axis_.range);
    add_spectrum(pending.entry, record, job_, catalogue_);
  }

  const IndexJob& job_;
  Catalogue& catalogue_;
  std::vector<Pending> batch_;
  std::size_t batch_bytes_ = 0;
  /// An m/z array that repeats the one before is neither decoded nor stored again, unless it is huge.
  ArrayEntry last_axis_;
  Spooled axis_;
};

std::size_t count_repeated_ids(const std::vector<std::string>& ids) {
  std::vector<std::string_view> sorted(ids.begin(), ids.end());
  std::ranges::sort(sorted);
  return static_cast<std::size_t>(sorted.end() - std::unique(sorted.begin(), sorted.end()));
}

}  // namespace

Catalogue index_mzml(const IndexJob& job, const std::shared_ptr<BinaryFile>& spool) {
  Catalogue catalogue;
  catalogue.spool = spool;
  MzmlSpooler spooler(job, catalogue);
  scan_document(job, catalogue, [&](SpectrumEntry& entry) { spooler.take(entry); });
  spooler.flush();
  catalogue.problems.add(Problem::RepeatedId, count_repeated_ids(catalogue.index.ids));
  return catalogue;
}

}  // namespace multipfa::spectra
