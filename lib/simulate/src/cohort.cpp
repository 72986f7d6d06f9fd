#include "multipfa/simulate/cohort.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/error.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"
#include "multipfa/spectra/writer.h"
#include "slide_files.h"
#include "slides.h"
#include "spectrometer.h"

namespace multipfa::simulate {
namespace {

/// A molecule's level in one pixel lies within this share of its level in the tissue.
constexpr double kPixelScatter = 0.3;

void write_labels(std::ostream& out, const CohortOptions& cohort, const std::vector<Slide>& slides,
                  bool by_pixel) {
  io::TsvWriter table(out);
  table.text("file");
  if (by_pixel)
    table.text("x").text("y");
  else
    table.text("spectrum");
  table.text("class").text("unit").end_row();
  for (const Slide& slide : slides) {
    const CoreGrid grid(slide.tissues.size(), cohort.pixels);
    for (std::size_t core = 0; core < slide.tissues.size(); ++core) {
      const Tissue tissue = slide.tissues[core];
      const std::string unit = patient_name(cohort, tissue.patient);
      for (std::size_t pixel = 0; pixel < cohort.pixels; ++pixel) {
        table.text(slide.name);
        if (by_pixel)
          table.integer(grid.position(core, pixel).x).integer(grid.position(core, pixel).y);
        else
          table.text(spectra::written_id(core * cohort.pixels + pixel));
        table.text(cohort.classes[tissue.class_index]).text(unit).end_row();
      }
    }
  }
}

}  // namespace

Truth write_cohort(const CohortOptions& cohort, const SpectraOptions& instrument,
                   const std::vector<CohortFile>& files, io::OutputFiles& outputs, std::ostream* labels,
                   io::Log& log) {
  check_cohort(cohort);
  if (instrument.points < 2)
    throw io::Error(io::ErrorKind::IllegalParameter, "`points` must be at least 2.");
  const Chemistry chemistry = draw_chemistry(cohort, instrument);
  const Population population(cohort.seed, chemistry.molecules);
  const std::vector<Slide> slides =
      open_slides(cohort, instrument, files, deal_tissues(cohort, files.size()), {}, outputs, log);
  if (labels != nullptr)
    write_labels(*labels, cohort, slides, std::ranges::all_of(files, is_imaging));

  std::size_t done = 0;
  std::vector<double> in_pixel(chemistry.molecules.size());
  for (const Slide& slide : slides) {
    Spectrometer spectrometer(cohort, instrument, chemistry, slide.drift, slide.baseline, slide.continuous);
    const CoreGrid grid(slide.tissues.size(), cohort.pixels);
    for (std::size_t core = 0; core < slide.tissues.size(); ++core) {
      const Tissue tissue = slide.tissues[core];
      const std::vector<double> in_tissue = population.levels(tissue);
      for (std::size_t pixel = 0; pixel < cohort.pixels; ++pixel) {
        Random random{cohort.seed, kPixel, tissue.patient, tissue.class_index, pixel};
        // The leading factor also runs across each core, which gives the ion images some structure.
        const double across = grid.across(pixel);
        for (std::size_t j = 0; j < in_pixel.size(); ++j)
          in_pixel[j] = in_tissue[j] * (1 + across * population.leading_loading(j)) *
                        random.uniform(1 - kPixelScatter, 1 + kPixelScatter);
        const bool fails = slide.failed > 0 && random.uniform() < slide.failed;
        spectrometer.measure(fails ? std::span<const double>() : in_pixel, random);
        slide.writer->write(grid.position(core, pixel), spectrometer.mz(), spectrometer.intensity());
      }
      log.progress("Simulating spectra", ++done, cohort.units * cohort.classes.size());
    }
    slide.writer->finish();
  }
  return chemistry.truth;
}

}  // namespace multipfa::simulate
