#include <zlib.h>

#include "multipfa/io/xml_reader.h"

namespace multipfa::io {
namespace {

using GzipFile = std::unique_ptr<gzFile_s, int (*)(gzFile)>;

GzipFile open_maybe_gzipped(const std::filesystem::path& path) {
  GzipFile file(gzopen(path.c_str(), "rbe"), gzclose);
  if (!file)
    throw Error(ErrorKind::Unreadable, path, "the file cannot be opened. Check its permissions.");
  return file;
}

}  // namespace

void read_xml_file(const std::filesystem::path& path, XmlReader& reader,
                   const std::function<void(std::size_t)>& progress) {
  const GzipFile file = open_maybe_gzipped(path);
  std::string piece(std::size_t{64} << 10, '\0');
  for (bool begun = false; !reader.satisfied();) {
    const int size = gzread(file.get(), piece.data(), static_cast<unsigned>(piece.size()));
    if (size < 0)
      throw XmlError(XmlError::Fault::Damaged, path, 0, "the file cannot be read or unpacked to its end");
    if (size == 0)
      return reader.finish();
    std::string_view bytes(piece.data(), static_cast<std::size_t>(size));
    // XML allows nothing before its declaration, but some exports start with a blank line.
    if (!begun)
      bytes.remove_prefix(std::min(bytes.find_first_not_of(" \t\r\n"), bytes.size()));
    begun = begun || !bytes.empty();
    reader.feed(bytes);
    if (progress)
      progress(static_cast<std::size_t>(gzoffset(file.get())));
  }
}

std::string leading_bytes(const std::filesystem::path& path, std::size_t count) {
  std::string bytes(count, '\0');
  bytes.resize(
      std::max(gzread(open_maybe_gzipped(path).get(), bytes.data(), static_cast<unsigned>(count)), 0));
  return bytes;
}

}  // namespace multipfa::io
