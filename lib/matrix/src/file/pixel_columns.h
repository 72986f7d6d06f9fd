#pragma once

#include <string_view>
#include <vector>

#include "multipfa/io/tsv_writer.h"
#include "multipfa/matrix/matrix.h"

namespace multipfa::matrix {

/// The columns `file`, `x`, `y` and perhaps `z` of a matrix whose rows are pixels, from names such as
/// a.imzML:x3_y12. Any other matrix has none.
class PixelColumns {
 public:
  /// `matrix` must outlive it.
  explicit PixelColumns(const FeatureMatrix& matrix);

  void write_headings(io::TsvWriter& writer) const;
  void write_cells(io::TsvWriter& writer, std::size_t row) const;

 private:
  struct Place {
    std::string_view file;
    std::vector<long long> position;
  };

  std::vector<Place> places_;
  std::size_t axes_ = 0;
};

}  // namespace multipfa::matrix
