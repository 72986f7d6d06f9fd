#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "file/hdf5_file.h"

/// The elements of AnnData's format on disk, from version 0.8 of its specification on.
namespace multipfa::pixels {

void mark_element(const Hdf5File& file, const std::string& object, const char* encoding, const char* version);
void add_dictionary(const Hdf5File& file, const std::string& group);
void add_string(const Hdf5File& file, const std::string& name, const std::string& text);
void add_scalar(const Hdf5File& file, const std::string& name, std::int64_t number);

/// With `columns`, a matrix by rows.
template <typename Value>
void add_array(const Hdf5File& file, const std::string& name, const std::vector<Value>& values,
               std::size_t columns = 0) {
  file.add_numbers(name, values,
                   columns > 0 ? Shape{values.size() / columns, columns} : Shape{values.size()});
  mark_element(file, name, "array", "0.2.0");
}

/// Texts as numbers into a list that has each once; -1 for an empty one.
struct Categorical {
  std::vector<std::string> categories;
  std::vector<std::int32_t> codes;
};

/// Each row has the text of its `choice`, or none where that is negative.
Categorical categorical_of(const std::vector<std::string>& texts, const std::vector<std::int32_t>& choices);

class DataFrame {
 public:
  DataFrame(const Hdf5File& file, std::string group, const std::vector<std::string>& index);

  template <typename Value>
  void add(const std::string& column, const std::vector<Value>& values) {
    add_array(file_, path_of(column), values);
  }
  void add(const std::string& column, const std::vector<std::string>& strings);
  void add(const std::string& column, const Categorical& values);
  void finish() const;

 private:
  /// Takes the name, made unique and fit for HDF5.
  std::string path_of(std::string column);

  const Hdf5File& file_;
  std::string group_;
  std::vector<std::string> columns_;
};

}  // namespace multipfa::pixels
