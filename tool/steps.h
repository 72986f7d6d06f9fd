#pragma once

#include <functional>
#include <map>
#include <ostream>
#include <string>

#include "multipfa/features/views.h"
#include "multipfa/report/run.h"
#include "tool.h"

/// The steps that the tools which read spectra share.
namespace multipfa::tool {

/// Spectra on their way to a matrix.
struct SpectraInput {
  features::FeatureOptions options;
  spectra::Cohort cohort;
  labels::Assignment assignment;
  features::Plan plan;
  features::Extraction extraction;

  features::SpectraSource source() const { return {cohort, assignment, plan, options, extraction.files}; }
};

spectra::Cohort open_files(Job& job);

/// Opens the spectra and matches the labels, if there are any. Leaves the plan and the extraction empty.
SpectraInput open_spectra(Job& job);

/// The outputs that the user asked for, by option name.
class RequestedOutputs {
 public:
  /// Opens them all, so that an unwritable one shows before the work. Throws if there is none.
  explicit RequestedOutputs(Job& job);

  bool has(const std::string& option) const { return streams_.contains(option); }
  void write(const std::string& option, const std::function<void(std::ostream&)>& writer) const;

 private:
  std::map<std::string, std::ostream*> streams_;
  /// The files of those that are tables.
  std::map<std::string, std::string> table_names_;
};

report::Provenance provenance_of(const Job& job);

}  // namespace multipfa::tool
