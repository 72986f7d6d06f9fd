#pragma once

#include <zip.h>

#include <filesystem>
#include <memory>
#include <string>

#include "multipfa/io/xml_reader.h"

namespace multipfa::io {

/// The zip archive of a workbook.
class ZipArchive {
 public:
  explicit ZipArchive(std::filesystem::path path);
  bool has(const std::string& member) const;

 private:
  friend class ZippedXml;

  std::filesystem::path path_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_;
};

/// Streams one member of an archive to a handler, up to the limit on decompressed size.
class ZippedXml {
 public:
  ZippedXml(const ZipArchive& archive, const std::string& member, XmlHandler& handler);

  /// Hands over the next piece; false after the last.
  bool advance();
  void read_all();

 private:
  const std::filesystem::path& path_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_;
  XmlReader xml_;
  std::size_t bytes_ = 0;
};

}  // namespace multipfa::io
