#include "slides.h"

#include <iostream>

#include "multipfa/io/parallel.h"
#include "multipfa/io/table_reader.h"
#include "multipfa/simulate/microarray.h"
#include "multipfa/slide/slide.h"
#include "tool_run.h"

namespace multipfa::validation {
namespace {

struct SlideScore {
  double tissue = 0;
  double right = 0;
  double labelled = 0;
  double on_matrix = 0;
  bool stopped = false;
  bool silently_wrong = false;
};

labels::Orientation write_slide(const Scratch& scratch, std::size_t run) {
  simulate::Random random{seed_of_run(run), 13};
  simulate::CohortOptions cohort{.seed = seed_of_run(run),
                                 .units = 6 + random.below(20),
                                 .pixels = 20 + random.below(80),
                                 .markers = 2,
                                 .mz_min = 700,
                                 .mz_max = 1000};
  simulate::SpectraOptions instrument;
  instrument.analytes = static_cast<simulate::Analytes>(run % 3);
  instrument.centroid = run % 5 == 4;
  instrument.points = 2000;
  if (instrument.analytes == simulate::Analytes::Proteins)
    std::tie(cohort.mz_min, cohort.mz_max) = std::pair(3000, 12000);
  const simulate::MicroarrayOptions options{random.uniform(-10, 10), labels::Orientation::all().at(run % 8),
                                            random.uniform(0, 0.2),  random.uniform(0, 0.2),
                                            random.uniform(0, 0.2),  run % 7 < 2};
  io::OutputFiles outputs;
  io::Log log;
  simulate::write_microarray(
      cohort, instrument, options, {scratch / "a.imzML"}, outputs,
      {&outputs.open(scratch / "map.tsv"), nullptr, &outputs.open(scratch / "truth.tsv")}, log);
  outputs.commit();
  return options.orientation;
}

SlideScore score_slide(std::size_t run) {
  const Scratch scratch;
  const labels::Orientation orientation = write_slide(scratch, run);
  io::Log log;
  slide::SlideOptions options;
  options.map = scratch / "map.tsv";
  slide::Slide slide;
  SlideScore score;
  try {
    slide = slide::label_slide(*spectra::open_cohort({scratch / "a.imzML"}, {}, log).front(), options, log);
    score.stopped = slide.is_undecided();
  } catch (const io::Error& error) {
    std::cerr << "Slide " << run << ": " << error.what() << '\n';
    score.stopped = true;
  }
  const std::vector<slide::CoreLabel> labels =
      score.stopped ? std::vector<slide::CoreLabel>() : slide.labels();
  const auto unit_of = [&](std::int32_t core) {
    return core > 0 && !score.stopped ? labels[core - 1].unit : "";
  };
  for (const std::int32_t core : slide.cores.of_pixel.cells)
    score.labelled += !unit_of(core).empty();
  score.on_matrix = score.labelled;
  io::TableReader truth(scratch / "truth.tsv");
  for (truth.next(); truth.next(); ++score.tissue) {
    const std::string unit = unit_of(slide.cores.of_pixel.at(std::llround(truth.require_number(1, "x")),
                                                             std::llround(truth.require_number(2, "y"))));
    score.right += unit == truth.cell(4);
    score.on_matrix -= !unit.empty();
  }
  const bool is_wrong =
      !score.stopped && (slide.fits.all.front().orientation != orientation || 2 * score.right < score.tissue);
  score.silently_wrong = is_wrong && !log.has_warning("cores_not_in_map");
  if (score.right < 0.95 * score.tissue)
    std::cerr << "Slide " << run << ": " << score.right << " of " << score.tissue << " pixels are right"
              << (score.stopped ? ", as the run stopped" : "") << ".\n";
  return score;
}

}  // namespace

SlideRates measure_slides(std::size_t runs) {
  std::vector<SlideScore> scores(runs);
  io::for_each_index(runs, [&](std::size_t run) { scores[run] = score_slide(run); });
  SlideRates rates;
  double tissue = 0;
  double labelled = 0;
  for (const SlideScore& score : scores) {
    tissue += score.tissue;
    labelled += score.labelled;
    rates.right_unit += score.right;
    rates.on_matrix += score.on_matrix;
    rates.stopped += score.stopped;
    rates.silently_wrong += score.silently_wrong;
  }
  rates.right_unit /= tissue;
  rates.on_matrix /= labelled;
  return rates;
}

}  // namespace multipfa::validation
