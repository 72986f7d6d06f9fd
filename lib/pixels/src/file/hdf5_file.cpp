#include "file/hdf5_file.h"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "file/write_driver.h"
#include "multipfa/io/error.h"

namespace multipfa::pixels {
namespace {

std::recursive_mutex& hdf5_mutex() {
  static std::recursive_mutex mutex;
  return mutex;
}

std::vector<const char*> pointers_to(const std::vector<std::string>& strings) {
  std::vector<const char*> pointers(strings.size());
  std::ranges::transform(strings, pointers.begin(), &std::string::c_str);
  return pointers;
}

}  // namespace

Hdf5Lock::Hdf5Lock() : lock_(hdf5_mutex()) {
  // Each thread has its own setting.
  [[maybe_unused]] thread_local const herr_t silenced = H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Handle::~Handle() {
  if (id_ < 0)
    return;
  const Hdf5Lock lock;
  H5Idec_ref(id_);
}

Hdf5File Hdf5File::create(const std::filesystem::path& path, std::filesystem::path name) {
  const Hdf5Lock lock;
  Hdf5File file(std::move(name), true);
  // What is left over is about a file that was given up.
  take_write_error();
  const Handle access = file.own(H5Pcreate(H5P_FILE_ACCESS));
  file.checked(H5Pset_driver(access, write_driver(), nullptr));
  file.checked(H5Pset_file_locking(access, false, true));
  // From this version on, the file's own structure has checksums.
  file.checked(H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110));
  // Each row is written once, so a cache would only copy it.
  file.checked(H5Pset_cache(access, 0, 0, 0, 0));
  const Handle creation = file.own(H5Pcreate(H5P_FILE_CREATE));
  file.checked(H5Pset_obj_track_times(creation, false));
  file.file_ = file.own(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation, access));
  return file;
}

Hdf5File Hdf5File::open(const std::filesystem::path& path) {
  const Hdf5Lock lock;
  Hdf5File file(path, false);
  const Handle access = file.own(H5Pcreate(H5P_FILE_ACCESS));
  // Network drives often refuse locks.
  file.checked(H5Pset_file_locking(access, false, true));
  file.file_ = file.own(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
  return file;
}

void Hdf5File::close() {
  const Hdf5Lock lock;
  checked(H5Fflush(file_, H5F_SCOPE_LOCAL));
  checked(H5Fclose(file_.release()));
}

void Hdf5File::fail(const std::string& cause) const {
  if (is_new_)
    throw io::Error(
        io::ErrorKind::CannotWrite, name_,
        "cannot be written (" + cause + "). Check that its folder may be written to and has room.");
  throw io::Error(io::ErrorKind::Corrupt, name_,
                  "this pixel store is damaged, cut short, or was changed by another program: " + cause +
                      ". Copy it again, or write it again from the spectra.");
}

hid_t Hdf5File::checked(hid_t result) const {
  if (const int error = is_new_ ? take_write_error() : 0; error != 0)
    fail(std::generic_category().message(error));
  if (result < 0)
    fail(is_new_ ? "libhdf5 failed" : "a part of it cannot be read");
  return result;
}

bool Hdf5File::has(const std::string& object) const {
  const Hdf5Lock lock;
  const std::size_t last_slash = object.rfind('/');
  if (last_slash != std::string::npos && !is_group(object.substr(0, last_slash)))
    return false;
  return checked(H5Lexists(file_, object.c_str(), H5P_DEFAULT)) > 0;
}

bool Hdf5File::is_group(const std::string& object) const {
  const Hdf5Lock lock;
  return has(object) && H5Iget_type(own(H5Oopen(file_, object.c_str(), H5P_DEFAULT))) == H5I_GROUP;
}

Handle Hdf5File::space_of(const Shape& shape) const {
  return own(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
}

Handle Hdf5File::string_type(std::size_t size) const {
  Handle type = own(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, size));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

void Hdf5File::add_group(const std::string& group) const {
  const Hdf5Lock lock;
  const Handle creation = own(H5Pcreate(H5P_GROUP_CREATE));
  // Times would make the files of equal runs differ.
  checked(H5Pset_obj_track_times(creation, false));
  own(H5Gcreate2(file_, group.c_str(), H5P_DEFAULT, creation, H5P_DEFAULT));
}

Handle Hdf5File::add_dataset(const std::string& dataset, hid_t type, const Shape& shape,
                             const Shape& chunk) const {
  const Hdf5Lock lock;
  const Handle creation = own(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_obj_track_times(creation, false));
  Shape largest = shape;
  if (!chunk.empty()) {
    largest.front() = H5S_UNLIMITED;
    checked(H5Pset_chunk(creation, static_cast<int>(chunk.size()), chunk.data()));
    checked(H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER));
  }
  const Handle space = own(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), largest.data()));
  return own(H5Dcreate2(file_, dataset.c_str(), type, space, H5P_DEFAULT, creation, H5P_DEFAULT));
}

void Hdf5File::add_strings(const std::string& dataset, const std::vector<std::string>& strings) const {
  const Hdf5Lock lock;
  const Handle type = string_type(H5T_VARIABLE);
  write_all(add_dataset(dataset, type, {strings.size()}), type, pointers_to(strings).data());
}

// Of fixed length, since libhdf5 does not check the heap that holds other strings, and may crash on damage
// there.
void Hdf5File::add_text(const std::string& dataset, const std::string& text) const {
  const Hdf5Lock lock;
  const Handle type = string_type(text.size() + 1);
  write_all(add_dataset(dataset, type, {}), type, text.c_str());
}

void Hdf5File::write_attribute(const std::string& object, const char* name, hid_t type, const Shape& shape,
                               const void* values) const {
  const Handle attribute = own(H5Acreate_by_name(file_, object.c_str(), name, type, space_of(shape),
                                                 H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, values));
}

void Hdf5File::add_attribute(const std::string& object, const char* name,
                             const std::vector<std::string>& strings, bool as_list) const {
  const Hdf5Lock lock;
  write_attribute(object, name, string_type(H5T_VARIABLE), as_list ? Shape{strings.size()} : Shape(),
                  pointers_to(strings).data());
}

void Hdf5File::add_numbers_attribute(const std::string& object, const char* name,
                                     std::span<const std::int64_t> numbers) const {
  const Hdf5Lock lock;
  write_attribute(object, name, H5T_NATIVE_INT64, {numbers.size()}, numbers.data());
}

void Hdf5File::add_false_attribute(const std::string& object, const char* name) const {
  const Hdf5Lock lock;
  const std::int8_t no = 0;
  const std::int8_t yes = 1;
  // HDF5 has no truth values, and this is what h5py takes for them.
  const Handle type = own(H5Tenum_create(H5T_NATIVE_INT8));
  checked(H5Tenum_insert(type, "FALSE", &no));
  checked(H5Tenum_insert(type, "TRUE", &yes));
  write_attribute(object, name, type, {}, &no);
}

Handle Hdf5File::dataset(const std::string& name) const {
  const Hdf5Lock lock;
  if (!has(name))
    fail("it lacks " + name);
  return own(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
}

Shape Hdf5File::shape_of(hid_t dataset) const {
  // Deflate, with which another program may have saved it, packs at best this tightly.
  constexpr double kTightestPacking = 1032;
  const Hdf5Lock lock;
  const Handle space = own(H5Dget_space(dataset));
  Shape shape(checked(H5Sget_simple_extent_ndims(space)));
  checked(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
  if (hsize_t bytes = 0; !is_new_ && checked(H5Fget_filesize(file_, &bytes)) >= 0) {
    const auto values = static_cast<double>(checked(H5Sget_simple_extent_npoints(space)));
    if (values * static_cast<double>(H5Tget_size(own(H5Dget_type(dataset)))) >
        kTightestPacking * static_cast<double>(bytes))
      fail("it claims more values than it has room for");
  }
  return shape;
}

std::size_t Hdf5File::size_of(hid_t dataset) const {
  const Hdf5Lock lock;
  const Shape shape = shape_of(dataset);
  return std::reduce(shape.begin(), shape.end(), hsize_t{1}, std::multiplies());
}

std::pair<Handle, Handle> Hdf5File::row_spaces(hid_t dataset, std::size_t first, std::size_t count) const {
  Handle in_file = own(H5Dget_space(dataset));
  Shape part(checked(H5Sget_simple_extent_ndims(in_file)));
  checked(H5Sget_simple_extent_dims(in_file, part.data(), nullptr));
  if (part.empty() || first + count > part.front())
    fail("an array is too short");
  Shape start(part.size());
  start.front() = first;
  part.front() = count;
  checked(H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start.data(), nullptr, part.data(), nullptr));
  return {space_of(part), std::move(in_file)};
}

void Hdf5File::write_rows(hid_t dataset, hid_t type, std::size_t first, std::size_t count,
                          const void* values) const {
  const Hdf5Lock lock;
  if (count == 0)
    return;
  Shape shape = shape_of(dataset);
  shape.front() = first + count;
  checked(H5Dset_extent(dataset, shape.data()));
  const auto [in_memory, in_file] = row_spaces(dataset, first, count);
  checked(H5Dwrite(dataset, type, in_memory, in_file, H5P_DEFAULT, values));
}

void Hdf5File::read_rows(hid_t dataset, hid_t type, std::size_t first, std::size_t count,
                         void* values) const {
  const Hdf5Lock lock;
  if (count == 0)
    return;
  const auto [in_memory, in_file] = row_spaces(dataset, first, count);
  checked(H5Dread(dataset, type, in_memory, in_file, H5P_DEFAULT, values));
}

void Hdf5File::write_all(hid_t dataset, hid_t type, const void* values) const {
  const Hdf5Lock lock;
  if (size_of(dataset) > 0)
    checked(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
}

void Hdf5File::read_all(hid_t dataset, hid_t type, void* values) const {
  const Hdf5Lock lock;
  if (size_of(dataset) > 0)
    checked(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
}

std::string Hdf5File::text(const std::string& name) const {
  const Hdf5Lock lock;
  const Handle found = dataset(name);
  const Handle type = own(H5Dget_type(found));
  if (H5Tget_class(type) != H5T_STRING || size_of(found) != 1)
    fail(name + " is no text");
  // As anndata saves it again.
  if (checked(H5Tis_variable_str(type)) > 0) {
    char* letters = nullptr;
    read_all(found, type, &letters);
    std::string text = letters != nullptr ? letters : "";
    H5free_memory(letters);
    return text;
  }
  std::string text(H5Tget_size(type), '\0');
  read_all(found, type, text.data());
  text.resize(std::strlen(text.c_str()));
  return text;
}

}  // namespace multipfa::pixels
