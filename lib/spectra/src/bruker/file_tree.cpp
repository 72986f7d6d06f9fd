#include "bruker/file_tree.h"

#include <algorithm>
#include <fstream>
#include <vector>

#include "faults.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/text.h"

namespace multipfa::spectra {

FileTree::FileTree(const std::filesystem::path& root) : root_(root) {
  if (std::filesystem::is_directory(root))
    list_folders();
  else
    list_archive();
}

void FileTree::list_archive() {
  for (std::string name : archive_.emplace(root_).members()) {
    backslashes_ = backslashes_ || name.find('\\') != std::string::npos;
    std::ranges::replace(name, '\\', '/');
    if (name.starts_with('/') || ('/' + name + '/').find("/../") != std::string::npos || name.find(":/") == 1)
      fail(io::ErrorKind::Parse, "the path ", io::excerpt(name),
           " leaves the archive. Zip the study's folder again.");
    if (!files_.insert(name).second)
      fail_damaged("the archive has ", io::excerpt(name), " twice.");
  }
}

void FileTree::list_folders() {
  namespace fs = std::filesystem;
  // Only a link needs resolving: any other folder lies in its parent, which is kept for each depth.
  std::vector<std::string> resolved{fs::canonical(root_)};
  std::set<std::string> seen{resolved.front()};
  const std::size_t root_length = (root_ / "").native().size();
  std::size_t entries = 0;
  try {
    for (fs::recursive_directory_iterator entry(root_, fs::directory_options::follow_directory_symlink);
         entry != fs::end(entry); ++entry) {
      if (++entries > io::limits::kFolderEntries ||
          static_cast<std::size_t>(entry.depth()) > io::limits::kFolderDepth)
        fail(io::ErrorKind::Parse, "the folder is over the limit of ", io::limits::kFolderEntries,
             " entries or ", io::limits::kFolderDepth, " levels. Name the study's own folder.");
      const std::string name = entry->path().native().substr(root_length);
      if (entry->is_directory()) {
        resolved.resize(static_cast<std::size_t>(entry.depth()) + 1);
        resolved.push_back(entry->is_symlink() ? fs::canonical(entry->path()).native()
                                               : resolved.back() + '/' + entry->path().filename().native());
        if (!seen.insert(resolved.back()).second)
          fail(io::ErrorKind::Parse, "links lead to the folder ", io::excerpt(name),
               " more than once, or in a loop. Remove the link.");
      }
      if (entry->is_regular_file())
        files_.insert(name);
    }
  } catch (const fs::filesystem_error& error) {
    fail(io::ErrorKind::Unreadable, "part of the folder cannot be read (", error.code().message(),
         "). Check its permissions and links.");
  }
}

std::string FileTree::read(const std::string& file, std::size_t most_bytes) const {
  if (archive_) {
    const std::scoped_lock lock(unpacking_);
    std::string member = file;
    if (backslashes_ && !archive_->has(member))
      std::ranges::replace(member, '/', '\\');
    return io::ZipMember(*archive_, member, most_bytes).read_all();
  }
  std::ifstream in(root_ / file, std::ios::binary | std::ios::ate);
  const std::streamoff size = in.tellg();
  if (size > static_cast<std::streamoff>(most_bytes))
    fail_damaged(io::excerpt(file), " is larger than the limit of ", most_bytes >> 20, " MiB.");
  std::string bytes(std::max<std::streamoff>(size, 0), '\0');
  if (!in.seekg(0).read(bytes.data(), std::ssize(bytes)))
    fail(io::ErrorKind::Unreadable, io::excerpt(file), " cannot be read. Check its permissions.");
  return bytes;
}

}  // namespace multipfa::spectra
