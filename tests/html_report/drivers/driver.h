#pragma once

#include <spawn.h>
#include <sys/types.h>

#include <array>
#include <filesystem>
#include <memory>
#include <nlohmann/json.hpp>
#include <span>
#include <string>
#include <vector>

namespace multipfa::test {

inline constexpr int kPatienceMs = 120'000;

using ScreenPoint = std::array<double, 2>;

/// What each browser does in its own way. A question before leaving a page is answered with yes.
class Driver {
 public:
  virtual ~Driver() = default;

  /// These return once the page has loaded.
  virtual void navigate(const std::string& url) = 0;
  virtual void reload() = 0;
  virtual void go_back() = 0;

  virtual void resize(int width, int height) = 0;
  virtual nlohmann::json evaluate(const std::string& expression) = 0;
  /// Presses the mouse at the first point, and lets go at the last.
  virtual void stroke(std::span<const ScreenPoint> points) = 0;
  virtual void insert_text(const std::string& text) = 0;
  virtual void choose_file(const std::string& selector, const std::filesystem::path& file) = 0;
  /// Waits for the next file that the page saves, and returns its content.
  virtual std::string saved_file() = 0;
  /// As a PNG in Base64.
  virtual std::string screenshot() = 0;

  std::vector<std::string> complaints;
};

std::unique_ptr<Driver> chromium_driver();
std::unique_ptr<Driver> firefox_driver();

/// Starts a browser whose output goes to `log`. Unless `pipe` is negative, it gets that as descriptors 3
/// and 4.
pid_t start_browser(std::vector<std::string> words, const std::filesystem::path& log, int pipe);

/// Adds what has come on a socket, and throws if nothing does.
void receive_more(int socket, std::string& unread);
void send_all(int socket, const std::string& text);

std::string element_of(const std::string& selector);

}  // namespace multipfa::test
