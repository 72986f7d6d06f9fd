#include "tissue_studies.h"

#include <set>

#include "multipfa/io/parallel.h"
#include "multipfa/io/wording.h"
#include "segmented.h"
#include "tool_run.h"

namespace multipfa::validation {
namespace {

struct WrittenStudy {
  std::vector<std::filesystem::path> slides;
  std::vector<std::filesystem::path> maps;
  std::vector<TrueMarker> markers;
};

WrittenStudy write_tissue_scenario(TissueScenario scenario, std::size_t run, const Scratch& scratch) {
  scenario.cohort.seed = seed_of_run(run) + 1;
  simulate::SpectraOptions instrument;
  instrument.analytes = simulate::Analytes::Lipids;
  instrument.centroid = true;
  instrument.points = 4000;
  io::OutputFiles outputs;
  io::Log log;
  WrittenStudy written;
  std::vector<simulate::CohortFile> files;
  simulate::TissueStudyTables tables{
      {}, &outputs.open(scratch / "patients.tsv"), &outputs.open(scratch / "truth.tsv")};
  for (std::size_t slide = 1; slide <= scenario.slides; ++slide) {
    files.push_back({written.slides.emplace_back(scratch / io::concat("slide", slide, ".imzML"))});
    tables.maps.push_back(
        &outputs.open(written.maps.emplace_back(scratch / io::concat("slide", slide, ".tsv"))));
  }
  for (const simulate::Marker& marker :
       simulate::write_tissue_study(scenario.cohort, instrument, scenario.study, files, outputs, tables, log)
           .markers) {
    if (marker.isotope == 0)
      written.markers.push_back({marker.mz, 0.05});
  }
  outputs.commit();
  return written;
}

std::string segment_of_tumour(const Scratch& scratch) {
  std::set<std::tuple<std::string, int, int>> tumour;
  for (const LabelledPixel& row : read_pixel_labels(scratch / "truth.tsv", "type")) {
    if (row.label == "tumour")
      tumour.emplace(row.file, row.pixel.x, row.pixel.y);
  }
  std::map<std::string, std::size_t> counts;
  for (const LabelledPixel& row : read_pixel_labels(scratch / "labels.tsv", "segment"))
    counts[row.label] += tumour.count({row.file, row.pixel.x, row.pixel.y});
  return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
}

std::vector<std::string> with_slides(const WrittenStudy& written, std::vector<std::string> arguments) {
  arguments.emplace_back("-in");
  arguments.insert(arguments.end(), written.slides.begin(), written.slides.end());
  return arguments;
}

/// False where a map is refused, as that of a small array with displaced cores may be.
bool label_study(const WrittenStudy& written, const TissueScenario& scenario, const Scratch& scratch) {
  std::vector<std::string> arguments = {"-out", scratch / "labels.tsv", "-map:orientation",
                                        scenario.study.array.orientation.name(), "-in_map"};
  arguments.insert(arguments.end(), written.maps.begin(), written.maps.end());
  try {
    run_tool(scratch, with_slides(written, arguments), "Labels");
    return true;
  } catch (const std::runtime_error& error) {
    if (std::string_view(error.what()).find(": the map ") == std::string_view::npos)
      throw;
    return false;
  }
}

std::vector<double> list_within(const WrittenStudy& written, Tested tested, const Scratch& scratch) {
  std::vector<std::string> arguments = {"-in_labels",
                                        scratch / "labels.tsv",
                                        scratch / "patients.tsv",
                                        "-out_molecules",
                                        scratch / "found.tsv",
                                        "-stats:shuffles",
                                        "0"};
  if (tested == Tested::Tumour)
    arguments.insert(arguments.end(), {"-labels:where", "segment=" + segment_of_tumour(scratch)});
  run_tool(scratch, with_slides(written, arguments));
  return read_column(scratch / "found.tsv", "mz");
}

}  // namespace

TypeRates measure_types(const TissueScenario& scenario, std::size_t runs) {
  const std::size_t types = scenario.study.types.size();
  Sample indices(runs);
  Sample right_counts(runs);
  io::for_each_index(runs, [&](std::size_t run) {
    const Scratch scratch;
    const Segmented found =
        segment_files(write_tissue_scenario(scenario, run, scratch).slides, {.offer_up_to = types});
    indices[run] = adjusted_rand_index(
        agreement_of(read_pixel_labels(scratch / "truth.tsv", "type"), found, found.with_count(types)));
    right_counts[run] = found.segments.offered[found.segments.chosen].segments.size() == types ? 1 : 0;
  });
  return {mean_of(indices), std::ranges::min(indices), mean_of(right_counts)};
}

WithinRates measure_within(const TissueScenario& scenario, Tested tested, std::size_t runs) {
  Sample false_shares(runs);
  Sample powers(runs);
  Sample lists(runs);
  std::atomic<std::size_t> refused = 0;
  io::for_each_index(runs, [&](std::size_t run) {
    const Scratch scratch;
    WrittenStudy written = write_tissue_scenario(scenario, run, scratch);
    for (std::size_t next = run + runs; !label_study(written, scenario, scratch); next += runs) {
      if (++refused > runs)
        throw std::runtime_error("Most maps were refused.");
      written = write_tissue_scenario(scenario, next, scratch);
    }
    const std::vector<double> found = list_within(written, tested, scratch);
    const auto right = static_cast<double>(count_true(found, written.markers));
    false_shares[run] = found.empty() ? 0 : 1 - right / static_cast<double>(found.size());
    powers[run] = right / static_cast<double>(written.markers.size());
    lists[run] = found.empty() ? 0 : 1;
  });
  return {mean_of(false_shares), mean_of(powers), mean_of(lists), refused};
}

}  // namespace multipfa::validation
