#pragma once

#include <sys/types.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "support/files.h"

namespace multipfa::test {

/// One tab of 1366 by 768 in a headless Chromium that can resolve no host, driven over the DevTools pipe.
class Browser {
 public:
  Browser();
  ~Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;

  /// Returns once the page has loaded and been painted.
  void open(const std::filesystem::path& page);

  /// The value of a JavaScript expression, awaited if it is a promise.
  nlohmann::json evaluate(const std::string& expression);

  /// The text of each element that a CSS selector finds.
  std::vector<std::string> texts(const std::string& selector);

  /// These act as a mouse and a keyboard do. `drag` takes shares of the element's width.
  void click(const std::string& selector);
  void drag(const std::string& selector, double from, double to);
  /// `offset` is an expression for x and y from the element's corner.
  void click_at(const std::string& selector, const std::string& offset);
  void choose_file(const std::string& selector, const std::filesystem::path& file);
  void type(const std::string& selector, const std::string& text);

  /// Clicks, and returns the content of the file that this saves.
  std::string download(const std::string& selector);

  /// Console messages, exceptions, and requests for anything outside the page.
  const std::vector<std::string>& complaints() const { return complaints_; }

 private:
  nlohmann::json call(const std::string& method, const nlohmann::json& parameters = nlohmann::json::object());
  nlohmann::json receive();
  nlohmann::json box_of(const std::string& selector);
  void stroke(double from_x, double to_x, double y);
  void notice(const std::string& event, const nlohmann::json& parameters);
  void stop();
  /// Waits until the page is drawn and its due timers have run.
  void settle();

  Scratch folder_;
  pid_t process_ = -1;
  int socket_ = -1;
  int calls_ = 0;
  std::string unread_;
  std::string session_;
  std::string url_;
  bool loaded_ = false;
  std::string saved_;
  std::vector<std::string> complaints_;
};

}  // namespace multipfa::test
