#include <algorithm>
#include <limits>

#include "file/anndata.h"
#include "file/row_matrix.h"
#include "multipfa/features/plan_text.h"
#include "multipfa/features/views.h"
#include "multipfa/io/error.h"
#include "multipfa/io/parallel.h"
#include "multipfa/pixels/store.h"
#include "store/contents.h"
#include "store/public_tables.h"
#include "store/record.h"

namespace multipfa::pixels {
namespace {

using features::PixelPlace;
using features::View;

/// Reads one view of pixels in any files. Each thread needs its own.
class PlaceReader {
 public:
  /// Empty for a pixel that is left out.
  std::span<const double> read(const features::PixelSource& source, View view, PixelPlace place) {
    if (!reader_ || file_ != place.file)
      reader_ = source.reader(view, file_ = place.file);
    values_.resize(source.axis(view).size());
    return reader_->read(place.spectrum, values_).left_out == nullptr ? values_ : std::span<const double>();
  }

 private:
  std::unique_ptr<features::PixelReader> reader_;
  std::size_t file_ = 0;
  std::vector<double> values_;
};

/// Judged from some of the pixels, since the rows are written as they come.
bool is_mostly_zero(const features::PixelSource& source, View view, const std::vector<PixelPlace>& places) {
  PlaceReader reader;
  std::size_t nonzero = 0;
  for (const PixelPlace place : places)
    nonzero +=
        std::ranges::count_if(reader.read(source, view, place), [](double value) { return value != 0; });
  return is_smaller_sparse(nonzero, places.size() * source.axis(view).size());
}

/// Places at steps of the golden ratio, which no row length of an image is in step with.
std::vector<PixelPlace> scattered_places(const spectra::Cohort& cohort) {
  constexpr int kPlaces = 48;
  constexpr double kGoldenStep = 0.6180339887498949;
  std::vector<std::size_t> starts = {0};
  for (const auto& file : cohort)
    starts.push_back(starts.back() + file->index().size);
  std::vector<PixelPlace> places;
  for (int i = 0; i < kPlaces && starts.back() > 0; ++i) {
    const auto row =
        static_cast<std::size_t>(std::fmod(i * kGoldenStep, 1.0) * static_cast<double>(starts.back()));
    const std::size_t file = std::ranges::upper_bound(starts, row) - starts.begin() - 1;
    places.push_back({file, row - starts[file]});
  }
  std::ranges::sort(places);
  return places;
}

Hdf5File empty_store(const StoreTarget& target) {
  Hdf5File file = Hdf5File::create(target.path, target.name);
  mark_element(file, "/", "anndata", "0.1.0");
  for (const char* group : {"uns", "uns/multipfa", "layers", "obsp", "varm", "varp"})
    add_dictionary(file, group);
  return file;
}

/// The used pixels whose spectra are kept for reports. Unlabelled ones count too, for later labels.
std::vector<PixelPlace> places_for_views(const features::PixelSource& source, labels::Assignment assignment,
                                         const Contents& contents) {
  std::vector<features::FileQuality> files(source.cohort().size());
  std::size_t row = 0;
  for (std::size_t file = 0; file < files.size(); ++file) {
    const auto unlabelled = static_cast<std::int32_t>(assignment.groups.size());
    assignment.groups.emplace_back();
    for (std::int32_t& group : assignment.group_of[file]) {
      group = group == labels::Assignment::kNoGroup ? unlabelled : group;
      files[file].tic.push_back(contents.left_out[row++] < 0 ? 1 : std::numeric_limits<float>::quiet_NaN());
    }
  }
  return features::spectra_for_views(source, assignment, files);
}

std::vector<std::uint32_t> write_view(const Hdf5File& file, const features::PixelSource& source,
                                      std::size_t number, const std::vector<PixelPlace>& places) {
  constexpr std::size_t kRowsInTask = 4;
  const View view = kViews[number];
  if (source.axis(view).empty() || places.empty())
    return {};
  MatrixWriter matrix(file, kMatrixNames[number], source.axis(view).size(),
                      is_mostly_zero(source, view, {places.front(), places.back()}));
  struct Worker {
    PlaceReader reader;
    std::optional<RowBlock> block;
  };
  io::for_each_in_order<Worker>(
      (places.size() + kRowsInTask - 1) / kRowsInTask,
      [&](std::size_t task, Worker& worker) {
        RowBlock& block = worker.block ? *worker.block : worker.block.emplace(matrix.new_block());
        block.clear();
        for (std::size_t i = task * kRowsInTask; i < std::min((task + 1) * kRowsInTask, places.size()); ++i)
          block.add(worker.reader.read(source, view, places[i]));
      },
      [&](std::size_t /*task*/, const Worker& worker) { matrix.append(worker.block.value()); });
  return matrix.finish();
}

Record record_of(const features::PixelSource& source, const labels::Assignment& assignment,
                 const StoreEnding& ending) {
  Record record{source.model().options(),
                {},
                {},
                {},
                ending.messages,
                ending.labels,
                ending.labels ? assignment : labels::Assignment()};
  for (std::size_t file = 0; file < source.cohort().size(); ++file) {
    record.files.push_back(source.cohort()[file]->index());
    record.has_pixels.push_back(!record.files.back().pixels.empty());
    record.calibrations.push_back(source.calibration(file));
  }
  return record;
}

void add_identities(const spectra::FileIndex& index, Contents& contents) {
  for (std::size_t spectrum = 0; spectrum < index.size; ++spectrum) {
    std::string id = index.ids[spectrum];
    std::ranges::replace_if(
        id, [](char letter) { return letter == '\n' || letter == '\0'; }, ' ');
    (contents.ids += id) += '\n';
    const spectra::Pixel pixel = index.pixels.empty() ? spectra::Pixel{0, 0, 0} : index.pixels[spectrum];
    contents.positions.insert(contents.positions.end(), {pixel.x, pixel.y, pixel.z});
  }
}

}  // namespace

struct StoreWriter::State {
  State(const StoreTarget& target, const features::PixelSource& pixels, const labels::Assignment& groups)
      : source(pixels),
        assignment(groups),
        file(empty_store(target)),
        matrix(file, kMatrixNames.front(), source.axis(View::Features).size(),
               is_mostly_zero(source, View::Features, scattered_places(source.cohort()))) {}

  const features::PixelSource& source;
  const labels::Assignment& assignment;
  Hdf5File file;
  MatrixWriter matrix;
  Contents contents;
};

class StoreWriter::Rows final : public Part {
 public:
  explicit Rows(State& state) : state_(state), block_(state.matrix.new_block()) {}

  void add(std::size_t file, std::size_t /*spectrum*/, const features::PixelResult& result,
           std::span<const double> values) override {
    results_.push_back(result);
    if (!block_.add(values.first(result.left_out == nullptr ? values.size() : 0)))
      throw io::Error(io::ErrorKind::Incompatible, state_.source.cohort()[file]->index().path,
                      "its intensities are too large for a pixel store. Set `normalization` to tic.");
  }

  void hand_over() override {
    state_.matrix.append(block_);
    for (const features::PixelResult& result : results_)
      state_.contents.add_result(result);
    block_.clear();
    results_.clear();
  }

 private:
  State& state_;
  RowBlock block_;
  std::vector<features::PixelResult> results_;
};

StoreWriter::StoreWriter(const StoreTarget& target, const features::PixelSource& source,
                         const labels::Assignment& assignment)
    : state_(std::make_unique<State>(target, source, assignment)) {}

StoreWriter::~StoreWriter() = default;

std::unique_ptr<features::PixelSink::Part> StoreWriter::part() {
  return std::make_unique<Rows>(*state_);
}

void StoreWriter::complete(const StoreEnding& ending) {
  const features::PixelSource& source = state_->source;
  Hdf5File& file = state_->file;
  Contents& contents = state_->contents;
  contents.checksums.front() = state_->matrix.finish();

  const std::vector<PixelPlace> places = places_for_views(source, state_->assignment, contents);
  for (std::size_t view = 1; view < kViews.size(); ++view)
    contents.checksums[view] = write_view(file, source, view, places);
  contents.spectrum_axis = source.axis(View::Spectrum);

  std::vector<std::size_t> first_rows;
  for (std::size_t i = 0; i < source.cohort().size(); ++i) {
    first_rows.push_back(contents.groups.size());
    add_identities(source.cohort()[i]->index(), contents);
    contents.groups.insert(contents.groups.end(), state_->assignment.group_of[i].begin(),
                           state_->assignment.group_of[i].end());
  }
  if (!ending.labels)
    std::ranges::fill(contents.groups, labels::Assignment::kNoGroup);
  for (const PixelPlace place : places)
    contents.sampled.push_back(static_cast<std::int64_t>(first_rows[place.file] + place.spectrum));
  for (const features::Reason* reason : features::all_reasons())
    (contents.reasons += reason->name) += '\n';
  contents.windows = features::text_of_plan(source.model().plan());
  contents.record = record_text(record_of(source, state_->assignment, ending));

  const labels::Assignment no_labels;
  write_pixel_table(file, source.cohort(), ending.labels ? state_->assignment : no_labels, contents);
  write_feature_table(file, source.model().plan().windows, ending.molecules);
  write_contents(file, contents);
  file.close();
}

}  // namespace multipfa::pixels
