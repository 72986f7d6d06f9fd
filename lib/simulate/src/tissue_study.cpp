#include "multipfa/simulate/tissue_study.h"

#include <numbers>
#include <set>
#include <utility>

#include "array_parts.h"
#include "multipfa/io/error.h"
#include "multipfa/io/tsv_writer.h"
#include "slide_files.h"
#include "slides.h"
#include "type_pattern.h"

namespace multipfa::simulate {
namespace {

using Levels = std::vector<double>;

void check_study(const CohortOptions& cohort, const TissueStudyOptions& options,
                 const std::vector<CohortFile>& files, const TissueStudyTables& tables) {
  const auto require = [](bool holds, const std::string& message) {
    if (!holds)
      throw io::Error(io::ErrorKind::IllegalParameter, message);
  };
  check_cohort(cohort);
  const std::set<std::string> names(options.types.begin(), options.types.end());
  require(!names.empty() && names.size() == options.types.size() && !names.contains(""),
          "`types` needs a different name for each type of tissue.");
  require(options.shares.size() == 1 || options.shares.size() == cohort.classes.size(),
          "`shares` takes one value, or one for each class.");
  require(!cohort.paired && std::ranges::all_of(files, is_imaging),
          "Slides with types of tissue are imzML, with one class for each patient.");
  require(!files.empty() && files.size() <= cohort.units * cohort.classes.size(),
          "Each slide needs a patient. Name fewer files in `output_files` or raise `units`.");
  require(tables.maps.empty() || tables.maps.size() == files.size(), "Name one map for each slide.");
}

/// Where there are too many slides for each to have every class, the patients are dealt in turn.
std::vector<std::vector<Tissue>> deal_patients(const CohortOptions& cohort, std::size_t slides) {
  if (cohort.file_per_class || slides <= cohort.units)
    return deal_tissues(cohort, slides);
  std::vector<std::vector<Tissue>> dealt(slides);
  for (const Tissue& tissue : tissues_of(cohort))
    dealt[tissue.patient % slides].push_back(tissue);
  return dealt;
}

/// One slide's tissue.
struct StudySlide {
  ArrayLayout layout;
  /// For each patient on it.
  std::vector<TypePattern> patterns = {};
};

StudySlide draw_slide(const CohortOptions& cohort, const TissueStudyOptions& options,
                      const std::vector<Tissue>& tissues, std::size_t number, bool has_one_type) {
  // A section keeps about this much of its disc.
  constexpr double kOfDisc = 0.65;
  constexpr double kShareScatter = 0.2;
  MicroarrayOptions array = options.array;
  if (options.sections)
    array.lost = array.touching = array.broken = 0;
  const auto pixels =
      static_cast<std::size_t>(static_cast<double>(cohort.pixels) / (options.sections ? kOfDisc : 1));
  StudySlide slide{lay_out_array(tissues.size(), pixels, array, Random{cohort.seed, kSlide, number}.bits())};
  labels::Raster<std::int32_t>& cores = slide.layout.slide;
  std::vector<std::vector<labels::Point>> points(tissues.size());
  for (std::size_t cell = 0; cell < cores.cells.size(); ++cell) {
    if (const std::int32_t core = std::exchange(cores.cells[cell], 0); core > 0)
      points[core - 1].push_back(labels::point_of(cores.frame.pixel(cell)));
  }
  for (std::size_t core = 0; core < tissues.size(); ++core) {
    Random random{cohort.seed, kPattern, tissues[core].patient};
    if (options.sections)
      points[core] = lobed(points[core], random);
    for (const labels::Point& point : points[core])
      cores.cells[cores.frame.cell(std::llround(point.x), std::llround(point.y))] =
          static_cast<std::int32_t>(core + 1);
    const double usual = options.shares[tissues[core].class_index % options.shares.size()];
    const double scatter = std::min({kShareScatter, 0.75 * usual, 0.75 * (1 - usual)});
    const double share = has_one_type ? 1 : usual + random.uniform(-scatter, scatter);
    slide.patterns.emplace_back(points[core], options.types.size(), share, random);
  }
  return slide;
}

/// For each type and molecule, its log2 fold change from what the types have in common.
std::vector<Levels> draw_types(const CohortOptions& cohort, const TissueStudyOptions& options,
                               std::size_t molecules) {
  constexpr double kOwnShare = 0.15;
  std::vector<Levels> changes;
  for (std::size_t type = 0; type < options.types.size(); ++type) {
    Random random{cohort.seed, kTypes, type};
    for (double& change : changes.emplace_back(molecules)) {
      const double sign = random.sign();
      change = random.uniform() < kOwnShare ? sign * options.contrast * random.uniform(0.5, 1.5) : 0;
    }
  }
  return changes;
}

void write_type_markers(std::ostream& out, const Chemistry& chemistry, const std::vector<Levels>& changes,
                        const TissueStudyOptions& options) {
  Truth truth;
  std::vector<Marker> seen(chemistry.molecules.size(), {0, "", 0, -1});
  for (const IsotopePeak& peak : chemistry.peaks) {
    Marker& marker = seen[peak.molecule];
    marker.mz = peak.mz;
    if (++marker.isotope == 0)
      marker.monoisotopic_mz = peak.mz;
    for (std::size_t type = 0; type < changes.size(); ++type) {
      if (peak.molecule < changes[type].size() && changes[type][peak.molecule] != 0)
        truth.markers.push_back({peak.mz, options.types[type], changes[type][peak.molecule], marker.isotope,
                                 marker.monoisotopic_mz});
    }
  }
  write_truth(out, truth);
}

Levels scattered(Levels levels, double log2_spread, Random random) {
  for (double& level : levels)
    level *= portable_exp(std::numbers::ln2 * log2_spread * random.normal());
  return levels;
}

/// The levels of the molecules in each type of one patient.
std::vector<Levels> levels_of_types(const CohortOptions& cohort, const TissueStudyOptions& options,
                                    const Chemistry& chemistry, const std::vector<Levels>& changes,
                                    const Tissue& tissue) {
  // A patient's tumour and stroma stray a little each in its own way.
  constexpr double kTypeSpread = 0.15;
  const Levels common = scattered(Population(cohort.seed, chemistry.molecules).levels(tissue),
                                  options.patient_effect, {cohort.seed, kPatient, tissue.patient, 1});
  std::vector<Levels> all;
  for (std::size_t type = 0; type < changes.size(); ++type) {
    Levels& levels =
        all.emplace_back(scattered(common, kTypeSpread, {cohort.seed, kTypes, type, tissue.patient}));
    for (std::size_t j = 0; j < changes[type].size(); ++j) {
      const Abundance& molecule = chemistry.molecules[j];
      const double undone =
          type > 0 && molecule.marked_class == tissue.class_index ? molecule.log2_fold_change : 0;
      levels[j] *= portable_exp(std::numbers::ln2 * (changes[type][j] - undone));
    }
  }
  return all;
}

Levels mixed(const std::vector<Levels>& types, const std::vector<double>& parts) {
  Levels levels(types.front().size());
  for (std::size_t type = 0; type < parts.size(); ++type) {
    for (std::size_t j = 0; parts[type] > 0 && j < levels.size(); ++j)
      levels[j] += parts[type] * types[type][j];
  }
  return levels;
}

void write_true_types(std::ostream& out, const CohortOptions& cohort, const TissueStudyOptions& options,
                      const std::vector<StudySlide>& drawn, const std::vector<Slide>& slides) {
  io::TsvWriter table(out);
  table.text("file").text("x").text("y").text("class").text("unit").text("type").end_row();
  for (std::size_t slide = 0; slide < slides.size(); ++slide) {
    const labels::Raster<std::int32_t>& cores = drawn[slide].layout.slide;
    for (std::size_t cell = 0; cell < cores.cells.size(); ++cell) {
      if (cores.cells[cell] == 0)
        continue;
      const Tissue& tissue = slides[slide].tissues[cores.cells[cell] - 1];
      const spectra::Pixel pixel = cores.frame.pixel(cell);
      table.text(slides[slide].name).integer(pixel.x).integer(pixel.y);
      table.text(cohort.classes[tissue.class_index]).text(patient_name(cohort, tissue.patient));
      table.text(options.types[drawn[slide].patterns[cores.cells[cell] - 1].type_at(labels::point_of(pixel))])
          .end_row();
    }
  }
}

}  // namespace

Truth write_tissue_study(const CohortOptions& cohort, const SpectraOptions& instrument,
                         const TissueStudyOptions& options, const std::vector<CohortFile>& files,
                         io::OutputFiles& outputs, const TissueStudyTables& tables, io::Log& log) {
  constexpr double kScatter = 0.5;
  check_study(cohort, options, files, tables);
  Chemistry chemistry = draw_chemistry(cohort, instrument);
  const std::vector<Levels> changes = draw_types(cohort, options, chemistry.molecules.size());
  const Levels bare = add_matrix_peaks(chemistry, cohort);
  const std::vector<std::vector<Tissue>> dealt = deal_patients(cohort, files.size());
  std::vector<StudySlide> drawn;
  std::vector<std::size_t> counts;
  for (std::size_t file = 0; file < files.size(); ++file) {
    drawn.push_back(
        draw_slide(cohort, options, dealt[file], file, options.one_type_slide && file + 1 == files.size()));
    const std::vector<std::int32_t>& cores = drawn.back().layout.slide.cells;
    counts.push_back(cores.size() - (options.array.only_tissue ? std::ranges::count(cores, 0) : 0));
  }
  const std::vector<Slide> slides = open_slides(cohort, instrument, files, dealt, counts, outputs, log);

  for (std::size_t file = 0; file < files.size(); ++file) {
    const Slide& slide = slides[file];
    const labels::Raster<std::int32_t>& cores = drawn[file].layout.slide;
    const Levels gains =
        scattered(Levels(bare.size(), 1), options.slide_effect, {cohort.seed, kSlide, file, 1});
    std::vector<std::vector<Levels>> levels;
    for (const Tissue& tissue : slide.tissues)
      levels.push_back(levels_of_types(cohort, options, chemistry, changes, tissue));
    Spectrometer spectrometer(cohort, instrument, chemistry, slide.drift, slide.baseline, slide.continuous);
    for (std::size_t cell = 0; cell < cores.cells.size(); ++cell) {
      const std::int32_t core = cores.cells[cell] - 1;
      if (options.array.only_tissue && core < 0)
        continue;
      const spectra::Pixel pixel = cores.frame.pixel(cell);
      Random random{cohort.seed, kPixel, file, cell};
      Levels in_pixel =
          core < 0 ? bare
                   : mixed(levels[core], drawn[file].patterns[core].mixture_at(labels::point_of(pixel)));
      for (std::size_t j = 0; j < in_pixel.size(); ++j)
        in_pixel[j] *= gains[j] * random.uniform(1 - kScatter, 1 + kScatter);
      spectrometer.measure(random.uniform() < slide.failed ? std::span<const double>() : in_pixel, random);
      slide.writer->write(pixel, spectrometer.mz(), spectrometer.intensity());
      log.progress("Simulating spectra", cell + 1, cores.cells.size());
    }
    slide.writer->finish();
    if (!tables.maps.empty() && tables.maps[file] != nullptr)
      write_map(*tables.maps[file], drawn[file].layout, cohort, slide.tissues);
  }
  if (tables.clinical != nullptr)
    write_patients(*tables.clinical, cohort);
  if (tables.labels != nullptr)
    write_true_types(*tables.labels, cohort, options, drawn, slides);
  if (tables.type_markers != nullptr)
    write_type_markers(*tables.type_markers, chemistry, changes, options);
  return chemistry.truth;
}

}  // namespace multipfa::simulate
