#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "multipfa/spectra/writer.h"

struct libdeflate_compressor;

/// What the imzML and mzML writers share.
namespace multipfa::spectra::writing {

/// One term on a line. Its vocabulary follows from the accession.
std::string term(std::string_view accession, std::string_view name, std::string_view value = {});

/// What imzML adds to the head of an mzML document.
struct ImagingHead {
  std::string vocabulary;
  std::string file_content;
  std::string array_terms;
  std::string scan_settings;
};

/// From the `mzML` tag to the `spectrumList` tag. It defines the groups `ms1`, `mzArray` and
/// `intensityArray`.
std::string document_head(const WriteOptions& options, const ImagingHead& imaging);

/// From the `spectrum` tag to the `binaryDataArrayList` tag.
std::string spectrum_head(std::size_t spectrum, std::size_t length, std::string_view scan_terms);

inline constexpr std::string_view kSpectrumTail = "</binaryDataArrayList>\n</spectrum>\n";
inline constexpr std::string_view kDocumentTail = "</spectrumList>\n</run>\n</mzML>\n";

void require_equal_lengths(std::size_t mz, std::size_t intensity);
void require_announced_count(std::size_t written, const WriteOptions& options);

/// Gives the bytes that a file stores for an array.
class ArrayPacker {
 public:
  explicit ArrayPacker(bool zlib);

  /// The view lasts as long as the values, and until the next call.
  template <typename Value>
  std::string_view pack(std::span<const Value> values) {
    return pack_bytes({reinterpret_cast<const char*>(values.data()), values.size_bytes()});
  }

 private:
  std::string_view pack_bytes(std::string_view bytes);

  std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor_;
  std::string buffer_;
};

}  // namespace multipfa::spectra::writing
