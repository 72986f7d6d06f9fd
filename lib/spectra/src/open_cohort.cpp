#include <sys/stat.h>

#include <algorithm>
#include <atomic>
#include <map>
#include <mutex>

#include "catalogue/catalogue.h"
#include "catalogue/catalogued_file.h"
#include "catalogue/selection.h"
#include "catalogue/spectrum_types.h"
#include "faults.h"
#include "formats/format.h"
#include "imzml/ibd_file.h"
#include "multipfa/io/parallel.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::spectra {
namespace {

/// The last part of a path, whether or not it ends in a slash or a dot.
std::string own_name(const std::filesystem::path& path) {
  const std::filesystem::path whole = std::filesystem::absolute(path).lexically_normal();
  return whole.has_filename() ? whole.filename() : whole.parent_path().filename();
}

/// Two folders of Bruker data may hold the same spectrum.
void refuse_nested_folders(const std::vector<Catalogue>& catalogues) {
  std::map<std::string, const FileIndex*> folders;
  for (const Catalogue& catalogue : catalogues) {
    if (catalogue.index.folder.empty())
      continue;
    const std::string folder = (std::filesystem::canonical(catalogue.index.folder) / "").string();
    folders.emplace(folder + std::string(folders.count(folder), '/'), &catalogue.index);
  }
  const auto outer = std::ranges::adjacent_find(
      folders, [](const auto& a, const auto& b) { return b.first.starts_with(a.first); });
  if (outer != folders.end())
    throw io::Error(io::ErrorKind::IllegalParameter, std::next(outer)->second->path,
                    "it lies within " + outer->second->path.string() +
                        ", so its spectra would count double. Name one of the two.");
}

/// Returns the damage that `work` finds in a file, if the user allows that to be left out. All else is
/// thrown.
template <typename Work>
std::optional<io::Error> damage_in(const CohortInput& input, const ReadOptions& options, const Work& work) {
  try {
    naming_file(input.path, work);
  } catch (const io::Error& error) {
    if (!options.skip_damaged ||
        (error.kind() != io::ErrorKind::Corrupt && error.kind() != io::ErrorKind::Empty))
      throw;
    // Without the path and the colon that `naming_file` put in front.
    return io::Error(error.kind(), error.what() + input.path.string().size() + 2);
  }
  return std::nullopt;
}

/// Finds every fault that shows without a long read.
std::vector<CohortInput> inspect_inputs(const std::vector<std::filesystem::path>& paths,
                                        const ReadOptions& options, io::Log& log) {
  if (paths.empty())
    fail(io::ErrorKind::MissingParameter, "No spectra were given. Name them with `spectrum_paths`.");
  if (!options.names.empty() && options.names.size() != paths.size())
    fail(io::ErrorKind::IllegalParameter, "`names` has ", io::counted(options.names.size(), "name"), " for ",
         io::counted(paths.size(), "file"),
         ". Give one for each file of `spectrum_paths`, in the same order.");
  std::vector<CohortInput> inputs(paths.size());
  std::map<std::pair<dev_t, ino_t>, std::size_t> seen;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    CohortInput& input = inputs[i];
    input.path = paths[i];
    input.name = options.names.empty() ? own_name(paths[i]) : options.names[i];
    // It is left out like any other file without a spectrum.
    if (paths.size() > 1 && io::is_empty_file(input.path))
      continue;
    if (!std::filesystem::is_directory(input.path))
      io::require_input(input.path);
    if (struct stat status{}; stat(input.path.c_str(), &status) == 0) {
      input.bytes = static_cast<std::size_t>(status.st_size);
      if (const auto [first, fresh] = seen.emplace(std::pair(status.st_dev, status.st_ino), i); !fresh)
        throw io::Error(io::ErrorKind::IllegalParameter, input.path,
                        "the file is given twice, first as " + paths[first->second].string() +
                            ", so its spectra would count double. Name it once.");
    }
    input.damage = damage_in(input, options, [&] {
      input.format = &format_of(input.path);
      if (input.format->inspect != nullptr)
        input.format->inspect(input);
    });
  }
  const auto is_imzml = [](const CohortInput& input) { return input.header.format == FileFormat::ImzML; };
  IbdFinder finder(options, static_cast<std::size_t>(std::ranges::count_if(inputs, is_imzml)));
  for (CohortInput& input : inputs) {
    if (is_imzml(input))
      input.damage = damage_in(input, options,
                               [&] { input.ibd = finder.find(input.path, input.name, input.header, log); });
  }
  return inputs;
}

void complete_index(Catalogue& catalogue, const CohortInput& input) {
  FileIndex& index = catalogue.index;
  if (index.format == kOtherFormat)
    index.other_format = input.format->name;
  index.aliases.insert(index.aliases.end(), input.header.aliases.begin(), input.header.aliases.end());
  index.size = catalogue.records.size();
  index.mz_min = catalogue.range.low;
  index.mz_max = catalogue.range.high;
  if (catalogue.has_positive != catalogue.has_negative)
    index.polarity = catalogue.has_positive ? Polarity::Positive : Polarity::Negative;
}

Catalogue index_file(const FormatJob& job) {
  const CohortInput& input = job.input;
  Catalogue catalogue;
  std::optional<io::Error> damage = input.damage;
  if (input.format != nullptr && !damage) {
    damage = damage_in(input, job.options, [&] {
      catalogue = input.format->index(job);
      catalogue.index.format = input.format->value;
      settle_types(catalogue, job.options);
    });
  }
  if (damage) {
    catalogue = {};
    catalogue.skip_damaged(*damage);
  }
  catalogue.index.path = input.path;
  catalogue.index.name = input.name;
  return catalogue;
}

void report_problems(Catalogue& catalogue, io::Log& log) {
  const std::string& name = catalogue.index.name;
  if (!catalogue.has_points() && (catalogue.index.skipped == 0 || !catalogue.records.empty())) {
    catalogue.problems.add(Problem::EmptyFile);
    log.note(name + " is empty, and was left out.");
  }
  catalogue.problems.report_all(name, log);
  for (const io::Error& damage : catalogue.damage)
    log.note(io::concat("Left out of ", name, ": ", damage.what()));
}

}  // namespace

Cohort open_cohort(const std::vector<std::filesystem::path>& paths, const ReadOptions& options,
                   io::Log& log) {
  const std::vector<CohortInput> inputs = inspect_inputs(paths, options, log);
  // One spool serves all files, so that their number does not use up file descriptors.
  std::shared_ptr<BinaryFile> spool;
  std::mutex spool_mutex;
  const auto shared_spool = [&] {
    const std::scoped_lock lock(spool_mutex);
    return spool = spool ? spool : std::make_shared<BinaryFile>();
  };
  std::size_t total_bytes = 0;
  for (const CohortInput& input : inputs)
    total_bytes += input.bytes;

  std::vector<Catalogue> catalogues(inputs.size());
  std::atomic<std::size_t> done_bytes = 0;
  io::for_each_index(inputs.size(), [&](std::size_t i) {
    const CohortInput& input = inputs[i];
    std::size_t counted = 0;
    const auto progress = [&](std::size_t bytes) {
      constexpr std::size_t kStep = std::size_t{4} << 20;
      if (bytes > counted && (bytes >= counted + kStep || bytes == input.bytes)) {
        log.progress("Indexing the spectra", done_bytes += bytes - counted, total_bytes);
        counted = bytes;
      }
    };
    catalogues[i] = index_file({input, options, log, shared_spool, progress});
  });
  refuse_nested_folders(catalogues);
  select_spots(catalogues, options.detector, log);
  require_usable(catalogues, options);
  check_polarities(catalogues, options.polarity, log);

  Cohort cohort;
  for (std::size_t i = 0; i < catalogues.size(); ++i) {
    report_problems(catalogues[i], log);
    if (catalogues[i].has_points()) {
      complete_index(catalogues[i], inputs[i]);
      cohort.push_back(catalogued_file(std::move(catalogues[i]), log));
    }
  }
  return cohort;
}

Polarity polarity_of_all(const Cohort& cohort) {
  const Polarity first = cohort.empty() ? Polarity::Unknown : cohort.front()->index().polarity;
  const auto has_it = [&](const auto& file) { return file->index().polarity == first; };
  return std::ranges::all_of(cohort, has_it) ? first : Polarity::Unknown;
}

std::vector<const FileIndex*> index_of_each(const Cohort& cohort) {
  std::vector<const FileIndex*> files(cohort.size());
  std::ranges::transform(cohort, files.begin(), [](const auto& file) { return &file->index(); });
  return files;
}

}  // namespace multipfa::spectra
