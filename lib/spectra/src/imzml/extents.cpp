#include "imzml/extents.h"

#include "arrays/array_loader.h"
#include "arrays/value_checks.h"
#include "faults.h"
#include "multipfa/io/parallel.h"

namespace multipfa::spectra {
namespace {

/// Up to this size all m/z arrays are read whole; beyond it, a sample of about this size is.
constexpr std::uint64_t kSampledBytes = std::uint64_t{16} << 20;

class AxisLoader {
 public:
  AxisLoader(const Catalogue& catalogue, std::shared_ptr<const BinaryFile> file)
      : catalogue_(catalogue), loader_(std::move(file)) {}

  std::span<const double> load(std::size_t spectrum, const ArrayPlace& place) {
    return naming_spectrum(
        [&] { return catalogue_.describe(spectrum); },
        [&] { return loader_.load(place, catalogue_.records[spectrum].mz_format, buffer_); });
  }

  /// Returns whether the array is sorted.
  bool add_whole(std::size_t spectrum, MzRange& range) {
    const std::span<const double> mz = load(spectrum, catalogue_.records[spectrum].mz);
    const bool sorted = finite_and_sorted(mz);
    if (sorted)
      range.add({mz.front(), mz.back()});
    else
      range.add(mz);
    return sorted;
  }

  void add_ends(std::size_t spectrum, MzRange& range) {
    // One page of the disk.
    constexpr std::uint32_t kCheaperWhole = 4096;
    const Record& record = catalogue_.records[spectrum];
    if (!record.mz_format.compressed() && record.mz.bytes > kCheaperWhole) {
      const std::uint32_t width = record.mz.bytes / record.mz.length;
      const double first = load(spectrum, {record.mz.offset, 1, width})[0];
      const double last = load(spectrum, {record.mz.offset + record.mz.bytes - width, 1, width})[0];
      if (std::isfinite(first) && std::isfinite(last) && first < last) {
        range.add({first, last});
        return;
      }
    }
    add_whole(spectrum, range);
  }

 private:
  const Catalogue& catalogue_;
  ArrayLoader loader_;
  std::vector<double> buffer_;
};

}  // namespace

void measure_extents(Catalogue& catalogue) {
  const std::vector<Record>& records = catalogue.records;
  std::vector<std::size_t> axes;
  std::uint64_t bytes = 0;
  for (std::size_t i = 0; i < records.size(); ++i) {
    if (records[i].mz.length > 0 && (axes.empty() || records[axes.back()].mz != records[i].mz)) {
      axes.push_back(i);
      bytes += records[i].mz.bytes;
    }
  }
  const auto file = catalogue.open_arrays();
  const std::size_t stride = bytes / kSampledBytes + 1;
  constexpr std::size_t kAxesInJob = 128;
  std::vector<MzRange> ranges(axes.size());
  std::atomic<bool> sorted = true;
  for (const bool sample : {true, false}) {
    const bool ends_suffice = !sample && sorted;
    io::for_each_index((axes.size() + kAxesInJob - 1) / kAxesInJob, [&](std::size_t job) {
      AxisLoader loader(catalogue, file);
      for (std::size_t k = job * kAxesInJob; k < std::min(axes.size(), (job + 1) * kAxesInJob); ++k) {
        if ((k % stride == 0) != sample)
          continue;
        if (ends_suffice)
          loader.add_ends(axes[k], ranges[k]);
        else if (!loader.add_whole(axes[k], ranges[k]))
          sorted = false;
      }
    });
  }
  for (std::size_t k = 0; k < axes.size(); ++k)
    catalogue.add_extent(axes[k], ranges[k]);
}

}  // namespace multipfa::spectra
