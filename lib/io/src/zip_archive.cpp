#include "zip_archive.h"

#include <array>

#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/wording.h"

namespace multipfa::io {
namespace {

[[noreturn]] void refuse_damaged_zip(const std::filesystem::path& path) {
  throw Error(ErrorKind::Corrupt, path,
              "the workbook is damaged or cut short. Save it again, or save it as CSV.");
}

void check_unpacked_size(std::size_t bytes, const std::filesystem::path& path) {
  if (bytes > limits::kDecompressedBytes)
    throw Error(ErrorKind::Parse, path,
                concat("the workbook unpacks to more than the limit of ", limits::kDecompressedBytes >> 20,
                       " MB. Save the sheet as CSV."));
}

}  // namespace

ZipArchive::ZipArchive(std::filesystem::path path)
    : path_(std::move(path)), zip_(zip_open(path_.c_str(), ZIP_RDONLY, nullptr), zip_discard) {
  if (!zip_)
    refuse_damaged_zip(path_);
}

bool ZipArchive::has(const std::string& member) const {
  return zip_name_locate(zip_.get(), member.c_str(), ZIP_FL_NOCASE) >= 0;
}

ZippedXml::ZippedXml(const ZipArchive& archive, const std::string& member, XmlHandler& handler)
    : path_(archive.path_),
      file_(zip_fopen(archive.zip_.get(), member.c_str(), ZIP_FL_NOCASE), zip_fclose),
      xml_(archive.path_, handler) {
  zip_stat_t stated;
  if (!file_ || zip_stat(archive.zip_.get(), member.c_str(), ZIP_FL_NOCASE, &stated) != 0)
    refuse_damaged_zip(path_);
  check_unpacked_size(stated.size, path_);
}

bool ZippedXml::advance() {
  if (!file_)
    return false;
  std::array<char, std::size_t{16} << 10> piece{};
  const zip_int64_t size = zip_fread(file_.get(), piece.data(), piece.size());
  if (size < 0)
    refuse_damaged_zip(path_);
  check_unpacked_size(bytes_ += static_cast<std::size_t>(size), path_);
  xml_.feed({piece.data(), static_cast<std::size_t>(size)});
  if (size == 0) {
    file_.reset();
    xml_.finish();
  }
  return true;
}

void ZippedXml::read_all() {
  while (advance()) {
  }
}

}  // namespace multipfa::io
