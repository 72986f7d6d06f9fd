#include "imzml/ibd_file.h"

#include <algorithm>
#include <array>
#include <cctype>

#include "arrays/binary_file.h"
#include "faults.h"
#include "multipfa/io/bytes.h"

namespace multipfa::spectra {
namespace {

std::string stored_uuid(const std::filesystem::path& ibd) {
  io::require_input(ibd);
  const BinaryFile file(ibd);
  std::array<char, kUuidBytes> bytes{};
  file.read(0, std::as_writable_bytes(std::span(bytes)));
  return io::to_hex({bytes.data(), bytes.size()});
}

/// Windows stores the first three fields of a GUID with their bytes reversed.
std::string in_guid_order(const std::string& uuid) {
  std::string turned = uuid;
  std::size_t at = 0;
  for (const std::size_t byte : {3, 2, 1, 0, 5, 4, 7, 6})
    turned.replace(2 * at++, 2, uuid, 2 * byte, 2);
  return turned;
}

bool same_but_for_case(const std::string& a, const std::string& b) {
  return std::ranges::equal(
      a, b, [](unsigned char x, unsigned char y) { return std::tolower(x) == std::tolower(y); });
}

std::filesystem::path usual_ibd_path(std::filesystem::path imzml) {
  if (same_but_for_case(imzml.extension().string(), ".gz"))
    imzml.replace_extension();
  return imzml.replace_extension(".ibd");
}

/// The file of the exact name, or else those whose names differ in case.
std::vector<std::filesystem::path> ibds_beside(const std::filesystem::path& imzml) {
  std::filesystem::path usual = usual_ibd_path(imzml);
  std::error_code failure;
  if (std::filesystem::exists(usual, failure))
    return {usual};
  std::vector<std::filesystem::path> matches;
  std::filesystem::directory_iterator entry(usual.has_parent_path() ? usual.parent_path() : ".", failure);
  for (; !failure && entry != std::filesystem::directory_iterator(); entry.increment(failure)) {
    if (same_but_for_case(entry->path().filename().string(), usual.filename().string()))
      matches.push_back(entry->path());
  }
  return matches;
}

}  // namespace

IbdFinder::IbdFinder(const ReadOptions& options, std::size_t imzml_files)
    : one_for_each_(options.ibd_paths.size() == imzml_files), ignore_uuid_(options.ignore_uuid) {
  for (const std::filesystem::path& path : options.ibd_paths)
    named_.push_back({path, stored_uuid(path)});
}

IbdFinder::Candidate IbdFinder::choose(const std::filesystem::path& imzml, const std::string& name,
                                       const Header& header) {
  const std::size_t position = next_++;
  const auto uuid_score = [&](const Candidate& ibd) {
    return ibd.uuid == header.uuid || in_guid_order(ibd.uuid) == header.uuid ? 8 : 0;
  };
  const std::array names = {usual_ibd_path(imzml).filename().string(),
                            usual_ibd_path(name).filename().string()};
  // The UUID outweighs the name, the name a file beside the imzML, and that the order.
  std::vector<std::pair<int, const Candidate*>> scores;
  for (std::size_t i = 0; i < named_.size(); ++i) {
    const std::string file = named_[i].path.filename().string();
    const bool by_name = same_but_for_case(file, names[0]) || same_but_for_case(file, names[1]);
    const bool by_order = one_for_each_ && i == position;
    scores.emplace_back(uuid_score(named_[i]) + (by_name ? 4 : 0) + (by_order ? 1 : 0), &named_[i]);
  }
  Candidate beside;
  if (std::ranges::none_of(scores, [](const auto& score) { return score.first > 8; })) {
    auto paths = ibds_beside(imzml);
    std::error_code failure;
    if (paths.empty() && std::filesystem::is_symlink(imzml, failure))
      paths = ibds_beside(std::filesystem::canonical(imzml, failure));
    if (paths.size() > 1 && std::ranges::none_of(scores, [](const auto& score) { return score.first > 0; }))
      fail(io::ErrorKind::Incompatible,
           "several files could be its .ibd, as their names differ only in case. ",
           "Name the .ibd of each imzML with `ibd_paths`, in the same order.");
    if (paths.size() == 1) {
      beside = {paths.front(), stored_uuid(paths.front())};
      scores.emplace_back(uuid_score(beside) + 2, &beside);
    }
  }
  std::ranges::sort(scores, std::greater(), [](const auto& score) { return score.first; });
  if (scores.empty() || scores[0].first == 0)
    fail(io::ErrorKind::NotFound, "an imzML needs two files, and ", usual_ibd_path(imzml).string(),
         " was not found", named_.empty() ? "" : ", nor does a file of `ibd_paths` have its UUID or name",
         ". Put the .ibd beside it, or name the .ibd of each imzML with `ibd_paths`, in the same order.");
  if (scores.size() > 1 && scores[0].first == scores[1].first)
    fail(io::ErrorKind::Incompatible, "several files of `ibd_paths` could be its .ibd. ",
         "Give one for each imzML, in the same order.");
  return *scores[0].second;
}

std::filesystem::path IbdFinder::find(const std::filesystem::path& imzml, const std::string& name,
                                      const Header& header, io::Log& log) {
  Candidate ibd = choose(imzml, name, header);
  if (const auto [owner, fresh] = owners_.emplace(ibd.path, imzml); !fresh)
    fail(io::ErrorKind::Incompatible, "its .ibd would be ", ibd.path.string(), ", which is also that of ",
         owner->second.string(), ". Give each imzML its own .ibd, or leave one of them out.");
  if (header.uuid.empty()) {
    report(Problem::NoUuid, 1, name, log);
  } else if (header.uuid != ibd.uuid && header.uuid != in_guid_order(ibd.uuid)) {
    if (!ignore_uuid_)
      fail(io::ErrorKind::Incompatible, "its UUID is ", header.uuid.substr(0, 64), ", but that of ",
           ibd.path.string(), " is ", ibd.uuid,
           ", so the two may be from different exports. If they belong together, use `ignore_uuid`.");
    report(Problem::WrongUuid, 1, name, log);
  }
  return std::move(ibd.path);
}

void verify_checksum(const std::filesystem::path& ibd, const Header& header, Problems& problems) {
  if (header.checksum.empty()) {
    problems.add(Problem::NoChecksum);
    return;
  }
  using enum io::Checksum::Kind;
  io::Checksum hash(header.hash == HashKind::Md5 ? Md5 : header.hash == HashKind::Sha1 ? Sha1 : Sha256);
  const BinaryFile file(ibd);
  std::vector<char> chunk(std::size_t{1} << 18);
  for (std::uint64_t done = 0; done < file.size(); done += chunk.size()) {
    chunk.resize(std::min<std::uint64_t>(chunk.size(), file.size() - done));
    file.read(done, std::as_writable_bytes(std::span(chunk)));
    hash.add({chunk.data(), chunk.size()});
  }
  if (hash.hex() != header.checksum)
    problems.add(Problem::WrongChecksum);
}

}  // namespace multipfa::spectra
