#include "catalogue/catalogued_file.h"

#include <atomic>

#include "arrays/array_loader.h"
#include "arrays/value_checks.h"
#include "faults.h"

namespace multipfa::spectra {
namespace {

class CataloguedFile : public SpectrumFile {
 public:
  CataloguedFile(Catalogue catalogue, io::Log& log)
      : catalogue_(std::move(catalogue)), log_(log), reported_(catalogue_.records.size()) {}

  const FileIndex& index() const override { return catalogue_.index; }
  std::unique_ptr<SpectrumReader> reader() const override;
  const Catalogue& catalogue() const { return catalogue_; }

  /// Counts what had to be mended in a spectrum, the first time that it is read.
  void report_mending(std::size_t spectrum, bool unsorted, std::size_t dropped, std::size_t copies,
                      std::span<const double> mz) const {
    if (reported_[spectrum].exchange(true))
      return;
    const bool outside = !mz.empty() && (mz.front() < index().mz_min || mz.back() > index().mz_max);
    report(Problem::Unsorted, unsorted ? 1 : 0, index().name, log_);
    report(Problem::RepeatedCentroids, copies, index().name, log_);
    report(Problem::NotFinite, dropped, index().name, log_);
    report(Problem::OutsideRange, outside ? 1 : 0, index().name, log_);
  }

 private:
  Catalogue catalogue_;
  io::Log& log_;
  mutable std::vector<std::atomic<bool>> reported_;
};

class CataloguedReader : public SpectrumReader {
 public:
  explicit CataloguedReader(const CataloguedFile& file)
      : file_(file), loader_(file.catalogue().open_arrays()) {}

  Spectrum read(std::size_t spectrum) override {
    return naming_file(file_.index().path, [&] {
      return naming_spectrum([&] { return file_.catalogue().describe(spectrum); },
                             [&] { return load(spectrum); });
    });
  }

 private:
  Spectrum load(std::size_t spectrum) {
    const Record& record = file_.catalogue().records.at(spectrum);
    if (axis_place_ != record.mz)
      load_axis(record);
    if (record.intensity_format.type == NumberType::Float32)
      return assemble(spectrum, record, loader_.load(record.intensity, record.intensity_format, floats_));
    return assemble(spectrum, record, loader_.load(record.intensity, record.intensity_format, doubles_));
  }

  void load_axis(const Record& record) {
    axis_place_.reset();
    axis_ = loader_.load(record.mz, record.mz_format, axis_buffer_);
    axis_rises_ = finite_and_rising(axis_);
    axis_is_sound_ = axis_rises_ || finite_and_sorted(axis_);
    axis_is_unsorted_ = false;
    order_.clear();
    axis_place_ = record.mz;
  }

  /// The points with a finite m/z, by rising m/z.
  void order_axis() {
    for (std::uint32_t i = 0; i < axis_.size(); ++i) {
      if (std::isfinite(axis_[i]))
        order_.push_back(i);
    }
    const auto mz_of = [&](std::uint32_t i) { return axis_[i]; };
    axis_is_unsorted_ = !std::ranges::is_sorted(order_, {}, mz_of);
    if (axis_is_unsorted_)
      std::ranges::stable_sort(order_, {}, mz_of);
  }

  /// None if any two centroids of one m/z differ in intensity: the spectrum then joins several measurements,
  /// such as mobility scans, of which two may well be equal.
  std::size_t count_copies() const {
    std::size_t copies = 0;
    for (std::size_t i = 1; i < mended_mz_.size(); ++i) {
      if (mended_mz_[i] != mended_mz_[i - 1])
        continue;
      if (mended_intensity_[i] != mended_intensity_[i - 1])
        return 0;
      copies += mended_intensity_[i] != 0 ? 1 : 0;
    }
    return copies;
  }

  /// On a shared axis a copy keeps its place, with the intensity 0.
  void remove_copies(bool keep_axis) {
    std::size_t kept = 1;
    for (std::size_t i = 1; i < mended_mz_.size(); ++i) {
      const bool is_copy = mended_mz_[i] == mended_mz_[kept - 1];
      if (is_copy && !keep_axis)
        continue;
      mended_mz_[kept] = mended_mz_[i];
      mended_intensity_[kept++] = is_copy ? 0 : mended_intensity_[i];
    }
    mended_mz_.resize(kept);
    mended_intensity_.resize(kept);
  }

  template <typename Value>
  Spectrum assemble(std::size_t spectrum, const Record& record, std::span<const Value> intensity) {
    const SpectrumType type = record.type.value_or(file_.index().type);
    const std::uint64_t axis_id = record.shares_axis ? record.mz.offset + 1 : 0;
    const bool finite = all_finite(intensity);
    const bool may_have_copies = !axis_rises_ && type == SpectrumType::Centroid && !record.has_mobility;
    if (axis_is_sound_ && finite && !record.has_mobility && !may_have_copies)
      return {axis_, intensity, type, axis_id};

    if (order_.empty())
      order_axis();
    mended_mz_.clear();
    mended_intensity_.clear();
    std::size_t kept = 0;
    for (const std::uint32_t i : order_) {
      if (!std::isfinite(intensity[i]))
        continue;
      ++kept;
      if (record.has_mobility && !mended_mz_.empty() && mended_mz_.back() == axis_[i]) {
        constexpr double kLargest = std::numeric_limits<double>::max();
        mended_intensity_.back() = std::clamp(mended_intensity_.back() + intensity[i], -kLargest, kLargest);
      } else {
        mended_mz_.push_back(axis_[i]);
        mended_intensity_.push_back(intensity[i]);
      }
    }
    const std::size_t copies = may_have_copies ? count_copies() : 0;
    if (copies > 0)
      remove_copies(record.shares_axis);
    // A run of centroids that is stored twice is no disorder.
    file_.report_mending(spectrum, axis_is_unsorted_ && !record.has_mobility && copies == 0,
                         axis_.size() - kept, copies, mended_mz_);
    return {mended_mz_, std::span<const double>(mended_intensity_), type,
            finite && !record.has_mobility ? axis_id : 0};
  }

  const CataloguedFile& file_;
  ArrayLoader loader_;
  std::vector<float> floats_;
  std::vector<double> doubles_, axis_buffer_, mended_mz_, mended_intensity_;
  std::optional<ArrayPlace> axis_place_;
  std::span<const double> axis_;
  std::vector<std::uint32_t> order_;
  bool axis_rises_ = true;
  bool axis_is_sound_ = true;
  bool axis_is_unsorted_ = false;
};

std::unique_ptr<SpectrumReader> CataloguedFile::reader() const {
  return naming_file(index().path, [&] { return std::make_unique<CataloguedReader>(*this); });
}

}  // namespace

std::unique_ptr<SpectrumFile> catalogued_file(Catalogue catalogue, io::Log& log) {
  return std::make_unique<CataloguedFile>(std::move(catalogue), log);
}

}  // namespace multipfa::spectra
