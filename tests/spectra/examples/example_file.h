#pragma once

#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Small imzML and mzML files in which every detail can be made wrong. They share no code with the writers.
namespace multipfa::spectra::example {

inline constexpr std::string_view kUuid = "00112233445566778899aabbccddeeff";

std::string cv(std::string_view accession, std::string_view value = "", std::string_view name = "");
std::string position(int x, int y);
std::string deflated(std::string_view bytes);
std::string base64(std::string_view bytes);
std::string from_hex(std::string_view digits);
/// Replaces every occurrence, and throws if there is none.
std::string replaced(std::string text, std::string_view from, std::string_view to);

struct Array {
  std::string bytes;
  std::size_t length = 0;
  /// Its number type and compression.
  std::string terms;
  /// If set, this is stated and the bytes are not stored.
  std::optional<std::string> offset = std::nullopt;
};

template <typename Stored>
Array stored_as(std::string_view accession, const std::vector<double>& values) {
  Array array{std::string(values.size() * sizeof(Stored), '\0'), values.size(), cv(accession)};
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto value = static_cast<Stored>(values[i]);
    std::memcpy(array.bytes.data() + i * sizeof(Stored), &value, sizeof(Stored));
  }
  return array;
}

Array floats(const std::vector<double>& values);
Array doubles(const std::vector<double>& values);
Array with_zlib(Array array);

/// Worked out by hand from the description of numpress: 100, 200, 300.5, 400; then 0, 2, 23, 2047; then
/// exp(0), exp(1), exp(2) and exp(3), each less 1.
Array numpress_linear();
Array numpress_pic();
Array numpress_slof();

struct Scan {
  Array mz = doubles({100, 200, 300});
  Array intensity = floats({1, 2, 3});
  std::string terms = "";
  /// By default the scans lie in one row.
  std::optional<std::string> place = std::nullopt;
  std::optional<Array> mobility = std::nullopt;
};

struct File {
  std::vector<Scan> scans = {Scan()};
  std::string content = cv("MS:1000127");
  /// Markup between the file description and the run.
  std::string header = "";
  std::string uuid = std::string(kUuid);
};

struct Imzml {
  std::string xml;
  std::string ibd;
};

Imzml as_imzml(const File& file);
std::string as_mzml(const File& file);

}  // namespace multipfa::spectra::example
