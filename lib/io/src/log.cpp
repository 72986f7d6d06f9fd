#include "multipfa/io/log.h"

#include <algorithm>

#include "multipfa/io/wording.h"

namespace multipfa::io {

void Log::note(std::string text) {
  const std::scoped_lock lock(mutex_);
  if (std::find(notes_.begin(), notes_.end(), text) == notes_.end())
    notes_.push_back(std::move(text));
}

void Log::warn(std::string kind, std::string text) {
  const std::scoped_lock lock(mutex_);
  const auto same = [&](const Entry& entry) {
    return entry.warning.kind == kind && entry.warning.text == text;
  };
  if (std::none_of(entries_.begin(), entries_.end(), same))
    entries_.push_back({{std::move(kind), std::move(text)}, 0, {}});
}

void Log::tally(std::string kind, std::string text, const std::filesystem::path& file, std::size_t count) {
  if (count == 0)
    return;
  const std::scoped_lock lock(mutex_);
  auto entry = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& known) {
    return known.count > 0 && known.warning.kind == kind;
  });
  if (entry == entries_.end())
    entry = entries_.insert(entry, {{std::move(kind), std::move(text)}, 0, {}});
  entry->count += count;
  entry->files.insert(file.filename().string());
}

void Log::progress(std::string_view task, std::size_t done, std::size_t total) {
  const std::scoped_lock lock(mutex_);
  if (progress_handler_)
    progress_handler_(task, done, total);
}

void Log::on_progress(ProgressHandler handler) {
  const std::scoped_lock lock(mutex_);
  progress_handler_ = std::move(handler);
}

void Log::reword_with(std::function<std::string(std::string)> reword) {
  const std::scoped_lock lock(mutex_);
  reword_ = std::move(reword);
}

std::vector<std::string> Log::notes() const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::string> result(notes_.size());
  std::ranges::transform(notes_, result.begin(), reword_);
  return result;
}

std::vector<Warning> Log::warnings() const {
  const std::scoped_lock lock(mutex_);
  std::vector<Warning> result;
  std::vector<Entry> entries = entries_;
  std::ranges::stable_sort(entries, {},
                           [](const Entry& entry) { return entry.count > 0 ? entry.warning.kind : ""; });
  for (const Entry& entry : entries) {
    result.push_back({entry.warning.kind, reword_(entry.warning.text)});
    if (entry.count > 0)
      result.back().text += concat(" (Count: ", entry.count, ", in ",
                                   listed({entry.files.begin(), entry.files.end()}, 3), ".)");
  }
  return result;
}

std::vector<Warning> Log::take_warnings() {
  std::vector<Warning> taken = warnings();
  const std::scoped_lock lock(mutex_);
  entries_.clear();
  return taken;
}

bool Log::has_warning(std::string_view kind) const {
  const std::scoped_lock lock(mutex_);
  return std::any_of(entries_.begin(), entries_.end(),
                     [&](const Entry& entry) { return entry.warning.kind == kind; });
}

}  // namespace multipfa::io
