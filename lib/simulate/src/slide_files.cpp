#include "slide_files.h"

#include <algorithm>
#include <cctype>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

namespace multipfa::simulate {
namespace {

/// Past this many points in a file, its checksum would take most of the time.
constexpr std::size_t kMostPointsWithChecksum = 50'000'000;

double value_of_file(const std::vector<double>& values, std::size_t file, std::size_t files,
                     const char* option, double usual = 0) {
  if (values.size() > 1 && values.size() != files)
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat(option, " has ", values.size(), " values for ", io::counted(files, "file"),
                               ". Give one value, or one for each file."));
  return values.empty() ? usual : values[file % values.size()];
}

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

}  // namespace

bool is_imaging(const CohortFile& file) {
  std::string ending = file.path.extension().string();
  std::ranges::transform(ending, ending.begin(), [](unsigned char letter) { return std::tolower(letter); });
  if (ending != ".imzml" && ending != ".mzml")
    throw io::Error(io::ErrorKind::IllegalParameter, file.path,
                    "the ending chooses the format. End the name with .imzML or .mzML.");
  return ending == ".imzml";
}

std::vector<Slide> open_slides(const CohortOptions& cohort, const SpectraOptions& instrument,
                               const std::vector<CohortFile>& files,
                               const std::vector<std::vector<Tissue>>& dealt,
                               const std::vector<std::size_t>& counts, io::OutputFiles& outputs,
                               io::Log& log) {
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
    options.spectra = counts.empty() ? slide.tissues.size() * cohort.pixels : counts[f];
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

}  // namespace multipfa::simulate
