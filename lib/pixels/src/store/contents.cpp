#include "store/contents.h"

#include <libdeflate.h>

#include <algorithm>

#include "file/anndata.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/pixels/store.h"

namespace multipfa::pixels {
namespace {

using features::PixelResult;

constexpr const char* kOwnGroup = "uns/multipfa";
/// In the order of their bits.
constexpr std::array kDoubtBits = {&PixelResult::has_negative, &PixelResult::missed_locks,
                                   &PixelResult::unaligned, &PixelResult::poorly_covered};

std::string own_path(const std::string& name) {
  return std::string(kOwnGroup) + '/' + name;
}

/// Calls `visit(name, part)` for each text and array.
template <typename SomeContents, typename Visit>
void for_each_part(SomeContents& contents, const Visit& visit) {
  visit("windows", contents.windows);
  visit("record", contents.record);
  visit("ids", contents.ids);
  visit("reasons", contents.reasons);
  visit("positions", contents.positions);
  visit("groups", contents.groups);
  visit("left_out", contents.left_out);
  visit("doubts", contents.doubts);
  visit("tic", contents.tic);
  visit("divisors", contents.divisors);
  visit("sampled", contents.sampled);
  visit("spectrum_mz", contents.spectrum_axis);
  visit("row_checksums", contents.checksums[0]);
  visit("spectrum_checksums", contents.checksums[1]);
  visit("mass_error_checksums", contents.checksums[2]);
}

std::int64_t checksum_of(const Hdf5File& file, const Contents& contents) {
  std::uint32_t checksum = 0;
  const auto add = [&](const char* /*name*/, const auto& part) {
    if (!part.empty())
      checksum = libdeflate_crc32(checksum, part.data(), std::span(part).size_bytes());
  };
  for_each_part(contents, add);
  // We read the labels from our own copy, so a change to the columns that users see must not pass unseen.
  for (const char* column : {"obs/class/codes", "obs/unit/codes"})
    add(column, file.has(column) ? file.numbers<std::int32_t>(column) : std::vector<std::int32_t>());
  return checksum;
}

}  // namespace

void Contents::add_result(const PixelResult& result) {
  const auto all = features::all_reasons();
  left_out.push_back(result.left_out == nullptr
                         ? -1
                         : static_cast<std::int32_t>(std::ranges::find(all, result.left_out) - all.begin()));
  tic.push_back(result.tic);
  divisors.push_back(result.divisor);
  doubts.push_back(0);
  for (std::size_t bit = 0; bit < kDoubtBits.size(); ++bit)
    doubts.back() |= result.*kDoubtBits[bit] ? 1 << bit : 0;
}

PixelResult Contents::result_of(std::size_t row, std::span<const features::Reason* const> known) const {
  PixelResult result{left_out[row] < 0 ? nullptr : known[left_out[row]], tic[row], divisors[row]};
  for (std::size_t bit = 0; bit < kDoubtBits.size(); ++bit)
    result.*kDoubtBits[bit] = (doubts[row] >> bit & 1) != 0;
  return result;
}

void write_contents(const Hdf5File& file, const Contents& contents) {
  for_each_part(contents, [&]<typename Part>(const char* name, const Part& part) {
    if constexpr (std::is_same_v<Part, std::string>)
      add_string(file, own_path(name), part);
    else
      add_array(file, own_path(name), part);
  });
  add_scalar(file, own_path("checksum"), checksum_of(file, contents));
  add_scalar(file, own_path("format_version"), kStoreFormat);
}

Contents read_contents(const std::filesystem::path& path) {
  const Hdf5File file = Hdf5File::open(path);
  if (!file.has(own_path("format_version")))
    throw io::Error(
        io::ErrorKind::Parse, path,
        "this is not a pixel store of MultiPFA: it lacks the record of how its features were made. "
        "Give the spectra, a store from `write_store`, or a table of its values as `matrix_paths`.");
  if (const auto version = file.numbers<std::int64_t>(own_path("format_version"));
      version != std::vector<std::int64_t>{kStoreFormat})
    throw io::Error(io::ErrorKind::Incompatible, path,
                    io::concat("this pixel store has the format ", version.empty() ? 0 : version.front(),
                               ", and this version reads only the format ", kStoreFormat,
                               ". Use the version of MultiPFA that wrote it, or a later one."));
  Contents contents;
  for_each_part(contents, [&]<typename Part>(const char* name, Part& part) {
    if constexpr (std::is_same_v<Part, std::string>)
      part = file.text(own_path(name));
    else
      part = file.numbers<typename Part::value_type>(own_path(name));
  });
  if (file.numbers<std::int64_t>(own_path("checksum")) != std::vector{checksum_of(file, contents)})
    file.fail("its labels or its record of the pixels are not those that were written");
  return contents;
}

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  for (std::size_t begin = 0, end = 0; (end = text.find('\n', begin)) != std::string::npos; begin = end + 1)
    lines.push_back(text.substr(begin, end - begin));
  return lines;
}

}  // namespace multipfa::pixels
