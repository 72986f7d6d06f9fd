#pragma once

#include <cstddef>
#include <exception>
#include <filesystem>
#include <optional>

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
    // The readers of tables and archives name it themselves.
    if (std::string_view(error.what()).starts_with(file.string() + ": "))
      throw;
    throw io::Error(error.kind(), file, error.what());
  }
}

/// Returns the damage that `work` finds in a spectrum, so that the others can still be read.
template <typename Work>
std::optional<io::Error> damage_in_spectrum(const std::string& id, const Work& work) {
  try {
    work();
  } catch (const io::Error& error) {
    io::Error named(error.kind(), io::concat("in spectrum '", id, "', ", error.what()));
    if (error.kind() != io::ErrorKind::Corrupt && error.kind() != io::ErrorKind::NotFound)
      throw io::Error(named);
    return named;
  }
  return std::nullopt;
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

}  // namespace multipfa::spectra
