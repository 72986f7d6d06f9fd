#include <algorithm>
#include <array>
#include <fstream>
#include <map>

#include "multipfa/features/plan_text.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/pixels/store.h"
#include "store/one_store.h"
#include "store/stored_labels.h"

namespace multipfa::pixels {
namespace {

using features::View;

/// Gives a stored pixel as a list of its features, on the scale that they were measured on.
class FeatureListReader final : public spectra::SpectrumReader {
 public:
  FeatureListReader(const features::PixelSource& source, std::size_t file)
      : mz_(source.axis(View::Features)), reader_(source.reader(View::Features, file)), values_(mz_.size()) {}

  spectra::Spectrum read(std::size_t spectrum) override {
    const features::PixelResult result = reader_->read(spectrum, values_);
    for (double& value : values_)
      value = result.left_out == nullptr ? value * result.divisor : 0;
    return {mz_, std::span<const double>(values_), spectra::SpectrumType::Centroid, 1};
  }

 private:
  const std::vector<double>& mz_;
  std::unique_ptr<features::PixelReader> reader_;
  std::vector<double> values_;
};

class StoredFile final : public spectra::SpectrumFile {
 public:
  StoredFile(const spectra::FileIndex& index, const features::PixelSource& source, std::size_t file)
      : index_(index), source_(source), file_(file) {}

  const spectra::FileIndex& index() const override { return index_; }
  std::unique_ptr<spectra::SpectrumReader> reader() const override {
    return std::make_unique<FeatureListReader>(source_, file_);
  }

 private:
  const spectra::FileIndex& index_;
  const features::PixelSource& source_;
  std::size_t file_;
};

void require_same_model(const OneStore& store, const OneStore& first) {
  const bool same_windows = store.contents.windows == first.contents.windows;
  if (!same_windows || store.record.options != first.record.options)
    throw io::Error(
        io::ErrorKind::Incompatible, store.path,
        io::concat("this pixel store was made with ",
                   same_windows ? "another normalisation or other thresholds" : "other windows or steps",
                   " than ", first.path.string(),
                   ", so their values cannot be compared. Write each from the spectra with the same "
                   "`windows_file` and the same options."));
}

/// Names may repeat between folders, so a file is known by its values too.
void refuse_repeated_files(const std::vector<OneStore>& stores) {
  std::map<std::pair<std::string, std::vector<std::uint32_t>>, const OneStore*> seen;
  for (const OneStore& store : stores) {
    const auto checksums = store.contents.checksums.front().begin();
    for (std::size_t file = 0; file < store.record.files.size(); ++file) {
      const std::string& name = store.record.files[file].name;
      const auto [known, is_new] =
          seen.try_emplace({name,
                            {checksums + static_cast<std::ptrdiff_t>(store.first_rows[file]),
                             checksums + static_cast<std::ptrdiff_t>(store.first_rows[file + 1])}},
                           &store);
      if (known->second != &store)
        throw io::Error(io::ErrorKind::IllegalParameter, store.path,
                        "it holds " + name + ", and so does " + known->second->path.string() +
                            ", so those spectra would count double. Name one of the two.");
    }
  }
}

/// What a run on all the spectra would have found, and a job for one file could not.
void warn_of_unlike_files(const spectra::Cohort& cohort, io::Log& log) {
  const auto any = [&](const auto member, const auto value) {
    return std::ranges::any_of(cohort, [&](const auto& file) { return file->index().*member == value; });
  };
  if (any(&spectra::FileIndex::polarity, spectra::Polarity::Positive) &&
      any(&spectra::FileIndex::polarity, spectra::Polarity::Negative))
    log.warn("pooled_polarities",
             "Positive and negative spectra were pooled, though one m/z means different ions in each.");
  if (any(&spectra::FileIndex::type, spectra::SpectrumType::Profile) &&
      any(&spectra::FileIndex::type, spectra::SpectrumType::Centroid))
    log.warn("mixed_spectrum_types", features::kMixedTypesWarning);
}

class OpenStores final : public Stores {
 public:
  explicit OpenStores(std::vector<OneStore> stores)
      : stores_(std::move(stores)), model_(plan_of(stores_.front()), stores_.front().record.options) {
    for (const features::Window& window : model_.plan().windows)
      feature_axis_.push_back(window.mz);
    error_axis_ = features::mass_error_axis(model_);
    for (const OneStore& store : stores_) {
      for (std::size_t file = 0; file < store.record.files.size(); ++file) {
        cohort_.push_back(std::make_unique<StoredFile>(store.record.files[file], *this, places_.size()));
        places_.push_back({&store, file});
      }
    }
  }

  const features::FeatureModel& model() const override { return model_; }
  const spectra::Cohort& cohort() const override { return cohort_; }

  const features::Calibration& calibration(std::size_t file) const override {
    return places_[file].store->record.calibrations[places_[file].file];
  }

  const std::vector<double>& axis(View view) const override {
    if (view == View::Spectrum)
      return stores_.front().contents.spectrum_axis;
    return view == View::Features ? feature_axis_ : error_axis_;
  }

  bool has_spectrum(std::size_t file, std::size_t spectrum) const override {
    const auto& [store, own] = places_[file];
    return std::ranges::binary_search(store->contents.sampled,
                                      static_cast<std::int64_t>(store->first_rows[own] + spectrum));
  }

  std::unique_ptr<features::PixelReader> reader(View view, std::size_t file) const override {
    return stored_reader(*places_[file].store, places_[file].file, view, axis(view).size());
  }

  bool has_labels() const override {
    return std::ranges::any_of(stores_,
                               [](const OneStore& store) { return store.record.labels.has_value(); });
  }

  labels::Assignment stored_labels(const labels::LabelOptions& options, io::Log& log) const override {
    return joined_labels(stores_, options, log);
  }

  std::vector<labels::Batching> stored_batchings() const override { return joined_batchings(stores_); }

  void check_options(const features::FeatureOptions& options, io::Log& log) const override {
    const auto refuse_if = [&](bool differs, const std::string& difference) {
      if (differs)
        throw io::Error(io::ErrorKind::Incompatible, stores_.front().path,
                        "this pixel store was made with " + difference +
                            ". Leave that option out, or start again from the spectra.");
    };
    const features::ApplyOptions asked = features::apply_options(options);
    const features::ApplyOptions& stored = model_.options();
    refuse_if(asked.normalization != features::ApplyOptions().normalization &&
                  normalization_label(asked) != normalization_label(stored),
              "the normalisation " + normalization_label(stored) + ", which `normalization` cannot change");
    refuse_if(asked.min_tic > 0 && asked.min_tic != stored.min_tic, "another `min_tic`");
    refuse_if(!options.lock_masses.empty() &&
                  !std::ranges::is_permutation(options.lock_masses, model_.plan().lock_masses),
              "other `lock_masses`");
    refuse_if(options.mode != features::Mode::Auto && options.mode != model_.plan().mode,
              "the mode " + features::mode_name(model_.plan().mode) + ", which `mode` cannot change");
    refuse_if(
        !options.windows_file.empty() && features::text_of_plan(features::read_plan(options.windows_file)) !=
                                             features::text_of_plan(model_.plan()),
        "other windows than those of `windows_file`");
    if (const auto overruled = features::overruled_options(model_.plan(), options, log); !overruled.empty())
      log.warn("ignored_options",
               "The mass range, the windows and the steps of a pixel store were fixed when it was written, "
               "so these had no effect: " +
                   io::listed(overruled, overruled.size()) + ". To use them, run from the spectra.");
  }

 private:
  struct FilePlace {
    const OneStore* store = nullptr;
    std::size_t file = 0;
  };

  std::vector<OneStore> stores_;
  features::FeatureModel model_;
  std::vector<double> feature_axis_;
  std::vector<double> error_axis_;
  std::vector<FilePlace> places_;
  spectra::Cohort cohort_;
};

}  // namespace

bool looks_like_store(const std::filesystem::path& path) {
  constexpr std::string_view kSignature = "\x89HDF\r\n\x1a\n";
  std::array<char, kSignature.size()> start{};
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored))
    return false;
  std::ifstream(path, std::ios::binary).read(start.data(), start.size());
  return std::string_view(start.data(), start.size()) == kSignature || path.extension() == ".h5ad";
}

std::unique_ptr<Stores> open_stores(const std::vector<std::filesystem::path>& paths, io::Log& log) {
  if (paths.empty())
    throw io::Error(io::ErrorKind::MissingParameter,
                    "No pixel store was given. Name one with `spectrum_paths`.");
  std::vector<OneStore> stores;
  for (const std::filesystem::path& path : paths) {
    io::require_input(path);
    if (!looks_like_store(path))
      throw io::Error(io::ErrorKind::Incompatible, path,
                      "spectra and pixel stores cannot be given together. Write a store of these spectra "
                      "first, with the `windows_file` of the others.");
    stores.push_back(read_store(path));
    require_same_model(stores.back(), stores.front());
    io::repeat(stores.back().record.messages, log);
    // The first store's copies serve for all.
    if (stores.size() > 1) {
      stores.back().contents.windows = std::string();
      stores.back().contents.spectrum_axis = std::vector<double>();
    }
  }
  refuse_repeated_files(stores);
  auto opened = std::make_unique<OpenStores>(std::move(stores));
  warn_of_unlike_files(opened->cohort(), log);
  return opened;
}

}  // namespace multipfa::pixels
