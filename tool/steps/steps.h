#pragma once

#include <functional>
#include <map>
#include <ostream>
#include <string>

#include "multipfa/pixels/store.h"
#include "multipfa/report/run.h"
#include "tool.h"

/// The steps that the tools which read spectra share.
namespace multipfa::tool {

/// The outputs that the user asked for, by option name.
class RequestedOutputs {
 public:
  /// Opens them all, so that an unwritable one shows before the work. Throws if there is none.
  explicit RequestedOutputs(Job& job);

  bool has(const std::string& option) const { return streams_.contains(option); }
  void write(const std::string& option, const std::function<void(std::ostream&)>& writer) const;
  /// For a writer that knows the format itself.
  std::ostream& stream(const std::string& option) const { return *streams_.at(option); }
  /// Where -out_pixels goes.
  const pixels::StoreTarget& store_target() const { return store_target_; }

 private:
  std::map<std::string, std::ostream*> streams_;
  /// The files of those that are tables.
  std::map<std::string, std::string> table_names_;
  pixels::StoreTarget store_target_;
};

/// Warns of those of the options that were given, since `cause` leaves them without effect.
void warn_of_ignored(const Options& options, const std::string& cause, Job& job);

report::Provenance provenance_of(const Job& job);

/// What was chosen, for the terminal. Empty where a report or a summary tells it.
std::vector<std::string> untold_choices(const RequestedOutputs& outputs, const report::MatrixRun& run);

/// What a run prints: the notes, the warnings, and last what the user ran it for.
std::vector<std::string> printed_lines(Job& job, std::vector<std::string> notes,
                                       const std::vector<std::string>& ending);

}  // namespace multipfa::tool
