#include "multipfa/io/zip_archive.h"

#include <zip.h>

#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/wording.h"

namespace multipfa::io {
namespace {

/// Real spectra and sheets shrink to a tenth or so, and a bomb to a thousandth.
constexpr std::uint64_t kMostGrowth = 200;

[[noreturn]] void refuse_damaged_zip(const std::filesystem::path& path) {
  throw Error(ErrorKind::Corrupt, path,
              "the workbook or zip archive is damaged or cut short, or has a password. Save it again.");
}

}  // namespace

ZipArchive::ZipArchive(std::filesystem::path path)
    : path_(std::move(path)), zip_(zip_open(path_.c_str(), ZIP_RDONLY, nullptr), zip_discard) {
  if (!zip_)
    refuse_damaged_zip(path_);
  allowance_ = 4 * limits::kDecompressedBytes + kMostGrowth * std::filesystem::file_size(path_);
}

bool ZipArchive::has(const std::string& member) const {
  return zip_name_locate(zip_.get(), member.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::vector<std::string> ZipArchive::members() const {
  std::vector<std::string> names;
  for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i) {
    const char* name = zip_get_name(zip_.get(), i, 0);
    if (name == nullptr)
      refuse_damaged_zip(path_);
    names.emplace_back(name);
  }
  return names;
}

ZipMember::ZipMember(const ZipArchive& archive, const std::string& member, std::size_t most_bytes)
    : archive_(archive),
      file_(nullptr, zip_fclose),
      most_bytes_(most_bytes),
      piece_(std::size_t{16} << 10, '\0') {
  zip_t* const whole = archive.zip_.get();
  // The search that ignores case goes through all names.
  zip_int64_t index = zip_name_locate(whole, member.c_str(), 0);
  index = index >= 0 ? index : zip_name_locate(whole, member.c_str(), ZIP_FL_NOCASE);
  zip_stat_t stated;
  if (index < 0 || zip_stat_index(whole, index, 0, &stated) != 0)
    refuse_damaged_zip(archive.path_);
  check_size(stated.size);
  file_.reset(zip_fopen_index(whole, index, 0));
  if (!file_)
    refuse_damaged_zip(archive.path_);
}

void ZipMember::check_size(std::size_t bytes) const {
  if (bytes > most_bytes_)
    throw Error(ErrorKind::Parse, archive_.path_,
                concat("a part of it unpacks to more than the limit of ", most_bytes_ >> 20,
                       " MB. Unpack the archive, or save the sheet as CSV."));
}

std::string_view ZipMember::next_piece() {
  const zip_int64_t size = zip_fread(file_.get(), piece_.data(), piece_.size());
  if (size < 0)
    refuse_damaged_zip(archive_.path_);
  check_size(bytes_ += static_cast<std::size_t>(size));
  if (static_cast<std::uint64_t>(size) > archive_.allowance_)
    throw Error(ErrorKind::Parse, archive_.path_,
                concat("it unpacks to over ", kMostGrowth,
                       " times its size, which real data do not. Unpack it yourself."));
  archive_.allowance_ -= size;
  return {piece_.data(), static_cast<std::size_t>(size)};
}

std::string ZipMember::read_all() {
  std::string bytes;
  for (std::string_view piece = next_piece(); !piece.empty(); piece = next_piece())
    bytes += piece;
  return bytes;
}

std::string zipped(const std::vector<std::pair<std::string, std::string>>& members) {
  constexpr zip_uint16_t kFirstDayOf1980 = 33;
  const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> buffer(
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  zip_t* const archive = buffer ? zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr) : nullptr;
  if (archive == nullptr)
    throw std::bad_alloc();
  zip_source_keep(buffer.get());
  bool added = true;
  for (const auto& [name, bytes] : members) {
    const zip_int64_t index = zip_file_add(
        archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), ZIP_FL_ENC_UTF_8);
    added = added && index >= 0 && zip_file_set_dostime(archive, index, 0, kFirstDayOf1980, 0) == 0 &&
            zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, 3) == 0;
  }
  if (!added || zip_close(archive) != 0) {
    zip_discard(archive);
    throw std::bad_alloc();
  }
  zip_stat_t stated;
  if (zip_source_stat(buffer.get(), &stated) != 0 || zip_source_open(buffer.get()) != 0)
    throw std::bad_alloc();
  std::string bytes(stated.size, '\0');
  zip_source_read(buffer.get(), bytes.data(), bytes.size());
  zip_source_close(buffer.get());
  return bytes;
}

}  // namespace multipfa::io
