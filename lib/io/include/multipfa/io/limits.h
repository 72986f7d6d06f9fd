#pragma once

#include <cstddef>

/// Bounds on input, far above real use, so that a damaged file is refused before it fills the memory.
namespace multipfa::io::limits {

inline constexpr std::size_t kArrayLength = 20'000'000;
inline constexpr std::size_t kDecompressedBytes = std::size_t{256} << 20;
inline constexpr std::size_t kXmlDepth = 100;
inline constexpr std::size_t kXmlTagBytes = std::size_t{16} << 20;
inline constexpr std::size_t kLineBytes = std::size_t{128} << 20;
inline constexpr std::size_t kCellBytes = std::size_t{1} << 20;
inline constexpr std::size_t kFeatures = 2'000'000;
inline constexpr std::size_t kFolderDepth = 40;
inline constexpr std::size_t kFolderEntries = 5'000'000;
inline constexpr std::size_t kClasses = 100;

}  // namespace multipfa::io::limits
