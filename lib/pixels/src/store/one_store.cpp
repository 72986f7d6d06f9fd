#include "store/one_store.h"

#include <algorithm>

#include "file/row_matrix.h"
#include "multipfa/features/plan_text.h"
#include "multipfa/io/error.h"

namespace multipfa::pixels {
namespace {

[[noreturn]] void refuse_parts(const std::filesystem::path& path) {
  Hdf5File::open(path).fail("its parts do not fit together");
}

bool are_codes(const std::vector<std::int32_t>& codes, std::size_t rows, std::size_t names) {
  return codes.size() == rows && std::ranges::all_of(codes, [&](std::int32_t code) {
           return code >= -1 && code < static_cast<std::int64_t>(names);
         });
}

bool is_consistent(const OneStore& store, std::size_t ids) {
  const Contents& contents = store.contents;
  const Record& record = store.record;
  const std::size_t rows = contents.checksums.front().size();
  const auto has_covariates = [&](const labels::Group& group) {
    return group.covariates.size() == record.assignment.covariate_names.size();
  };
  return !record.files.empty() && std::ranges::is_sorted(store.first_rows) &&
         store.first_rows.back() == rows && ids == rows && contents.positions.size() == 3 * rows &&
         contents.doubts.size() == rows && contents.tic.size() == rows && contents.divisors.size() == rows &&
         are_codes(contents.groups, rows, record.assignment.groups.size()) &&
         are_codes(contents.left_out, rows, store.reasons.size()) &&
         record.calibrations.size() == record.files.size() &&
         record.has_pixels.size() == record.files.size() &&
         contents.checksums[1].size() == contents.sampled.size() &&
         std::ranges::all_of(record.assignment.groups, has_covariates);
}

std::vector<const features::Reason*> known_reasons(const std::filesystem::path& path,
                                                   const Contents& contents) {
  const auto all = features::all_reasons();
  std::vector<const features::Reason*> reasons;
  for (const std::string& name : lines_of(contents.reasons)) {
    const auto found = std::ranges::find(all, name, &features::Reason::name);
    if (found == all.end())
      throw io::Error(io::ErrorKind::Incompatible, path,
                      "this pixel store was made with a step, '" + name +
                          "', that this version lacks. Use the version of MultiPFA that wrote it.");
    reasons.push_back(*found);
  }
  return reasons;
}

class StoredReader final : public features::PixelReader {
 public:
  StoredReader(const OneStore& store, std::size_t file, std::size_t view, std::size_t columns)
      : store_(store),
        first_row_(store.first_rows[file]),
        is_sample_(view > 0),
        matrix_(store.path, kMatrixNames[view], columns, store.contents.checksums[view]) {}

  features::PixelResult read(std::size_t spectrum, std::span<double> values) override {
    const std::vector<std::int64_t>& sampled = store_.contents.sampled;
    const std::size_t row = first_row_ + spectrum;
    const auto in_sample = std::ranges::lower_bound(sampled, static_cast<std::int64_t>(row));
    if (is_sample_ && (in_sample == sampled.end() || *in_sample != static_cast<std::int64_t>(row)))
      throw std::logic_error("a spectrum was asked for that its store does not have");
    const features::PixelResult result = store_.contents.result_of(row, store_.reasons);
    if (result.left_out == nullptr)
      std::ranges::copy(matrix_.row(is_sample_ ? in_sample - sampled.begin() : row), values.begin());
    return result;
  }

 private:
  const OneStore& store_;
  std::size_t first_row_;
  bool is_sample_;
  MatrixReader matrix_;
};

}  // namespace

OneStore read_store(const std::filesystem::path& path) {
  Contents read = read_contents(path);
  std::optional<Record> record = parse_record(read.record);
  if (!record)
    refuse_parts(path);
  std::vector<const features::Reason*> reasons = known_reasons(path, read);
  OneStore store{path, std::move(read), std::move(*record), std::move(reasons), {0}};
  for (const spectra::FileIndex& file : store.record.files)
    store.first_rows.push_back(store.first_rows.back() + file.size);
  const Contents& contents = store.contents;
  std::vector<std::string> ids = lines_of(contents.ids);
  if (!is_consistent(store, ids.size()))
    refuse_parts(path);
  for (std::size_t file = 0; file < store.record.files.size(); ++file) {
    spectra::FileIndex& index = store.record.files[file];
    std::vector<std::int32_t>& groups = store.record.assignment.group_of.emplace_back();
    for (std::size_t row = store.first_rows[file]; row < store.first_rows[file + 1]; ++row) {
      index.ids.push_back(std::move(ids[row]));
      groups.push_back(contents.groups[row]);
      if (store.record.has_pixels[file])
        index.pixels.push_back(
            {contents.positions[3 * row], contents.positions[3 * row + 1], contents.positions[3 * row + 2]});
    }
  }
  return store;
}

features::Plan plan_of(const OneStore& store) {
  try {
    return features::plan_from_text(store.contents.windows);
  } catch (const io::Error&) {
    refuse_parts(store.path);
  }
}

std::unique_ptr<features::PixelReader> stored_reader(const OneStore& store, std::size_t file,
                                                     features::View view, std::size_t columns) {
  return std::make_unique<StoredReader>(store, file, std::ranges::find(kViews, view) - kViews.begin(),
                                        columns);
}

}  // namespace multipfa::pixels
