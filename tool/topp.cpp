// The one place that knows TOPPBase, whose interface changes between OpenMS versions.

#include <OpenMS/APPLICATIONS/TOPPBase.h>
#include <OpenMS/CONCEPT/ProgressLogger.h>
#include <OpenMS/CONCEPT/VersionInfo.h>
#include <OpenMS/FORMAT/ParamXMLFile.h>
#include <OpenMS/SYSTEM/File.h>
#include <omp.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <iostream>

#include "earlier_releases.h"
#include "flag_names.h"
#include "input_guard.h"
#include "manual_link.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "tool.h"
#include "tool_description.h"

namespace multipfa::tool {
namespace {

using OpenMS::TOPPBase;

TOPPBase::ExitCodes exit_code(io::ErrorKind kind) {
  switch (kind) {
    case io::ErrorKind::NotFound:
      return TOPPBase::INPUT_FILE_NOT_FOUND;
    case io::ErrorKind::Unreadable:
      return TOPPBase::INPUT_FILE_NOT_READABLE;
    case io::ErrorKind::Corrupt:
      return TOPPBase::INPUT_FILE_CORRUPT;
    case io::ErrorKind::Empty:
      return TOPPBase::INPUT_FILE_EMPTY;
    case io::ErrorKind::CannotWrite:
      return TOPPBase::CANNOT_WRITE_OUTPUT_FILE;
    case io::ErrorKind::IllegalParameter:
      return TOPPBase::ILLEGAL_PARAMETERS;
    case io::ErrorKind::MissingParameter:
      return TOPPBase::MISSING_PARAMETERS;
    case io::ErrorKind::Parse:
      return TOPPBase::PARSE_ERROR;
    case io::ErrorKind::Incompatible:
      return TOPPBase::INCOMPATIBLE_INPUT_DATA;
  }
  return TOPPBase::INTERNAL_ERROR;
}

/// OpenMS 2.7 renamed the getters of lists.
template <typename Stored>
Value list_in(const Stored& value, bool of_numbers) {
  const auto either = [&](const auto& numbers, const auto& words) -> Value {
    if (of_numbers)
      return numbers();
    const auto list = words();
    return std::vector<std::string>(list.begin(), list.end());
  };
  if constexpr (requires { value.toDoubleVector(); })
    return either([&] { return value.toDoubleVector(); }, [&] { return value.toStringVector(); });
  else
    return either([&] { return value.toDoubleList(); }, [&] { return value.toStringList(); });
}

/// The file from which OpenMS takes a tool's defaults.
std::filesystem::path user_defaults(const Tool& tool) {
  const char* home = std::getenv(std::getenv("OPENMS_HOME_PATH") != nullptr ? "OPENMS_HOME_PATH" : "HOME");
  return std::filesystem::path(home != nullptr ? home : "/") / (tool.name + ".ini");
}

/// Shows progress only for tasks that last, so that a quick run prints just its result.
class ProgressDisplay {
 public:
  explicit ProgressDisplay(OpenMS::ProgressLogger::LogType type) { logger_.setLogType(type); }

  void update(std::string_view task, std::size_t done, std::size_t total) {
    if (task != task_) {
      finish();
      task_ = task;
      started_ = std::chrono::steady_clock::now();
    }
    if (done >= total) {
      finish();
      return;
    }
    if (!shown_ && std::chrono::steady_clock::now() - started_ > std::chrono::seconds(1)) {
      logger_.startProgress(0, kSteps, task_);
      shown_ = true;
    }
    if (shown_)
      logger_.setProgress(static_cast<std::ptrdiff_t>(kSteps * done / total));
  }

  void finish() {
    if (shown_)
      logger_.endProgress();
    shown_ = false;
    task_.clear();
  }

 private:
  static constexpr int kSteps = 10000;

  OpenMS::ProgressLogger logger_;
  std::string task_;
  std::chrono::steady_clock::time_point started_;
  bool shown_ = false;
};

class ToppTool : public TOPPBase {
 public:
  /// The braces say that OpenMS does not list this tool, and that it has no citations. OpenMS 3.6 takes those
  /// two in the other order.
  ToppTool(const Tool& tool, std::string ini_file)
      : TOPPBase(tool.name, tool.description, {}, {}), tool_(tool), ini_file_(std::move(ini_file)) {
    version_ = MULTIPFA_VERSION;
    verboseVersion_ = io::concat(MULTIPFA_VERSION, ", with OpenMS ", OpenMS::VersionInfo::getVersion());
  }

  bool logs_to_device() const {
    std::error_code ignored;
    return getParam_().exists("log") &&
           std::filesystem::is_other(std::string(getParam_().getValue("log").toString()), ignored);
  }

 protected:
  void registerOptionsAndFlags_() override {
    for (const auto& section : tool_.sections)
      registerTOPPSubsection_(section.first, section.second);
    for (const Option& option : tool_.options) {
      if (option.role == Option::Role::Setting)
        register_setting(option);
      else
        register_file(option);
    }
  }

  ExitCodes main_(int /*argc*/, const char** /*argv*/) override {
    ProgressDisplay progress(log_type_);
    Job job{tool_.name, version_, OpenMS::VersionInfo::getVersion(), {}, {}, {}};
    job.log.reword_with(with_flag_names);
    job.log.on_progress([&](auto task, auto done, auto total) { progress.update(task, done, total); });
    const auto fail = [&](ExitCodes code, const std::string& message) {
      progress.finish();
      say_warnings(job.log);
      say(std::cerr, "Error: " + with_flag_names(message));
      return code;
    };
    try {
      prepare(job);
      const std::vector<std::string> lines = tool_.work(job);
      job.outputs.commit();
      progress.finish();
      for (const std::string& line : lines)
        say(std::cout, with_flag_names(line));
      say_warnings(job.log);
      return EXECUTION_OK;
    } catch (const io::Error& error) {
      return fail(exit_code(error.kind()), error.what());
    } catch (const std::bad_alloc&) {
      return fail(INTERNAL_ERROR,
                  "out of memory. Narrow the m/z range, use wider windows, or give the job more memory.");
    } catch (const std::exception& error) {
      return fail(INTERNAL_ERROR, io::concat("an internal fault, not caused by your data: ", error.what()));
    }
  }

 private:
  void register_file(const Option& option) {
    const bool is_list = std::holds_alternative<std::vector<std::string>>(option.fallback);
    const auto& [name, help] = std::tie(option.name, option.help);
    if (option.role == Option::Role::Input && is_list)
      registerInputFileList_(name, "<files>", {}, help, option.is_required, option.is_advanced);
    else if (option.role == Option::Role::Input)
      registerInputFile_(name, "<file>", "", help, option.is_required, option.is_advanced);
    else if (is_list)
      registerOutputFileList_(name, "<files>", {}, help, option.is_required, option.is_advanced);
    else
      registerOutputFile_(name, "<file>", "", help, option.is_required, option.is_advanced);
    setValidFormats_(name, {option.allowed.begin(), option.allowed.end()}, false);
  }

  void register_setting(const Option& option) {
    const auto& [name, help, advanced] = std::tie(option.name, option.help, option.is_advanced);
    if (std::holds_alternative<bool>(option.fallback)) {
      registerFlag_(name, help, advanced);
    } else if (const auto* whole = std::get_if<long long>(&option.fallback)) {
      registerIntOption_(name, "<n>", static_cast<int>(*whole), help, false, advanced);
      if (std::isfinite(option.min))
        setMinInt_(name, static_cast<int>(option.min));
      if (std::isfinite(option.max))
        setMaxInt_(name, static_cast<int>(option.max));
    } else if (const auto* word = std::get_if<std::string>(&option.fallback)) {
      registerStringOption_(name, option.allowed.empty() ? "<text>" : "<choice>", *word, help, false,
                            advanced);
      if (!option.allowed.empty())
        setValidStrings_(name, {option.allowed.begin(), option.allowed.end()});
    } else if (const auto* words = std::get_if<std::vector<std::string>>(&option.fallback)) {
      registerStringList_(name, "<list>", {words->begin(), words->end()}, help, false, advanced);
    } else {
      if (const auto* real = std::get_if<double>(&option.fallback))
        registerDoubleOption_(name, "<number>", *real, help, false, advanced);
      else
        registerDoubleList_(name, "<numbers>", std::get<std::vector<double>>(option.fallback), help, false,
                            advanced);
      if (std::isfinite(option.min))
        setMinFloat_(name, option.min);
      if (std::isfinite(option.max))
        setMaxFloat_(name, option.max);
    }
  }

  /// Bypasses TOPPBase's getters, which judge a file by its ending and touch outputs to test them.
  Value value_of(const Option& option) const {
    const auto& value = getParam_().getValue(option.name);
    if (std::holds_alternative<bool>(option.fallback))
      return value.toBool();
    if (std::holds_alternative<long long>(option.fallback))
      return static_cast<long long>(static_cast<int>(value));
    if (std::holds_alternative<double>(option.fallback))
      return static_cast<double>(value);
    if (std::holds_alternative<std::string>(option.fallback))
      return std::string(value.toString());
    return list_in(value, std::holds_alternative<std::vector<double>>(option.fallback));
  }

  void prepare(Job& job) const {
    for (const Option& option : tool_.options)
      job.arguments.add(option, value_of(option));
    const Option threads = integer("threads", 1, 0, 1024, "");
    job.arguments.add(threads, value_of(threads));
    omp_set_num_threads(job.arguments.integer("threads") > 0 ? job.arguments.integer("threads")
                                                             : omp_get_num_procs());
    for (const auto& path : job.arguments.paths(Option::Role::Input)) {
      if (!(std::filesystem::is_directory(path) || io::is_empty_file(path)) ||
          std::ranges::count(job.arguments.paths("in"), path) == 0)
        io::require_input(path);
      job.outputs.protect(path);
    }
    if (!ini_file_.empty())
      job.outputs.protect(ini_file_);
    if (std::error_code ignored; std::filesystem::exists(user_defaults(tool_), ignored))
      job.log.warn("user_defaults",
                   "OpenMS took this run's defaults from " + tool_.name +
                       ".ini in your home folder. Move that file if you did not mean it to.");
  }

  void say(std::ostream& console, const std::string& line) const {
    console << line << '\n' << std::flush;
    const std::string log_file = getParam_().getValue("log").toString();
    if (!log_file.empty())
      std::ofstream(log_file, std::ios::app) << line << '\n';
  }

  void say_warnings(const io::Log& log) const {
    for (const io::Warning& warning : log.warnings())
      say(std::cout, "Warning: " + warning.text);
  }

  const Tool& tool_;
  std::string ini_file_;
};

/// The word after `option` on the command line, or null.
std::string* word_after(std::string_view option, std::vector<std::string>& words) {
  const auto found = std::ranges::find(words, option);
  return words.end() - found < 2 ? nullptr : &found[1];
}

/// A copy of an INI file under `name`, where an earlier release wrote it.
std::optional<std::filesystem::path> updated_copy(const Tool& tool, const std::filesystem::path& ini,
                                                  const std::string& name, ScratchFolder& scratch) {
  std::vector<std::string> lists;
  for (const Option& option : tool.options) {
    if (option.role == Option::Role::Input &&
        std::holds_alternative<std::vector<std::string>>(option.fallback))
      lists.push_back(option.name);
  }
  const std::string stored = text_of_file(ini);
  const std::string current = with_lists(with_current_names(stored, MULTIPFA_VERSION), lists);
  return current == stored ? std::nullopt : std::optional(scratch.write(name, current));
}

/// The files that the options name, which TOPPBase tells only after it has begun to write.
class FileOptions {
 public:
  FileOptions(const Tool& tool, std::vector<std::string> words) : words_(std::move(words)) {
    const std::string* instance = word_after("-instance", words_);
    sections_ = {tool.name + ':' + (instance != nullptr ? *instance : "1") + ':', "common:" + tool.name + ':',
                 "common:"};
    if (const std::string* ini = word_after("-ini", words_))
      load(*ini);
    load(user_defaults(tool));
  }

  /// From the command line, or else from the first INI file that has the option.
  std::vector<NamedFile> of(const std::string& name) const {
    std::vector<NamedFile> files;
    for (const std::string& path : values_of(name)) {
      if (!path.empty())
        files.push_back({'-' + name, path});
    }
    return files;
  }

 private:
  void load(const std::filesystem::path& ini) {
    if (text_of_file(ini).find("</PARAMETERS>") == std::string::npos)
      return;
    try {
      OpenMS::ParamXMLFile().load(ini.string(), stored_.emplace_back());
    } catch (const std::exception&) {
      throw io::Error(io::ErrorKind::Corrupt, ini,
                      "this INI file is damaged. Write it again with -write_ini.");
    }
  }

  std::vector<std::string> values_of(const std::string& name) const {
    const auto is_option = [](const std::string& word) {
      return word.size() > 1 && word[0] == '-' && std::isdigit(static_cast<unsigned char>(word[1])) == 0;
    };
    std::vector<std::string> values;
    bool is_given = false;
    bool follows = false;
    for (const std::string& word : words_) {
      follows = is_option(word) ? word == '-' + name : follows;
      is_given = is_given || follows;
      if (follows && !is_option(word))
        values.push_back(word);
    }
    for (std::size_t at = 0; !is_given && at < stored_.size() * sections_.size(); ++at) {
      const OpenMS::Param& stored = stored_[at / sections_.size()];
      const std::string key = sections_[at % sections_.size()] + name;
      if (!stored.exists(key))
        continue;
      const auto& value = stored.getValue(key);
      if (value.valueType() == value.STRING_LIST)
        return std::get<std::vector<std::string>>(list_in(value, false));
      return {std::string(value.toString())};
    }
    return values;
  }

  std::vector<std::string> words_;
  std::vector<std::string> sections_;
  std::vector<OpenMS::Param> stored_;
};

void guard_inputs(const Tool& tool, const std::vector<std::string>& words, const std::string& ini_file) {
  const FileOptions files(tool, words);
  std::vector<NamedFile> inputs;
  std::vector<NamedFile> results = files.of("write_ini");
  for (NamedFile& folder : files.of("write_ctd"))
    results.push_back({folder.option, folder.path / (tool.name + ".ctd")});
  for (const Option& option : tool.options) {
    if (option.role != Option::Role::Setting)
      std::ranges::move(files.of(option.name),
                        std::back_inserter(option.role == Option::Role::Input ? inputs : results));
  }
  refuse_altering_inputs(results, inputs);
  // To name one file for -ini and -write_ini is OpenMS's way to bring it up to date.
  if (!ini_file.empty())
    inputs.push_back({"-ini", ini_file});
  inputs.push_back({"-ini", user_defaults(tool)});
  for (const NamedFile& log : files.of("log")) {
    refuse_altering_inputs({log}, inputs);
    refuse_logging_into(results, log.path);
  }
}

int run_with_words(const Tool& tool, std::vector<std::string> words) {
  check_numbers_as_typed(tool.options, {words.begin() + 1, words.end()});
  ScratchFolder scratch;
  std::string ini_file;
  if (std::string* ini = word_after("-ini", words)) {
    ini_file = *ini;
    *ini = updated_copy(tool, ini_file, "stored.ini", scratch).value_or(ini_file);
  }
  guard_inputs(tool, words, ini_file);
  if (const auto copy = updated_copy(tool, user_defaults(tool), tool.name + ".ini", scratch))
    setenv("OPENMS_HOME_PATH", copy->parent_path().c_str(), 1);
  const std::string* ctd_folder = word_after("-write_ctd", words);
  if (ctd_folder != nullptr)
    register_with_openms(tool.name, std::string(OpenMS::File::getOpenMSDataPath()), scratch);

  std::vector<const char*> arguments(words.size());
  std::ranges::transform(words, arguments.begin(), [](const std::string& word) { return word.c_str(); });
  const ManualLink link;
  auto topp = std::make_unique<ToppTool>(tool, ini_file);
  const int code = topp->main(static_cast<int>(arguments.size()), arguments.data());
  // TOPPBase's destructor deletes a log of size 0, which every device is, so it must not run for one.
  if (topp->logs_to_device()) {
    [[maybe_unused]] static const ToppTool* volatile const kept = topp.release();
  }
  if (ctd_folder != nullptr && code == TOPPBase::EXECUTION_OK)
    set_ctd_category(*ctd_folder + "/" + tool.name + ".ctd");
  return code;
}

}  // namespace

int run_tool(const Tool& tool, int argc, const char** argv) {
  // TOPPBase would otherwise ask a server for updates.
  setenv("OPENMS_DISABLE_UPDATE_CHECK", "ON", 1);
  // Without this, --help calls stty and complains where there is no terminal.
  setenv("COLUMNS", "110", 0);
  try {
    std::vector<std::string> words(argc);
    std::transform(argv, argv + argc, words.begin(), with_current_flag);
    return run_with_words(tool, std::move(words));
  } catch (const io::Error& error) {
    std::cerr << "Error: " << error.what() << '\n';
    return exit_code(error.kind());
  } catch (const std::exception& error) {
    std::cerr << "Error: " << error.what() << '\n';
    return TOPPBase::INTERNAL_ERROR;
  }
}

}  // namespace multipfa::tool
