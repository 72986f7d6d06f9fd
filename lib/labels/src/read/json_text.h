#pragma once

#include <filesystem>
#include <string>

namespace multipfa::labels {

/// Whether a line, which must not be empty, could be the first of a JSON file.
bool starts_like_json(std::string_view line);

/// Whether the file is gzipped JSON, or a zip archive with JSON in it.
bool is_packed_json(const std::filesystem::path& path);

/// The JSON of a plain or packed file, without its indentation. Refuses more than can be parsed in memory.
std::string read_json_text(const std::filesystem::path& path);

[[noreturn]] void refuse_geojson(const std::filesystem::path& path, const std::string& cause);

}  // namespace multipfa::labels
