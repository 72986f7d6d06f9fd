#pragma once

#include <hdf5.h>

/// Once libhdf5 has seen a write fail, it cannot close that file, and crashes when the process ends. So this
/// driver keeps such failures from it, and tells them to us. Both functions need the Hdf5Lock.
namespace multipfa::pixels {

/// Negative where libhdf5 refuses it.
hid_t write_driver();

/// The errno of a write that failed since the last call, or 0.
int take_write_error();

}  // namespace multipfa::pixels
