#pragma once

#include <memory>
#include <string>
#include <string_view>

/// Bytes as text, and their checksums.
namespace multipfa::io {

std::string to_base64(std::string_view bytes);
/// Passes over what is no base64 digit.
std::string from_base64(std::string_view text);
std::string to_hex(std::string_view bytes);
/// As the path of a URL.
std::string percent_encoded(std::string_view path);

class Checksum {
 public:
  enum class Kind { Md5, Sha1, Sha256 };

  explicit Checksum(Kind kind);
  ~Checksum();
  Checksum(const Checksum&) = delete;
  Checksum& operator=(const Checksum&) = delete;

  void add(std::string_view bytes);
  std::string hex() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace multipfa::io
