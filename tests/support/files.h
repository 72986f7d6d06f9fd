#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace multipfa::test {

/// A fresh folder that is removed with the object.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(std::string_view name) const { return path_ / name; }
  /// Writes a file, making its folders, and returns its path.
  std::filesystem::path write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

std::string read_file(const std::filesystem::path& path);

/// A path in this checkout.
std::filesystem::path source_path(std::string_view relative);

/// A path in the optional folder of public data: $MULTIPFA_SHARED, or `shared` beside the checkout.
std::filesystem::path shared_path(std::string_view relative);

}  // namespace multipfa::test

/// For tests whose name starts with SharedData, which scripts/test.sh leaves out without that folder.
#define SKIP_WITHOUT_SHARED()                                          \
  if (!std::filesystem::exists(::multipfa::test::shared_path("data"))) \
  GTEST_SKIP() << "needs the public data in " << ::multipfa::test::shared_path("")
