#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <filesystem>

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

/// Inner code throws the cause alone. The spectrum and the file are put in front on the way out.
namespace multipfa::spectra {

template <typename... Parts>
[[noreturn]] void fail(io::ErrorKind kind, const Parts&... parts) {
  throw io::Error(kind, io::concat(parts...));
}

template <typename... Parts>
[[noreturn]] void fail_damaged(const Parts&... parts) {
  fail(io::ErrorKind::Corrupt, parts..., " Export or copy the data again.");
}

template <typename Work>
auto naming_file(const std::filesystem::path& file, const Work& work) {
  try {
    return work();
  } catch (const io::Error& error) {
    throw io::Error(error.kind(), file, error.what());
  }
}

/// `name` is called only after a failure.
template <typename Name, typename Work>
auto naming_spectrum(const Name& name, const Work& work) {
  try {
    return work();
  } catch (const io::Error& error) {
    fail(error.kind(), "in ", name(), ", ", error.what());
  }
}

/// Runs work(0) to work(count - 1) on all threads. Of several failures it throws the one with the lowest
/// number, so that the message does not depend on the threads.
template <typename Work>
void run_jobs(std::size_t count, const Work& work) {
  std::atomic<std::size_t> first_failed = count;
  std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic) if (count > 1)
  for (std::size_t job = 0; job < count; ++job) {
    if (job > first_failed)
      continue;
    try {
      work(job);
    } catch (...) {
#pragma omp critical(multipfa_spectra_failure)
      if (job < first_failed) {
        first_failed = job;
        failure = std::current_exception();
      }
    }
  }
  if (failure)
    std::rethrow_exception(failure);
}

}  // namespace multipfa::spectra
