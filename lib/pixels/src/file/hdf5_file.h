#pragma once

#include <hdf5.h>

#include <cstdint>
#include <filesystem>
#include <mutex>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace multipfa::pixels {

/// Held during every call of libhdf5, which not every system builds for threads.
class Hdf5Lock {
 public:
  Hdf5Lock();

 private:
  std::unique_lock<std::recursive_mutex> lock_;
};

/// Owns any object of libhdf5.
class Handle {
 public:
  explicit Handle(hid_t id = H5I_INVALID_HID) : id_(id) {}
  Handle(Handle&& other) noexcept : id_(other.release()) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle();

  operator hid_t() const { return id_; }
  hid_t release() { return std::exchange(id_, H5I_INVALID_HID); }

 private:
  hid_t id_;
};

using Shape = std::vector<hsize_t>;

template <typename Value>
hid_t native_type() {
  const Hdf5Lock lock;
  if constexpr (std::is_same_v<Value, float>)
    return H5T_NATIVE_FLOAT;
  else if constexpr (std::is_same_v<Value, double>)
    return H5T_NATIVE_DOUBLE;
  else if constexpr (std::is_same_v<Value, std::int32_t>)
    return H5T_NATIVE_INT32;
  else if constexpr (std::is_same_v<Value, std::uint32_t>)
    return H5T_NATIVE_UINT32;
  else
    return std::enable_if_t<std::is_same_v<Value, std::int64_t>, hid_t>{H5T_NATIVE_INT64};
}

/// An HDF5 file whose every failure is an io::Error that names it. Objects are named by their paths in it.
class Hdf5File {
 public:
  static Hdf5File create(const std::filesystem::path& path, std::filesystem::path name);
  static Hdf5File open(const std::filesystem::path& path);
  /// Fails where the last bytes cannot be written.
  void close();

  /// Says that the file cannot be written, or is damaged.
  [[noreturn]] void fail(const std::string& cause) const;
  bool has(const std::string& object) const;
  bool is_group(const std::string& object) const;

  void add_group(const std::string& group) const;
  /// With `chunk`, it can grow by rows.
  Handle add_dataset(const std::string& dataset, hid_t type, const Shape& shape,
                     const Shape& chunk = {}) const;
  void add_strings(const std::string& dataset, const std::vector<std::string>& strings) const;
  void add_text(const std::string& dataset, const std::string& text) const;
  /// One string, or with `as_list` any number of them.
  void add_attribute(const std::string& object, const char* name, const std::vector<std::string>& strings,
                     bool as_list = false) const;
  void add_numbers_attribute(const std::string& object, const char* name,
                             std::span<const std::int64_t> numbers) const;
  void add_false_attribute(const std::string& object, const char* name) const;

  Handle dataset(const std::string& name) const;
  /// Refuses one that claims more values than the file can hold.
  Shape shape_of(hid_t dataset) const;
  /// A dataset grows to take the rows.
  void write_rows(hid_t dataset, hid_t type, std::size_t first, std::size_t count, const void* values) const;
  void read_rows(hid_t dataset, hid_t type, std::size_t first, std::size_t count, void* values) const;
  std::string text(const std::string& name) const;

  template <typename Value>
  void add_numbers(const std::string& name, const std::vector<Value>& values, const Shape& shape) const {
    write_all(add_dataset(name, native_type<Value>(), shape), native_type<Value>(), values.data());
  }

  template <typename Value>
  std::vector<Value> numbers(const std::string& name) const {
    const Handle found = dataset(name);
    std::vector<Value> values(size_of(found));
    read_all(found, native_type<Value>(), values.data());
    return values;
  }

 private:
  Hdf5File(std::filesystem::path name, bool is_new) : name_(std::move(name)), is_new_(is_new) {}

  /// Fails on libhdf5's negative results.
  hid_t checked(hid_t result) const;
  Handle own(hid_t id) const {
    Handle handle(id);
    checked(id);
    return handle;
  }
  Handle space_of(const Shape& shape) const;
  Handle string_type(std::size_t size) const;
  std::pair<Handle, Handle> row_spaces(hid_t dataset, std::size_t first, std::size_t count) const;
  std::size_t size_of(hid_t dataset) const;
  void write_all(hid_t dataset, hid_t type, const void* values) const;
  void read_all(hid_t dataset, hid_t type, void* values) const;
  void write_attribute(const std::string& object, const char* name, hid_t type, const Shape& shape,
                       const void* values) const;

  std::filesystem::path name_;
  bool is_new_;
  Handle file_;
};

}  // namespace multipfa::pixels
