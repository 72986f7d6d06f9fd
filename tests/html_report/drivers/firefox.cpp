// Drives Firefox by Marionette, on a port of the loopback that this very Firefox chose.

#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <stdexcept>
#include <thread>

#include "driver.h"
#include "support/files.h"

namespace multipfa::test {
namespace {

using nlohmann::json;

/// Marionette's scripts do not see the page's constants, so an expression runs in a script element.
constexpr const char* kEvaluation = R"(
    const [expression, done] = arguments;
    const script = document.createElement('script');
    script.textContent = `
        if (!window.failures) {
          window.failures = [];
          addEventListener('error', event => failures.push(event.message));
          addEventListener('unhandledrejection', event => failures.push(String(event.reason)));
        }
        window.outcome = (async () => (${expression}))().then(
            value => JSON.stringify({value, failures: failures.splice(0)}), error => JSON.stringify({error: String(error)}));`;
    document.head.append(script);
    script.remove();
    window.outcome.then(done);)";

template <typename Condition>
void wait_for(const char* what, const Condition& has_come) {
  constexpr int kPauseMs = 20;
  for (int waited = 0; !has_come(); waited += kPauseMs) {
    if (waited > kPatienceMs)
      throw std::runtime_error(std::string("firefox gave no ") + what);
    std::this_thread::sleep_for(std::chrono::milliseconds(kPauseMs));
  }
}

std::string firefox_settings(const std::filesystem::path& downloads) {
  const json settings = {{"marionette.port", 0},
                         {"network.dns.disabled", true},
                         {"network.trr.mode", 5},
                         {"network.proxy.type", 0},
                         {"network.captive-portal-service.enabled", false},
                         {"network.connectivity-service.enabled", false},
                         {"dom.ipc.processPrelaunch.enabled", false},
                         {"browser.download.folderList", 2},
                         {"browser.download.dir", downloads.string()},
                         {"browser.download.alwaysOpenPanel", false}};
  std::string text;
  for (const auto& setting : settings.items())
    text += "user_pref(\"" + setting.key() + "\", " + setting.value().dump() + ");\n";
  return text;
}

class Firefox final : public Driver {
 public:
  Firefox() {
    folder_.write("profile/user.js", firefox_settings(downloads_.path()));
    process_ = start_browser(
        {"firefox-esr", "--headless", "--marionette", "--no-remote", "--profile", folder_ / "profile"},
        folder_ / "log", -1);
    try {
      connect_to_it();
      receive();
      call("WebDriver:NewSession", {{"timeouts", {{"script", kPatienceMs}}}});
    } catch (...) {
      stop();
      throw;
    }
  }

  ~Firefox() override { stop(); }

  void navigate(const std::string& url) override { call("WebDriver:Navigate", {{"url", url}}); }
  void reload() override { call("WebDriver:Refresh"); }
  void go_back() override { call("WebDriver:Back"); }

  void resize(int width, int height) override {
    const int bars = call("WebDriver:ExecuteScript",
                          {{"script", "return outerHeight - innerHeight"}, {"args", json::array()}})["value"];
    call("WebDriver:SetWindowRect", {{"width", width}, {"height", height + bars}});
  }

  json evaluate(const std::string& expression) override {
    json outcome = json::parse(
        call("WebDriver:ExecuteAsyncScript", {{"script", kEvaluation}, {"args", {expression}}})["value"]
            .get<std::string>());
    if (outcome.contains("error"))
      throw std::runtime_error(expression + ": " + outcome["error"].dump());
    for (const json& failure : outcome["failures"])
      complaints.push_back(failure.dump());
    return outcome["value"];
  }

  void stroke(std::span<const ScreenPoint> points) override {
    json steps = json::array();
    for (const auto& [x, y] : points) {
      steps.push_back(
          {{"type", "pointerMove"}, {"x", std::lround(x)}, {"y", std::lround(y)}, {"duration", 0}});
      if (steps.size() == 1)
        steps.push_back({{"type", "pointerDown"}, {"button", 0}});
    }
    steps.push_back({{"type", "pointerUp"}, {"button", 0}});
    const json mouse = {{"type", "pointer"}, {"id", "mouse"}, {"actions", steps}};
    call("WebDriver:PerformActions", {{"actions", json::array({mouse})}});
  }

  void insert_text(const std::string& text) override { send_keys(call("WebDriver:GetActiveElement"), text); }

  void choose_file(const std::string& selector, const std::filesystem::path& file) override {
    send_keys(call("WebDriver:FindElement", {{"using", "css selector"}, {"value", selector}}), file.string());
  }

  /// A download starts as an empty file, whose content is written beside it.
  std::string saved_file() override {
    std::filesystem::path saved;
    wait_for("download", [&] {
      const std::vector<std::filesystem::path> files(std::filesystem::directory_iterator(downloads_.path()),
                                                     {});
      std::error_code gone;
      saved = files.size() == 1 ? files.front() : "";
      return !saved.empty() && saved.extension() != ".part" && std::filesystem::file_size(saved, gone) > 0 &&
             !gone;
    });
    std::string content = read_file(saved);
    std::filesystem::remove(saved);
    return content;
  }

  std::string screenshot() override { return call("WebDriver:TakeScreenshot", {{"full", false}})["value"]; }

 private:
  void connect_to_it() {
    const std::filesystem::path told = folder_ / "profile/MarionetteActivePort";
    wait_for("port", [&] { return std::filesystem::exists(told) && !read_file(told).empty(); });
    const sockaddr_in address{AF_INET, htons(std::stoi(read_file(told))), {htonl(INADDR_LOOPBACK)}, {}};
    socket_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
      throw std::runtime_error("firefox takes no connection");
  }

  void stop() const {
    close(socket_);
    kill(process_, SIGTERM);
    waitpid(process_, nullptr, 0);
  }

  /// A message is its length, a colon and JSON.
  json receive() {
    while (unread_.find(':') == std::string::npos ||
           unread_.size() <= unread_.find(':') + std::stoul(unread_))
      receive_more(socket_, unread_);
    const std::size_t start = unread_.find(':') + 1;
    const std::size_t length = std::stoul(unread_);
    json message = json::parse(unread_.substr(start, length));
    unread_.erase(0, start + length);
    return message;
  }

  json call(const std::string& method, const json& parameters = json::object()) {
    const std::string text = json::array({0, ++calls_, method, parameters}).dump(-1, ' ', true);
    send_all(socket_, std::to_string(text.size()) + ':' + text);
    json answer = receive();
    if (!answer[2].is_null())
      throw std::runtime_error(method + ": " + answer[2]["message"].dump());
    return answer[3];
  }

  void send_keys(const json& found, const std::string& text) {
    call("WebDriver:ElementSendKeys", {{"id", found["value"].front()}, {"text", text}});
  }

  Scratch folder_;
  Scratch downloads_;
  pid_t process_ = -1;
  int socket_ = -1;
  int calls_ = 0;
  std::string unread_;
};

}  // namespace

std::unique_ptr<Driver> firefox_driver() {
  return std::make_unique<Firefox>();
}

}  // namespace multipfa::test
