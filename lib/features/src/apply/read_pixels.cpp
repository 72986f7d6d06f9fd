#include <algorithm>

#include "multipfa/features/pixel_source.h"
#include "multipfa/io/parallel.h"

namespace multipfa::features {
namespace {

/// Consecutive spectra of one file: the piece of work that a thread takes.
struct Stretch {
  std::size_t file = 0;
  std::size_t begin = 0;
  std::size_t end = 0;
  std::size_t wanted = 0;
};

/// The cuts do not depend on the number of threads, and so neither does the order of any sum.
template <typename IsWanted>
std::vector<Stretch> stretches_of(const spectra::Cohort& cohort, std::size_t features,
                                  const IsWanted& is_wanted) {
  const std::size_t length = std::clamp<std::size_t>((std::size_t{1} << 20) / features, 2, 128);
  std::vector<Stretch> stretches;
  for (std::size_t file = 0; file < cohort.size(); ++file) {
    for (std::size_t spectrum = 0, size = cohort[file]->index().size; spectrum < size; ++spectrum) {
      if (!is_wanted(file, spectrum))
        continue;
      if (stretches.empty() || stretches.back().file != file || stretches.back().wanted == length)
        stretches.push_back({file, spectrum, spectrum, 0});
      stretches.back().end = spectrum + 1;
      ++stretches.back().wanted;
    }
  }
  return stretches;
}

struct PassWorker {
  std::unique_ptr<PixelReader> reader;
  std::size_t open_file = 0;
  std::vector<std::unique_ptr<PixelSink::Part>> parts;
  std::vector<double> values;
};

}  // namespace

void read_pixels(const PixelSource& source, const labels::Assignment& assignment,
                 std::span<PixelSink* const> sinks, io::Log& log) {
  const bool wants_all = std::ranges::any_of(sinks, &PixelSink::wants_unlabelled);
  const auto is_wanted = [&](std::size_t file, std::size_t spectrum) {
    return wants_all || assignment.group_of[file][spectrum] != labels::Assignment::kNoGroup;
  };
  const std::size_t features = source.axis(View::Features).size();
  const std::vector<Stretch> stretches = stretches_of(source.cohort(), features, is_wanted);
  std::size_t total = 0;
  for (const Stretch& stretch : stretches)
    total += stretch.wanted;
  std::size_t done = 0;
  io::for_each_in_order<PassWorker>(
      stretches.size(),
      [&](std::size_t step, PassWorker& worker) {
        const Stretch& stretch = stretches[step];
        if (!worker.reader || worker.open_file != stretch.file)
          worker.reader = source.reader(View::Features, worker.open_file = stretch.file);
        if (worker.values.empty()) {
          worker.values.resize(features);
          std::ranges::transform(sinks, std::back_inserter(worker.parts), &PixelSink::part);
          std::erase(worker.parts, nullptr);
        }
        for (std::size_t spectrum = stretch.begin; spectrum < stretch.end; ++spectrum) {
          if (!is_wanted(stretch.file, spectrum))
            continue;
          const PixelResult result = worker.reader->read(spectrum, worker.values);
          for (const auto& part : worker.parts)
            part->add(stretch.file, spectrum, result, worker.values);
        }
      },
      [&](std::size_t step, PassWorker& worker) {
        for (const auto& part : worker.parts)
          part->hand_over();
        log.progress("Measuring spectra", done += stretches[step].wanted, total);
      });
  for (PixelSink* sink : sinks)
    sink->finish();
}

}  // namespace multipfa::features
