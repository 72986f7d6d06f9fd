#pragma once

#include <filesystem>
#include <iostream>
#include <string>

namespace multipfa::tool {

/// For as long as it lives, completes the line "Full documentation:" of the help, which TOPPBase leaves empty
/// for tools that are not its own.
class ManualLink : public std::streambuf {
 public:
  ManualLink() : console_(std::cerr.rdbuf(this)) {}
  ManualLink(const ManualLink&) = delete;
  ManualLink& operator=(const ManualLink&) = delete;
  ~ManualLink() override { std::cerr.rdbuf(console_); }

 protected:
  int_type overflow(int_type letter) override {
    if (letter == '\n' && line_ == "Full documentation: ") {
      const std::string place = manual();
      console_->sputn(place.data(), std::ssize(place));
    }
    line_ = letter == '\n' ? "" : line_.substr(0, 40) + traits_type::to_char_type(letter);
    return console_->sputc(traits_type::to_char_type(letter));
  }

 private:
  /// Beside the program, in an installed tree or in a checkout.
  static std::string manual() {
    std::error_code ignored;
    const auto above = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path().parent_path();
    for (const auto& folder : {above / "share/doc/multipfa", above.parent_path()}) {
      if (std::filesystem::exists(folder / "docs/options.md", ignored))
        return folder / "README.md";
    }
    return "README.md and the folder docs, which come with MultiPFA";
  }

  std::streambuf* console_;
  std::string line_;
};

}  // namespace multipfa::tool
