#include "steps.h"

#include "earlier_releases.h"
#include "multipfa/io/error.h"
#include "multipfa/io/table_formats.h"
#include "multipfa/io/wording.h"
#include "multipfa/report/closing_lines.h"

namespace multipfa::tool {

RequestedOutputs::RequestedOutputs(Job& job) {
  std::vector<std::string> offered;
  bool has_any = false;
  for (const Arguments::Entry& entry : job.arguments.entries()) {
    const std::string& name = entry.option.name;
    if (entry.option.role != Option::Role::Output)
      continue;
    offered.push_back("-" + name);
    has_any = has_any || job.arguments.given(name);
    // The tool opens the files of a list itself.
    if (!job.arguments.given(name) || !std::holds_alternative<std::string>(entry.value))
      continue;
    const std::string& path = job.arguments.text(name);
    if (name == "out_pixels")
      store_target_ = {job.outputs.open_for_library(path), path};
    streams_[name] = name == "out_pixels" ? nullptr : &job.outputs.open(path);
    if (entry.option.allowed.front() == "tsv")
      table_names_[name] = path;
  }
  if (!has_any)
    throw io::Error(io::ErrorKind::MissingParameter,
                    "no output is named. Give at least one of " + io::listed(offered, offered.size()) + ".");
}

void RequestedOutputs::write(const std::string& option,
                             const std::function<void(std::ostream&)>& writer) const {
  if (has(option))
    io::write_table_as(table_names_.contains(option) ? table_names_.at(option) : "", *streams_.at(option),
                       writer);
}

std::vector<std::string> untold_choices(const RequestedOutputs& outputs, const report::MatrixRun& run) {
  return outputs.has("out_summary") || outputs.has("out_report") ? std::vector<std::string>()
                                                                 : report::choice_lines(run);
}

std::vector<std::string> printed_lines(Job& job, std::vector<std::string> notes,
                                       const std::vector<std::string>& ending) {
  for (const io::Warning& warning : job.log.take_warnings())
    notes.push_back("Warning: " + warning.text);
  notes.insert(notes.end(), ending.begin(), ending.end());
  return notes;
}

void warn_of_ignored(const Options& options, const std::string& cause, Job& job) {
  std::vector<std::string> ignored;
  for (const Option& option : options) {
    if (job.arguments.given(option.name))
      ignored.push_back("-" + option.name);
  }
  if (!ignored.empty())
    job.log.warn("ignored_options",
                 cause + ", so these had no effect: " + io::listed(ignored, ignored.size()) + ".");
}

report::Provenance provenance_of(const Job& job) {
  report::Provenance provenance{job.tool, job.version, job.openms_version, {}, {}};
  for (const Arguments::Entry& entry : job.arguments.entries())
    provenance.parameters.push_back({entry.option.name, entry.value, first_name_of(entry.option.name)});
  for (const auto& path : job.arguments.paths(Option::Role::Input))
    provenance.inputs.push_back(path.string());
  return provenance;
}

}  // namespace multipfa::tool
