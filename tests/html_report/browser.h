#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "drivers/driver.h"
#include "support/files.h"

namespace multipfa::test {

enum class Engine { Chromium, Firefox };

/// One tab of 1366 by 768 in a headless browser that can resolve no host.
class Browser {
 public:
  explicit Browser(Engine engine = Engine::Chromium);

  /// These return once the page has loaded and been painted.
  void open(const std::filesystem::path& page);
  void reload();
  void go_back();
  void resize(int width, int height);

  /// The value of a JavaScript expression, awaited if it is a promise.
  nlohmann::json evaluate(const std::string& expression);

  /// The text of each element that a CSS selector finds.
  std::vector<std::string> texts(const std::string& selector);

  /// These act as a mouse and a keyboard do. `drag` takes shares of the element's width.
  void click(const std::string& selector);
  void drag(const std::string& selector, double from, double to);
  /// `offset` is an expression for x and y from the element's corner.
  void click_at(const std::string& selector, const std::string& offset);
  /// `offsets` is an expression for a list of them.
  void drag_along(const std::string& selector, const std::string& offsets);
  void choose_file(const std::string& selector, const std::filesystem::path& file);
  void type(const std::string& selector, const std::string& text);
  /// Picks the option of a menu, or moves a slider.
  void choose(const std::string& selector, const std::string& value);

  /// Clicks, and returns the content of the file that this saves.
  std::string download(const std::string& selector);

  /// As a PNG in Base64.
  std::string screenshot() { return driver_->screenshot(); }

  /// Exceptions, and in Chromium also console messages and requests for anything outside the page.
  const std::vector<std::string>& complaints() const { return driver_->complaints; }

 private:
  nlohmann::json box_of(const std::string& selector);
  void stroke(const std::vector<ScreenPoint>& points);
  /// Waits until the page is drawn and its due timers have run.
  void settle();

  std::unique_ptr<Driver> driver_;
};

}  // namespace multipfa::test
