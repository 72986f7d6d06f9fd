#include "arrays/binary_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "faults.h"

namespace multipfa::spectra {
namespace {

std::string last_system_error() {
  return std::generic_category().message(errno);
}

[[noreturn]] void fail_temporary(const std::filesystem::path& folder) {
  const std::string cause = last_system_error();
  fail(io::ErrorKind::CannotWrite, "its spectra cannot be unpacked in ", folder.string(), ": ", cause,
       ". Set TMPDIR to a folder with enough free space.");
}

}  // namespace

BinaryFile::BinaryFile(const std::filesystem::path& path)
    : path_(path), descriptor_(open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) {
    const std::string cause = last_system_error();
    fail(io::ErrorKind::Unreadable, path.string(), " cannot be opened: ", cause, ". Check the file.");
  }
  struct stat status {};
  if (fstat(descriptor_, &status) == 0)
    size_ = static_cast<std::uint64_t>(status.st_size);
}

BinaryFile::BinaryFile() {
  const char* folder = std::getenv("TMPDIR");
  path_ = folder != nullptr && *folder != '\0' ? folder : "/tmp";
  std::string name = (path_ / "multipfa-XXXXXX").string();
  descriptor_ = mkostemp(name.data(), O_CLOEXEC);
  if (descriptor_ < 0)
    fail_temporary(path_);
  unlink(name.c_str());
}

BinaryFile::~BinaryFile() {
  close(descriptor_);
}

void BinaryFile::read(std::uint64_t offset, std::span<std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t got = pread(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (got < 0 && errno == EINTR)
      continue;
    if (got < 0) {
      const std::string cause = last_system_error();
      fail(io::ErrorKind::Unreadable, path_.string(), " cannot be read: ", cause, ". Check the disk.");
    }
    if (got == 0)
      fail_damaged(path_.string(), " is cut short at byte ", offset, ".");
    bytes = bytes.subspan(static_cast<std::size_t>(got));
    offset += static_cast<std::uint64_t>(got);
  }
}

std::uint64_t BinaryFile::append(std::span<const std::byte> bytes) {
  const std::uint64_t start = size_.fetch_add(bytes.size());
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t put =
        pwrite(descriptor_, bytes.data() + done, bytes.size() - done, static_cast<off_t>(start + done));
    if (put < 0 && errno == EINTR)
      continue;
    if (put <= 0)
      fail_temporary(path_);
    done += static_cast<std::size_t>(put);
  }
  return start;
}

}  // namespace multipfa::spectra
