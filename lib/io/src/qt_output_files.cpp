#include "multipfa/io/output_files.h"

#include <QFile>
#include <QSaveFile>
#include <cerrno>
#include <csignal>

#include "multipfa/io/error.h"

namespace multipfa::io {
namespace {

bool is_device_or_pipe(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_other(path, ignored);
}

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  if (is_device_or_pipe(a))
    return false;
  std::error_code ignored;
  if (std::filesystem::equivalent(a, b, ignored))
    return true;
  const auto resolved = [&](const std::filesystem::path& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
  };
  return !resolved(a).empty() && resolved(a) == resolved(b);
}

void refuse_overwriting(const std::filesystem::path& output, const std::filesystem::path& input) {
  if (is_same_file(output, input))
    throw Error(
        ErrorKind::IllegalParameter, output,
        "this output would overwrite the input " + input.string() + ". Give the output another name.");
}

}  // namespace

class OutputFiles::Output : public std::streambuf {
 public:
  explicit Output(std::filesystem::path path) : path_(std::move(path)), stream_(this) {
    const QString name = QString::fromStdString(path_.string());
    if (name.toStdString() != path_.string())
      throw Error(ErrorKind::CannotWrite, path_, "the name is not valid UTF-8. Choose another.");
    // Renaming over a device such as /dev/stdout would replace it.
    if (is_device_or_pipe(path_))
      file_ = std::make_unique<QFile>(name);
    else
      file_ = std::make_unique<QSaveFile>(name);
    if (!file_->open(QIODevice::WriteOnly))
      fail();
    stream_.imbue(std::locale::classic());
    stream_.exceptions(std::ios::badbit);
  }

  const std::filesystem::path& path() const { return path_; }
  std::ostream& stream() { return stream_; }

  /// The staged file has no name of its own, so that a killed run leaves nothing behind.
  std::filesystem::path staged_path() const { return "/proc/self/fd/" + std::to_string(file_->handle()); }

  void finish_writing() {
    if (stream_.bad() || !file_->flush() || file_->error() != QFileDevice::NoError)
      fail();
  }

  void put_in_place() {
    auto* staged = dynamic_cast<QSaveFile*>(file_.get());
    if (staged != nullptr && !staged->commit())
      fail();
  }

 protected:
  std::streamsize xsputn(const char* bytes, std::streamsize count) override {
    if (file_->write(bytes, count) != count)
      fail();
    return count;
  }

  int_type overflow(int_type letter) override {
    if (letter != traits_type::eof() && !file_->putChar(traits_type::to_char_type(letter)))
      fail();
    return traits_type::not_eof(letter);
  }

 private:
  [[noreturn]] void fail() {
    // Qt forgets the cause of a write that failed in its buffer.
    const int code = errno;
    if (cause_.empty())
      cause_ = file_->error() == QFileDevice::OpenError || code == 0 ? file_->errorString().toStdString()
                                                                     : std::generic_category().message(code);
    throw Error(
        ErrorKind::CannotWrite, path_,
        "cannot be written (" + cause_ + "). Check that its folder exists, may be written to and has room.");
  }

  std::filesystem::path path_;
  std::unique_ptr<QFileDevice> file_;
  std::string cause_;
  std::ostream stream_;
};

OutputFiles::OutputFiles() {
  // A file size quota should give an error message, not end the process.
  std::signal(SIGXFSZ, SIG_IGN);
}

OutputFiles::~OutputFiles() = default;

void OutputFiles::protect(const std::filesystem::path& input) {
  for (const auto& output : outputs_)
    refuse_overwriting(output->path(), input);
  inputs_.push_back(input);
}

std::ostream& OutputFiles::open(const std::filesystem::path& path) {
  for (const auto& input : inputs_)
    refuse_overwriting(path, input);
  for (const auto& output : outputs_) {
    if (is_same_file(path, output->path()))
      throw Error(ErrorKind::IllegalParameter, path, "two outputs name this file. Give each its own name.");
  }
  return outputs_.emplace_back(std::make_unique<Output>(path))->stream();
}

std::filesystem::path OutputFiles::open_for_library(const std::filesystem::path& path) {
  if (is_device_or_pipe(path))
    throw Error(ErrorKind::CannotWrite, path, "this output cannot go to a pipe or device. Name a file.");
  open(path);
  return outputs_.back()->staged_path();
}

void OutputFiles::commit() {
  for (const auto& output : outputs_)
    output->finish_writing();
  for (const auto& output : outputs_)
    output->put_in_place();
}

}  // namespace multipfa::io
