// Drives Chromium over the DevTools pipe.

#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>

#include "driver.h"
#include "support/files.h"

namespace multipfa::test {
namespace {

using nlohmann::json;

std::vector<std::string> chromium_words(const std::filesystem::path& profile) {
  std::vector<std::string> words = {"chromium",
                                    "--headless",
                                    "--disable-gpu",
                                    "--disable-dev-shm-usage",
                                    "--no-first-run",
                                    "--disable-background-networking",
                                    "--disable-component-update",
                                    "--no-proxy-server",
                                    "--host-resolver-rules=MAP * ~NOTFOUND",
                                    "--remote-debugging-pipe",
                                    "--user-data-dir=" + profile.string(),
                                    "about:blank"};
  // Chromium refuses to start as root with its sandbox on.
  if (geteuid() == 0)
    words.emplace_back("--no-sandbox");
  return words;
}

class Chromium final : public Driver {
 public:
  Chromium() {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
      throw std::runtime_error("no socket pair for chromium");
    socket_ = ends[0];
    process_ = start_browser(chromium_words(folder_ / "profile"), folder_ / "log", ends[1]);
    close(ends[1]);
    try {
      call(
          "Browser.setDownloadBehavior",
          {{"behavior", "allowAndName"}, {"downloadPath", folder_.path().string()}, {"eventsEnabled", true}});
      const json target = call("Target.createTarget", {{"url", "about:blank"}})["targetId"];
      session_ = call("Target.attachToTarget", {{"targetId", target}, {"flatten", true}})["sessionId"];
      for (const char* method : {"Page.enable", "Runtime.enable", "Log.enable", "Network.enable"})
        call(method);
    } catch (...) {
      kill(process_, SIGKILL);
      stop();
      throw;
    }
  }

  ~Chromium() override { stop(); }

  void navigate(const std::string& url) override {
    urls_.push_back(url);
    load("Page.navigate", {{"url", url}});
  }

  void reload() override { load("Page.reload", json::object()); }

  void go_back() override {
    const json history = call("Page.getNavigationHistory");
    load("Page.navigateToHistoryEntry",
         {{"entryId", history["entries"][history["currentIndex"].get<int>() - 1]["id"]}});
  }

  void resize(int width, int height) override {
    call("Emulation.setDeviceMetricsOverride",
         {{"width", width}, {"height", height}, {"deviceScaleFactor", 1}, {"mobile", false}});
  }

  json evaluate(const std::string& expression) override {
    json answer = call("Runtime.evaluate",
                       {{"expression", expression}, {"returnByValue", true}, {"awaitPromise", true}});
    if (answer.contains("exceptionDetails"))
      throw std::runtime_error(expression + ": " + answer["exceptionDetails"].dump());
    return answer["result"]["value"];
  }

  void stroke(std::span<const ScreenPoint> points) override {
    const auto mouse = [&](const char* type, const ScreenPoint& at) {
      call("Input.dispatchMouseEvent",
           {{"type", type}, {"x", at[0]}, {"y", at[1]}, {"button", "left"}, {"clickCount", 1}});
    };
    mouse("mousePressed", points.front());
    for (const ScreenPoint& point : points.subspan(1))
      mouse("mouseMoved", point);
    mouse("mouseReleased", points.back());
  }

  void insert_text(const std::string& text) override { call("Input.insertText", {{"text", text}}); }

  void choose_file(const std::string& selector, const std::filesystem::path& file) override {
    const json input = call("Runtime.evaluate", {{"expression", element_of(selector)}})["result"]["objectId"];
    call("DOM.setFileInputFiles", {{"files", {file.string()}}, {"objectId", input}});
  }

  std::string saved_file() override {
    while (saved_.empty())
      receive();
    return read_file(folder_ / std::exchange(saved_, {}));
  }

  std::string screenshot() override { return call("Page.captureScreenshot")["data"]; }

 private:
  /// Chromium quits when its pipe closes.
  void stop() const {
    close(socket_);
    waitpid(process_, nullptr, 0);
  }

  void load(const std::string& method, const json& parameters) {
    loaded_ = false;
    for (call(method, parameters); !loaded_;)
      receive();
  }

  json receive() {
    while (unread_.find('\0') == std::string::npos)
      receive_more(socket_, unread_);
    json message = json::parse(unread_.c_str());
    unread_.erase(0, unread_.find('\0') + 1);
    if (message.contains("method"))
      notice(message["method"], message["params"]);
    return message;
  }

  void notice(const std::string& event, const json& parameters) {
    if (event == "Page.loadEventFired" ||
        (event == "Page.frameNavigated" && parameters["type"] == "BackForwardCacheRestore")) {
      loaded_ = true;
    } else if (event == "Page.javascriptDialogOpening") {
      request("Page.handleJavaScriptDialog", {{"accept", true}});
    } else if (event == "Browser.downloadProgress" && parameters["state"] == "completed") {
      saved_ = parameters["guid"];
    } else if (event == "Network.requestWillBeSent") {
      const std::string url = parameters["request"]["url"];
      if (std::ranges::count(urls_, url) == 0 && !url.starts_with("data:") && !url.starts_with("blob:"))
        complaints.push_back("request for " + url);
    } else if (event == "Runtime.exceptionThrown" || event == "Runtime.consoleAPICalled" ||
               // Without a click since it loaded, a page may not ask before it is left.
               (event == "Log.entryAdded" && parameters.dump().find("'beforeunload'") == std::string::npos)) {
      complaints.push_back(parameters.dump());
    }
  }

  int request(const std::string& method, const json& parameters) {
    json command = {{"id", ++calls_}, {"method", method}, {"params", parameters}};
    if (!session_.empty())
      command["sessionId"] = session_;
    send_all(socket_, command.dump() + '\0');
    return calls_;
  }

  json call(const std::string& method, const json& parameters = json::object()) {
    const int id = request(method, parameters);
    json answer = receive();
    while (answer.value("id", 0) != id)
      answer = receive();
    if (answer.contains("error"))
      throw std::runtime_error(method + ": " + answer["error"].dump());
    return answer["result"];
  }

  Scratch folder_;
  pid_t process_ = -1;
  int socket_ = -1;
  int calls_ = 0;
  std::string unread_;
  std::string session_;
  std::vector<std::string> urls_;
  bool loaded_ = false;
  std::string saved_;
};

}  // namespace

std::unique_ptr<Driver> chromium_driver() {
  return std::make_unique<Chromium>();
}

}  // namespace multipfa::test
