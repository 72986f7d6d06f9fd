#include "file/row_matrix.h"

#include <libdeflate.h>

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "file/anndata.h"

namespace multipfa::pixels {
namespace {

/// 128 kB: large enough to be read at the disk's speed, and small enough to stay in the processor's cache.
constexpr std::size_t kValuesInChunk = std::size_t{1} << 15;

std::size_t rows_in_chunk(std::size_t columns) {
  constexpr std::size_t kMostRows = 128;
  return std::clamp<std::size_t>(kValuesInChunk / columns, 1, kMostRows);
}

}  // namespace

std::uint32_t checksum_of(std::span<const float> row) {
  return libdeflate_crc32(0, row.data(), row.size_bytes());
}

bool RowBlock::add(std::span<const double> values) {
  Eigen::Map<Eigen::ArrayXf> row(row_.data(), std::ssize(row_));
  // Adding 0 turns -0 into the 0 that a sparse row reads back as.
  if (values.empty())
    row.setZero();
  else
    row = Eigen::ArrayXd::Map(values.data(), row.size()).cast<float>() + 0.0F;
  checksums_.push_back(checksum_of(row_));
  if (!is_sparse_)
    values_.insert(values_.end(), row_.begin(), row_.end());
  for (std::int32_t column = 0; is_sparse_ && column < row.size(); ++column) {
    if (row[column] != 0) {
      values_.push_back(row[column]);
      columns_.push_back(column);
    }
  }
  ends_.push_back(values_.size());
  return !std::isinf(row.abs().maxCoeff());
}

void RowBlock::clear() {
  values_.clear();
  columns_.clear();
  ends_.clear();
  checksums_.clear();
}

MatrixWriter::MatrixWriter(const Hdf5File& file, std::string name, std::size_t columns, bool is_sparse)
    : file_(file), name_(std::move(name)), columns_(columns), is_sparse_(is_sparse) {
  if (is_sparse) {
    file.add_group(name_);
    values_ = file.add_dataset(name_ + "/data", native_type<float>(), {0}, {kValuesInChunk});
    indices_ = file.add_dataset(name_ + "/indices", native_type<std::int32_t>(), {0}, {kValuesInChunk});
  } else {
    values_ = file.add_dataset(name_, native_type<float>(), {0, columns}, {rows_in_chunk(columns), columns});
  }
}

void MatrixWriter::append(const RowBlock& block) {
  if (is_sparse_) {
    const std::int64_t first = starts_.back();
    file_.write_rows(values_, native_type<float>(), first, block.values_.size(), block.values_.data());
    file_.write_rows(indices_, native_type<std::int32_t>(), first, block.columns_.size(),
                     block.columns_.data());
    for (const std::size_t end : block.ends_)
      starts_.push_back(first + static_cast<std::int64_t>(end));
  } else {
    file_.write_rows(values_, native_type<float>(), checksums_.size(), block.ends_.size(),
                     block.values_.data());
  }
  checksums_.insert(checksums_.end(), block.checksums_.begin(), block.checksums_.end());
}

std::vector<std::uint32_t> MatrixWriter::finish() {
  if (is_sparse_) {
    // SciPy cannot pick rows where these have another type than the columns' numbers.
    if (std::in_range<std::int32_t>(starts_.back()))
      file_.add_numbers(name_ + "/indptr", std::vector<std::int32_t>(starts_.begin(), starts_.end()),
                        {starts_.size()});
    else
      file_.add_numbers(name_ + "/indptr", starts_, {starts_.size()});
    file_.add_numbers_attribute(
        name_, "shape",
        std::array<std::int64_t, 2>{std::ssize(checksums_), static_cast<std::int64_t>(columns_)});
    mark_element(file_, name_, "csr_matrix", "0.1.0");
  } else {
    mark_element(file_, name_, "array", "0.2.0");
  }
  values_ = Handle();
  indices_ = Handle();
  return std::move(checksums_);
}

MatrixReader::MatrixReader(const std::filesystem::path& path, const std::string& name, std::size_t columns,
                           std::span<const std::uint32_t> checksums)
    : file_(Hdf5File::open(path)), checksums_(checksums), is_sparse_(file_.is_group(name)), row_(columns) {
  values_ = file_.dataset(is_sparse_ ? name + "/data" : name);
  bool fits = file_.shape_of(values_) == Shape{checksums.size(), columns};
  if (is_sparse_) {
    indices_ = file_.dataset(name + "/indices");
    starts_ = file_.dataset(name + "/indptr");
    fits = file_.shape_of(starts_) == Shape{checksums.size() + 1} && file_.shape_of(values_).size() == 1 &&
           file_.shape_of(indices_).size() == 1;
  }
  if (!fits)
    file_.fail(name + " has another size than it was written with");
}

void MatrixReader::load_from(std::size_t first) {
  const std::size_t chunk = rows_in_chunk(row_.size());
  // Sparse rows are short, so more of them make a chunk.
  const std::size_t count =
      std::min(is_sparse_ ? 8 * chunk : chunk - first % chunk, checksums_.size() - first);
  count_ = 0;
  if (is_sparse_) {
    block_starts_.resize(count + 1);
    file_.read_rows(starts_, native_type<std::int64_t>(), first, count + 1, block_starts_.data());
    if (!std::ranges::is_sorted(block_starts_) || block_starts_.front() < 0 ||
        static_cast<std::size_t>(block_starts_.back() - block_starts_.front()) > count * row_.size())
      file_.fail("its rows are out of order");
    block_.resize(block_starts_.back() - block_starts_.front());
    block_columns_.resize(block_.size());
    file_.read_rows(values_, native_type<float>(), block_starts_.front(), block_.size(), block_.data());
    file_.read_rows(indices_, native_type<std::int32_t>(), block_starts_.front(), block_.size(),
                    block_columns_.data());
  } else {
    block_.resize(count * row_.size());
    file_.read_rows(values_, native_type<float>(), first, count, block_.data());
  }
  first_ = first;
  count_ = count;
}

std::span<const float> MatrixReader::row(std::size_t index) {
  if (index < first_ || index >= first_ + count_)
    load_from(index);
  const std::size_t own = index - first_;
  if (is_sparse_) {
    std::ranges::fill(row_, 0);
    for (std::int64_t i = block_starts_[own] - block_starts_.front();
         i < block_starts_[own + 1] - block_starts_.front(); ++i) {
      if (static_cast<std::size_t>(block_columns_[i]) >= row_.size())
        file_.fail("a value lies outside its row");
      row_[block_columns_[i]] = block_[i];
    }
  }
  const std::span<const float> row =
      is_sparse_ ? row_ : std::span(block_).subspan(own * row_.size(), row_.size());
  if (checksum_of(row) != checksums_[index])
    file_.fail("its values are not those that were written");
  return row;
}

}  // namespace multipfa::pixels
