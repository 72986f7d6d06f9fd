#include "multipfa/io/error.h"

#include <unistd.h>

namespace multipfa::io {

bool is_empty_file(const std::filesystem::path& path) {
  std::error_code failure;
  return std::filesystem::file_size(path, failure) == 0;
}

void require_input(const std::filesystem::path& path) {
  std::error_code failure;
  const auto status = std::filesystem::status(path, failure);
  if (status.type() == std::filesystem::file_type::not_found)
    throw Error(ErrorKind::NotFound, path, "the file does not exist. Check its name and folder.");
  if (failure || access(path.c_str(), R_OK) != 0)
    throw Error(ErrorKind::Unreadable, path, "the file cannot be read. Check its permissions.");
  if (!std::filesystem::is_regular_file(status))
    throw Error(ErrorKind::Unreadable, path, "this is a folder, pipe or device. Name an ordinary file.");
  if (is_empty_file(path))
    throw Error(ErrorKind::Empty, path, "the file is empty. Export or copy it again.");
}

}  // namespace multipfa::io
