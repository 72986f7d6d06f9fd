#include <sys/stat.h>

#include <algorithm>
#include <atomic>
#include <map>
#include <mutex>

#include "catalogue/catalogue.h"
#include "catalogue/catalogued_file.h"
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
    if (!std::filesystem::is_directory(input.path))
      io::require_input(input.path);
    if (struct stat status{}; stat(input.path.c_str(), &status) == 0) {
      input.bytes = static_cast<std::size_t>(status.st_size);
      if (const auto [first, fresh] = seen.emplace(std::pair(status.st_dev, status.st_ino), i); !fresh)
        throw io::Error(io::ErrorKind::IllegalParameter, input.path,
                        "the file is given twice, first as " + paths[first->second].string() +
                            ", so its spectra would count double. Name it once.");
    }
    input.format = &format_of(input.path);
    if (input.format->inspect != nullptr)
      naming_file(input.path, [&] { input.format->inspect(input); });
  }
  const auto is_imzml = [](const CohortInput& input) { return input.header.format == FileFormat::ImzML; };
  IbdFinder finder(options, static_cast<std::size_t>(std::ranges::count_if(inputs, is_imzml)));
  for (CohortInput& input : inputs) {
    if (is_imzml(input))
      input.ibd =
          naming_file(input.path, [&] { return finder.find(input.path, input.name, input.header, log); });
  }
  return inputs;
}

void complete_index(Catalogue& catalogue, const CohortInput& input) {
  FileIndex& index = catalogue.index;
  if (catalogue.records.empty() && index.skipped == 0)
    fail(io::ErrorKind::Empty, "the file holds no spectra. Export the data again.");
  if (catalogue.records.empty())
    fail(io::ErrorKind::Incompatible, "none of its spectra can be used: each is not MS1, of the other ",
         "polarity or damaged. Leave the file out, or check `polarity`.");
  if (catalogue.range.low > catalogue.range.high)
    fail(io::ErrorKind::Empty, "all of its spectra are empty. Leave the file out, or export it again.");
  index.path = input.path;
  index.name = input.name;
  index.format = input.format->value;
  if (index.format == FileFormat::Other)
    index.other_format = input.format->name;
  index.aliases.insert(index.aliases.end(), input.header.aliases.begin(), input.header.aliases.end());
  index.size = catalogue.records.size();
  index.mz_min = catalogue.range.low;
  index.mz_max = catalogue.range.high;
  if (catalogue.has_positive != catalogue.has_negative)
    index.polarity = catalogue.has_positive ? Polarity::Positive : Polarity::Negative;
}

void check_polarities(const std::vector<Catalogue>& catalogues, PolarityChoice choice, io::Log& log) {
  const auto positive = std::ranges::find_if(catalogues, &Catalogue::has_positive);
  const auto negative = std::ranges::find_if(catalogues, &Catalogue::has_negative);
  if (positive == catalogues.end() || negative == catalogues.end())
    return;
  if (choice == PolarityChoice::Pool) {
    log.warn("pooled_polarities",
             "Positive and negative spectra were pooled, though one m/z means different ions in each.");
    return;
  }
  throw io::Error(io::ErrorKind::Incompatible, negative->index.path,
                  io::concat("it holds negative spectra, and ",
                             positive == negative ? "also" : positive->index.path.string() + " holds",
                             " positive ones. Choose with `polarity` positive, negative or pool."));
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
    naming_file(input.path, [&] {
      catalogues[i] = input.format->index({input, options, log, shared_spool, progress});
      complete_index(catalogues[i], input);
      settle_types(catalogues[i], options);
    });
  });
  refuse_nested_folders(catalogues);
  check_polarities(catalogues, options.polarity, log);

  Cohort cohort;
  for (Catalogue& catalogue : catalogues) {
    catalogue.problems.report_all(catalogue.index.name, log);
    cohort.push_back(catalogued_file(std::move(catalogue), log));
  }
  return cohort;
}

}  // namespace multipfa::spectra
