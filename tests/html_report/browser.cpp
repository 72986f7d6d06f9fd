#include "browser.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <csignal>
#include <stdexcept>

namespace multipfa::test {
namespace {

using nlohmann::json;

constexpr int kPatienceMs = 120'000;

/// Chromium reads commands from descriptor 3 and answers on 4.
pid_t start_chromium(int socket, const std::filesystem::path& profile) {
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
  std::vector<char*> arguments(words.size() + 1, nullptr);
  for (std::size_t i = 0; i < words.size(); ++i)
    arguments[i] = words[i].data();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int descriptor : {3, 4})
    posix_spawn_file_actions_adddup2(&actions, socket, descriptor);
  for (const int descriptor : {1, 2})
    posix_spawn_file_actions_addopen(&actions, descriptor, "/dev/null", O_WRONLY, 0);
  pid_t process = -1;
  const int failure = posix_spawnp(&process, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0)
    throw std::runtime_error("chromium could not be started. scripts/test.sh installs it.");
  return process;
}

std::string element_of(const std::string& selector) {
  return "document.querySelector(" + json(selector).dump() + ")";
}

}  // namespace

Browser::Browser() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw std::runtime_error("no socket pair for chromium");
  socket_ = ends[0];
  process_ = start_chromium(ends[1], folder_ / "profile");
  close(ends[1]);
  try {
    call("Browser.setDownloadBehavior",
         {{"behavior", "allowAndName"}, {"downloadPath", folder_.path().string()}, {"eventsEnabled", true}});
    const json target = call("Target.createTarget", {{"url", "about:blank"}})["targetId"];
    session_ = call("Target.attachToTarget", {{"targetId", target}, {"flatten", true}})["sessionId"];
    for (const char* method : {"Page.enable", "Runtime.enable", "Log.enable", "Network.enable"})
      call(method);
    call("Emulation.setDeviceMetricsOverride",
         {{"width", 1366}, {"height", 768}, {"deviceScaleFactor", 1}, {"mobile", false}});
  } catch (...) {
    kill(process_, SIGKILL);
    stop();
    throw;
  }
}

Browser::~Browser() {
  stop();
}

/// Chromium quits when its pipe closes.
void Browser::stop() {
  close(socket_);
  waitpid(process_, nullptr, 0);
}

json Browser::receive() {
  while (unread_.find('\0') == std::string::npos) {
    std::array<char, 1 << 16> bytes{};
    pollfd waiting{socket_, POLLIN, 0};
    const ssize_t count = poll(&waiting, 1, kPatienceMs) > 0 ? read(socket_, bytes.data(), bytes.size()) : 0;
    if (count <= 0)
      throw std::runtime_error("chromium does not answer");
    unread_.append(bytes.data(), count);
  }
  json message = json::parse(unread_.c_str());
  unread_.erase(0, unread_.find('\0') + 1);
  if (message.contains("method"))
    notice(message["method"], message["params"]);
  return message;
}

void Browser::notice(const std::string& event, const json& parameters) {
  if (event == "Page.loadEventFired") {
    loaded_ = true;
  } else if (event == "Browser.downloadProgress" && parameters["state"] == "completed") {
    saved_ = parameters["guid"];
  } else if (event == "Network.requestWillBeSent") {
    const std::string url = parameters["request"]["url"];
    if (url != url_ && !url.starts_with("data:") && !url.starts_with("blob:"))
      complaints_.push_back("request for " + url);
  } else if (event == "Runtime.exceptionThrown" || event == "Runtime.consoleAPICalled" ||
             event == "Log.entryAdded") {
    complaints_.push_back(parameters.dump());
  }
}

json Browser::call(const std::string& method, const json& parameters) {
  json command = {{"id", ++calls_}, {"method", method}, {"params", parameters}};
  if (!session_.empty())
    command["sessionId"] = session_;
  const std::string text = command.dump() + '\0';
  if (send(socket_, text.data(), text.size(), MSG_NOSIGNAL) != std::ssize(text))
    throw std::runtime_error("chromium takes no commands");
  json answer = receive();
  while (answer.value("id", 0) != calls_)
    answer = receive();
  if (answer.contains("error"))
    throw std::runtime_error(method + ": " + answer["error"].dump());
  return answer["result"];
}

void Browser::open(const std::filesystem::path& page) {
  url_ = "file://" + page.string();
  call("Page.navigate", {{"url", url_}});
  for (loaded_ = false; !loaded_;)
    receive();
  settle();
}

void Browser::settle() {
  evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))");
}

json Browser::evaluate(const std::string& expression) {
  json answer =
      call("Runtime.evaluate", {{"expression", expression}, {"returnByValue", true}, {"awaitPromise", true}});
  if (answer.contains("exceptionDetails"))
    throw std::runtime_error(expression + ": " + answer["exceptionDetails"].dump());
  return answer["result"]["value"];
}

std::vector<std::string> Browser::texts(const std::string& selector) {
  return evaluate("Array.from(document.querySelectorAll(" + json(selector).dump() + "), e => e.textContent)");
}

json Browser::box_of(const std::string& selector) {
  const std::string element = element_of(selector);
  return evaluate(element + ".scrollIntoView({block: 'center'}), " + element +
                  ".getBoundingClientRect().toJSON()");
}

void Browser::stroke(double from_x, double to_x, double y) {
  for (const auto& [type, x] :
       {std::pair{"mousePressed", from_x}, {"mouseMoved", to_x}, {"mouseReleased", to_x}})
    call("Input.dispatchMouseEvent",
         {{"type", type}, {"x", x}, {"y", y}, {"button", "left"}, {"clickCount", 1}});
  // After a drag, D3 swallows clicks until a timer has run.
  settle();
}

void Browser::drag(const std::string& selector, double from, double to) {
  const json box = box_of(selector);
  const auto across = [&](double share) {
    return std::lerp(box["left"].get<double>(), box["right"].get<double>(), share);
  };
  stroke(across(from), across(to), (box["top"].get<double>() + box["bottom"].get<double>()) / 2);
}

void Browser::click_at(const std::string& selector, const std::string& offset) {
  const json box = box_of(selector);
  const json at = evaluate(offset);
  const double x = box["left"].get<double>() + at[0].get<double>();
  stroke(x, x, box["top"].get<double>() + at[1].get<double>());
}

void Browser::choose_file(const std::string& selector, const std::filesystem::path& file) {
  const json input = call("Runtime.evaluate", {{"expression", element_of(selector)}})["result"]["objectId"];
  call("DOM.setFileInputFiles", {{"files", {file.string()}}, {"objectId", input}});
}

void Browser::click(const std::string& selector) {
  drag(selector, 0.5, 0.5);
}

void Browser::type(const std::string& selector, const std::string& text) {
  evaluate(element_of(selector) + ".select()");
  call("Input.insertText", {{"text", text}});
}

std::string Browser::download(const std::string& selector) {
  saved_.clear();
  click(selector);
  while (saved_.empty())
    receive();
  return read_file(folder_ / saved_);
}

}  // namespace multipfa::test
