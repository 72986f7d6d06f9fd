#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "multipfa/features/pixel_source.h"
#include "multipfa/io/messages.h"
#include "multipfa/labels/batches.h"
#include "multipfa/labels/labels.h"

/// The pixel store: the features of every spectrum as an AnnData file, with all that a later run needs.
namespace multipfa::pixels {

inline constexpr int kStoreFormat = 1;

/// Whether a file starts like a store. One from another program does too, and is refused when it is opened.
bool looks_like_store(const std::filesystem::path& path);

/// The labels of the run that writes a store. A later run without labels takes them.
struct StoreLabels {
  labels::LabelOptions options;
  /// What reading and matching them had to say.
  io::Messages messages;
  /// From the columns of the label files, for the checks of a later run.
  std::vector<labels::Batching> batchings = {};
};

struct StoreTarget {
  /// Where the bytes go, and what errors call the file.
  std::filesystem::path path;
  std::filesystem::path name;
};

/// What is known only after the pass.
struct StoreEnding {
  /// For each feature, the place of its molecule in the run's list of them; empty for none.
  std::vector<std::optional<std::size_t>> molecules;
  /// What a run from the store must say again, since it does not see the spectra.
  io::Messages messages;
  /// Empty where the assignment only stands in for labels.
  std::optional<StoreLabels> labels = {};
};

/// Writes a store from one pass. The file is unusable until `complete` has returned.
class StoreWriter final : public features::PixelSink {
 public:
  /// `source` and `assignment` must outlive it.
  StoreWriter(const StoreTarget& target, const features::PixelSource& source,
              const labels::Assignment& assignment);
  ~StoreWriter() override;
  StoreWriter(const StoreWriter&) = delete;
  StoreWriter& operator=(const StoreWriter&) = delete;

  bool wants_unlabelled() const override { return true; }
  std::unique_ptr<Part> part() override;
  void complete(const StoreEnding& ending);

 private:
  struct State;
  class Rows;
  std::unique_ptr<State> state_;
};

/// The pixels of one or more stores. Their cohort is the original files, each of whose spectra reads as a
/// list of its features.
class Stores : public features::PixelSource {
 public:
  virtual bool has_labels() const = 0;
  /// The labels that the stores were written with. Refuses options that would need the label files.
  virtual labels::Assignment stored_labels(const labels::LabelOptions& options, io::Log& log) const = 0;
  /// Those of the stored labels.
  virtual std::vector<labels::Batching> stored_batchings() const = 0;
  /// Refuses options that ask for other values than the stores hold, and warns of those without effect.
  virtual void check_options(const features::FeatureOptions& options, io::Log& log) const = 0;
};

/// Refuses stores that are damaged, foreign or of unlike models, and repeats what their runs said of the
/// spectra.
std::unique_ptr<Stores> open_stores(const std::vector<std::filesystem::path>& paths, io::Log& log);

}  // namespace multipfa::pixels
