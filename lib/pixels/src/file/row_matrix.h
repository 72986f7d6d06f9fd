#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "file/hdf5_file.h"

/// A matrix of 32-bit floats that is written and read by rows, dense or sparse (CSR), as AnnData has it.
namespace multipfa::pixels {

/// Of a whole row with its zeros. It shows damage, and values that another program has changed.
std::uint32_t checksum_of(std::span<const float> row);

/// A stored value takes as much room as its column's number.
inline bool is_smaller_sparse(std::size_t nonzero, std::size_t values) {
  return 2 * nonzero < values;
}

/// Some consecutive rows, ready to be written.
class RowBlock {
 public:
  RowBlock(std::size_t columns, bool is_sparse) : is_sparse_(is_sparse), row_(columns) {}

  /// An empty span stands for zeros. Returns false where a value is too large for a 32-bit float.
  bool add(std::span<const double> values);
  void clear();

 private:
  friend class MatrixWriter;

  bool is_sparse_;
  std::vector<float> row_;
  std::vector<float> values_;
  std::vector<std::int32_t> columns_;
  /// For each row.
  std::vector<std::size_t> ends_;
  std::vector<std::uint32_t> checksums_;
};

class MatrixWriter {
 public:
  MatrixWriter(const Hdf5File& file, std::string name, std::size_t columns, bool is_sparse);

  RowBlock new_block() const { return {columns_, is_sparse_}; }
  void append(const RowBlock& block);
  /// Returns the checksum of each row.
  std::vector<std::uint32_t> finish();

 private:
  const Hdf5File& file_;
  std::string name_;
  std::size_t columns_;
  bool is_sparse_;
  Handle values_;
  Handle indices_;
  std::vector<std::int64_t> starts_ = {0};
  std::vector<std::uint32_t> checksums_;
};

/// Each thread needs its own.
class MatrixReader {
 public:
  /// `checksums` has one for each row, and must outlive the reader.
  MatrixReader(const std::filesystem::path& path, const std::string& name, std::size_t columns,
               std::span<const std::uint32_t> checksums);

  /// It lasts until the next call.
  std::span<const float> row(std::size_t index);

 private:
  void load_from(std::size_t first);

  Hdf5File file_;
  std::span<const std::uint32_t> checksums_;
  bool is_sparse_;
  Handle values_;
  Handle indices_;
  Handle starts_;
  /// The rows that are loaded.
  std::size_t first_ = 0;
  std::size_t count_ = 0;
  std::vector<float> block_;
  std::vector<std::int32_t> block_columns_;
  std::vector<std::int64_t> block_starts_;
  std::vector<float> row_;
};

}  // namespace multipfa::pixels
