#include "steps.h"

#include "earlier_releases.h"
#include "matrix_options.h"
#include "multipfa/io/error.h"
#include "multipfa/io/table_formats.h"
#include "multipfa/io/wording.h"
#include "multipfa/slide/tissue.h"

namespace multipfa::tool {

spectra::Cohort open_files(Job& job) {
  spectra::Cohort cohort =
      spectra::open_cohort(job.arguments.paths("in"), read_options(job.arguments), job.log);
  for (const auto& file : cohort) {
    if (!file->index().ibd_path.empty())
      job.outputs.protect(file->index().ibd_path);
  }
  return cohort;
}

SpectraInput open_spectra(Job& job) {
  const Arguments& arguments = job.arguments;
  SpectraInput spectra;
  spectra.options = feature_options(arguments);
  std::shared_ptr<const labels::LabelSet> label_set;
  if (arguments.given("in_labels"))
    label_set = labels::read_labels(arguments.paths("in_labels"), label_options(arguments), job.log);
  spectra.cohort = open_files(job);
  std::vector<const spectra::FileIndex*> files;
  for (const auto& file : spectra.cohort)
    files.push_back(&file->index());
  spectra.assignment =
      label_set ? labels::assign_labels(*label_set, files, job.log) : labels::assign_without_labels(files);
  if (label_set && !spectra.assignment.misplaced)
    slide::warn_of_labels_off_tissue(spectra.cohort, spectra.assignment, label_options(arguments).transform,
                                     job.log);
  return spectra;
}

RequestedOutputs::RequestedOutputs(Job& job) {
  std::vector<std::string> offered;
  for (const Arguments::Entry& entry : job.arguments.entries()) {
    const std::string& name = entry.option.name;
    if (entry.option.role != Option::Role::Output)
      continue;
    offered.push_back("-" + name);
    if (!job.arguments.given(name))
      continue;
    streams_[name] = &job.outputs.open(job.arguments.text(name));
    if (entry.option.allowed.front() == "tsv")
      table_names_[name] = job.arguments.text(name);
  }
  if (streams_.empty())
    throw io::Error(io::ErrorKind::MissingParameter,
                    "no output is named. Give at least one of " + io::listed(offered, offered.size()) + ".");
}

void RequestedOutputs::write(const std::string& option,
                             const std::function<void(std::ostream&)>& writer) const {
  if (has(option))
    io::write_table_as(table_names_.contains(option) ? table_names_.at(option) : "", *streams_.at(option),
                       writer);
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
