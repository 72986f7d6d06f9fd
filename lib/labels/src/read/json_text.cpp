#include "read/json_text.h"

#include <fstream>

#include "multipfa/io/error.h"
#include "multipfa/io/line_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/io/workbook.h"
#include "multipfa/io/xml_reader.h"
#include "multipfa/io/zip_archive.h"

namespace multipfa::labels {
namespace {

/// Parsed JSON takes up to 30 times the room of its text.
constexpr std::size_t kMostGeoJsonBytes = std::size_t{24} << 20;
/// QuPath's indentation makes up three quarters of a file.
constexpr std::size_t kMostUnpackedJson = 4 * kMostGeoJsonBytes;

bool is_gzipped(const std::filesystem::path& path) {
  std::string start(2, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == "\x1F\x8B";
}

/// Without the hidden copies that macOS adds.
std::vector<std::string> json_members(const io::ZipArchive& archive) {
  std::vector<std::string> names = archive.members();
  std::erase_if(names, [](const std::filesystem::path& name) {
    return !io::folded(name.extension().string()).ends_with("json") ||
           name.filename().string().starts_with('.');
  });
  return names;
}

std::string unzipped_json(const std::filesystem::path& path) {
  const io::ZipArchive archive(path);
  const std::vector<std::string> names = json_members(archive);
  if (names.empty())
    refuse_geojson(path, "this zip archive holds no GeoJSON");
  if (names.size() > 1)
    throw io::Error(
        io::ErrorKind::Incompatible, path,
        io::concat("it holds ", names.size(),
                   " GeoJSON files, which may be of different images. Unpack it, and give those of "
                   "this slide."));
  return io::ZipMember(archive, names.front(), kMostUnpackedJson).read_all();
}

[[noreturn]] void refuse_large_json(const std::filesystem::path& path) {
  refuse_geojson(path,
                 io::concat("the GeoJSON is larger than the limit of ", kMostGeoJsonBytes >> 20, " MB"));
}

std::string gunzipped_json(const std::filesystem::path& path) {
  for (std::size_t room = kMostUnpackedJson >> 8; room <= kMostUnpackedJson; room <<= 4) {
    if (std::string text = io::leading_bytes(path, room); text.size() < room)
      return text;
  }
  refuse_large_json(path);
}

}  // namespace

bool starts_like_json(std::string_view line) {
  const std::string_view rest = io::trimmed(line.substr(1));
  return (line.front() == '{' || line.front() == '[') &&
         (rest.empty() || std::string_view("{\"]}").find(rest.front()) != std::string_view::npos);
}

bool is_packed_json(const std::filesystem::path& path) {
  if (io::is_workbook(path)) {
    const io::ZipArchive archive(path);
    return !archive.has("xl/workbook.xml") && !json_members(archive).empty();
  }
  const std::string start = is_gzipped(path) ? io::leading_bytes(path, 256) : "";
  return !io::trimmed(start).empty() && starts_like_json(io::trimmed(start));
}

std::string read_json_text(const std::filesystem::path& path) {
  std::string text;
  const auto add = [&](std::string_view line) {
    if (text.size() + io::trimmed(line).size() > kMostGeoJsonBytes)
      refuse_large_json(path);
    (text += io::trimmed(line)) += '\n';
  };
  if (const bool is_zipped = io::is_workbook(path); is_zipped || is_gzipped(path)) {
    const std::string whole = is_zipped ? unzipped_json(path) : gunzipped_json(path);
    for (std::size_t start = 0, end = 0; start < whole.size(); start = end + 1) {
      end = std::min(whole.find('\n', start), whole.size());
      add(std::string_view(whole).substr(start, end - start));
    }
    return text;
  }
  io::LineReader lines(path);
  while (const auto line = lines.next())
    add(*line);
  return text;
}

void refuse_geojson(const std::filesystem::path& path, const std::string& cause) {
  throw io::Error(io::ErrorKind::Parse, path,
                  cause + ". Export only the annotations from QuPath as GeoJSON.");
}

}  // namespace multipfa::labels
