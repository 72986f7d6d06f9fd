#include "multipfa/simulate/cohort.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"
#include "multipfa/spectra/writer.h"
#include "slides.h"
#include "spectrometer.h"

namespace multipfa::simulate {
namespace {

/// A molecule's level in one pixel lies within this share of its level in the tissue.
constexpr double kPixelScatter = 0.3;
/// Past this many points in a file, its checksum would take most of the time.
constexpr std::size_t kMostPointsWithChecksum = 50'000'000;

bool is_imaging(const CohortFile& file) {
  std::string ending = file.path.extension().string();
  std::ranges::transform(ending, ending.begin(), [](unsigned char letter) { return std::tolower(letter); });
  if (ending != ".imzml" && ending != ".mzml")
    throw io::Error(io::ErrorKind::IllegalParameter, file.path,
                    "the ending chooses the format. End the name with .imzML or .mzML.");
  return ending == ".imzml";
}

double value_of_file(const std::vector<double>& values, std::size_t file, std::size_t files,
                     const char* option, double usual = 0) {
  if (values.size() > 1 && values.size() != files)
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat(option, " has ", values.size(), " values for ", io::counted(files, "file"),
                               ". Give one value, or one for each file."));
  return values.empty() ? usual : values[file % values.size()];
}

/// One file, open and ready for its spectra.
struct Slide {
  std::string name;
  std::vector<Tissue> tissues;
  Drift drift;
  bool continuous = false;
  double baseline = 1;
  double failed = 0;
  std::unique_ptr<spectra::SpectrumWriter> writer = {};
};

std::array<std::uint8_t, 16> uuid_of(const CohortOptions& cohort, const std::string& name,
                                     std::size_t spectra) {
  Random random{cohort.seed, kUuid, spectra};
  for (const unsigned char letter : name)
    random = Random{random.bits(), letter};
  std::array<std::uint8_t, 16> uuid{};
  for (std::uint8_t& byte : uuid)
    byte = static_cast<std::uint8_t>(random.bits());
  // These bits mark a random UUID.
  uuid[6] = (uuid[6] & 0x0f) | 0x40;
  uuid[8] = (uuid[8] & 0x3f) | 0x80;
  return uuid;
}

std::vector<Slide> open_slides(const CohortOptions& cohort, const SpectraOptions& instrument,
                               const std::vector<CohortFile>& files, io::OutputFiles& outputs, io::Log& log) {
  const std::vector<std::vector<Tissue>> dealt = deal_tissues(cohort, files.size());
  const bool shared_axis = !instrument.centroid || instrument.jitter_ppm == 0;
  std::set<std::string> names;
  std::vector<Slide> slides;
  for (std::size_t f = 0; f < files.size(); ++f) {
    const bool imaging = is_imaging(files[f]);
    Slide slide{files[f].path.filename().string(),
                dealt[f],
                {value_of_file(instrument.drift_da, f, files.size(), "`drift_da`"),
                 value_of_file(instrument.drift_ppm, f, files.size(), "`drift_ppm`")},
                imaging && instrument.continuous && shared_axis,
                value_of_file(instrument.file_baselines, f, files.size(), "`file_baselines`", 1),
                value_of_file(instrument.failed, f, files.size(), "`failed`")};
    if (!names.insert(slide.name).second)
      throw io::Error(
          io::ErrorKind::IllegalParameter, files[f].path,
          "labels know a file by its name alone, and another has this one. Give each its own name.");
    if (slide.drift.applied(cohort.mz_min) <= 0)
      throw io::Error(io::ErrorKind::IllegalParameter,
                      "The drift would move peaks below m/z 0. Make it smaller.");
    if (imaging && instrument.continuous && !shared_axis)
      log.note("Centroids with jitter share no m/z array, so the imzML is stored as processed.");

    spectra::WriteOptions options;
    options.name = slide.name;
    options.spectra = slide.tissues.size() * cohort.pixels;
    options.type = instrument.centroid ? spectra::SpectrumType::Centroid : spectra::SpectrumType::Profile;
    options.zlib = instrument.zlib;
    options.continuous = slide.continuous;
    options.checksum = options.spectra * instrument.points <= kMostPointsWithChecksum;
    options.uuid = uuid_of(cohort, slide.name, options.spectra);
    std::ostream& xml = outputs.open(files[f].path);
    const std::filesystem::path ibd = files[f].ibd_path.empty()
                                          ? std::filesystem::path(files[f].path).replace_extension(".ibd")
                                          : files[f].ibd_path;
    slide.writer =
        imaging ? spectra::imzml_writer(xml, outputs.open(ibd), options) : spectra::mzml_writer(xml, options);
    slides.push_back(std::move(slide));
  }
  return slides;
}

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
  const std::vector<Slide> slides = open_slides(cohort, instrument, files, outputs, log);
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
