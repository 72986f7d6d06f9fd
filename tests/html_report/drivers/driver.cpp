#include "driver.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <stdexcept>

namespace multipfa::test {

pid_t start_browser(std::vector<std::string> words, const std::filesystem::path& log, int pipe) {
  std::vector<char*> arguments(words.size() + 1, nullptr);
  for (std::size_t i = 0; i < words.size(); ++i)
    arguments[i] = words[i].data();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int descriptor = 3; pipe >= 0 && descriptor <= 4; ++descriptor)
    posix_spawn_file_actions_adddup2(&actions, pipe, descriptor);
  for (const int descriptor : {1, 2})
    posix_spawn_file_actions_addopen(&actions, descriptor, log.c_str(), O_WRONLY | O_CREAT | O_APPEND, 0600);
  pid_t process = -1;
  const int failure = posix_spawnp(&process, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0)
    throw std::runtime_error(words[0] + " could not be started. scripts/test.sh installs it.");
  return process;
}

void receive_more(int socket, std::string& unread) {
  std::array<char, 1 << 16> bytes{};
  pollfd waiting{socket, POLLIN, 0};
  const ssize_t count = poll(&waiting, 1, kPatienceMs) > 0 ? read(socket, bytes.data(), bytes.size()) : 0;
  if (count <= 0)
    throw std::runtime_error("the browser does not answer");
  unread.append(bytes.data(), count);
}

void send_all(int socket, const std::string& text) {
  if (send(socket, text.data(), text.size(), MSG_NOSIGNAL) != std::ssize(text))
    throw std::runtime_error("the browser takes no commands");
}

std::string element_of(const std::string& selector) {
  return "document.querySelector(" + nlohmann::json(selector).dump() + ")";
}

}  // namespace multipfa::test
