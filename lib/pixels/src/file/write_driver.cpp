#include "file/write_driver.h"

#include <cerrno>
#include <utility>

#include "file/hdf5_file.h"

namespace multipfa::pixels {
namespace {

H5FD_class_t stdio_driver;
int write_error = 0;

template <auto Operation, typename... Arguments>
herr_t noting_failure(Arguments... arguments) {
  if ((stdio_driver.*Operation)(arguments...) < 0 && write_error == 0)
    write_error = errno != 0 ? errno : EIO;
  return 0;
}

hid_t register_driver() {
  // The usual driver looks up a file's real name, which a staged output does not have.
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  H5FD_t* const example =
      H5Pset_fapl_stdio(access) < 0 ? nullptr : H5FDopen("/dev/null", H5F_ACC_RDONLY, access, HADDR_UNDEF);
  if (example == nullptr)
    return H5I_INVALID_HID;
  stdio_driver = *example->cls;
  H5FDclose(example);
  H5FD_class_t driver = stdio_driver;
  driver.write = noting_failure<&H5FD_class_t::write>;
  driver.flush = noting_failure<&H5FD_class_t::flush>;
  driver.truncate = noting_failure<&H5FD_class_t::truncate>;
  driver.close = noting_failure<&H5FD_class_t::close>;
  return H5FDregister(&driver);
}

}  // namespace

hid_t write_driver() {
  static const hid_t driver = register_driver();
  return driver;
}

int take_write_error() {
  return std::exchange(write_error, 0);
}

}  // namespace multipfa::pixels
