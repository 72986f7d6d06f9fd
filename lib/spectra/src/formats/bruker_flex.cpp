// Bruker flex data: a folder for each spectrum, with its counts in `fid` and its parameters in `acqu`.

#include <algorithm>
#include <cmath>
#include <cstring>

#include "bruker/file_tree.h"
#include "bruker/flex_calibration.h"
#include "faults.h"
#include "formats/format.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/parallel.h"
#include "multipfa/io/text.h"

namespace multipfa::spectra {
namespace {

constexpr std::size_t kMostParameterBytes = std::size_t{4} << 20;

/// What one thread read last. The next spot takes over its memory, and its axis if the calibration is the
/// same.
struct Spot {
  DecodedSpectrum spectrum;
  FlexCalibration calibration;
};

/// Fills `counts` from the end of `bytes`.
void decode_counts(std::string bytes, bool big_endian, std::vector<double>& counts) {
  const std::size_t points = counts.size();
  char* const stored = &bytes[bytes.size() - 4 * points];
  for (std::size_t i = 0; big_endian && i < points; ++i)
    std::reverse(stored + 4 * i, stored + 4 * i + 4);
#pragma omp simd
  for (std::size_t i = 0; i < points; ++i) {
    std::int32_t count = 0;
    std::memcpy(&count, stored + 4 * i, 4);
    counts[i] = count;
  }
}

bool is_fragment_spectrum(const FlexParameters& parameters, const std::string& folder) {
  return parameters.is_set("SPType") || parameters.is_set("TLift") ||
         (parameters.is_set("Lift1") && parameters.is_set("Lift2")) ||
         io::folded(folder).find(".lift") != std::string::npos;
}

/// flexControl names the folder after the detector, as in 1SLin. Only the parameters tell of a renamed one.
Detector detector_of(const FlexParameters& parameters, const std::filesystem::path& folder) {
  const std::string name = io::folded(folder.parent_path().filename().string());
  if (name.ends_with("slin") || name.ends_with("sref"))
    return name.ends_with("slin") ? Detector::Linear : Detector::Reflector;
  const std::string_view mode = parameters.text("AQOP_m");
  if (mode == "0" || mode == "1")
    return mode == "0" ? Detector::Linear : Detector::Reflector;
  return Detector::Unknown;
}

/// Whether a folder such as `Calibration` or `calibration_2` holds the spot.
bool is_in_calibration_folder(const std::filesystem::path& root, const std::string& folder) {
  // The user may have named that folder itself, or what is in it: Calibration/0_A1/1/1SLin.
  constexpr std::ptrdiff_t kLevelsOfSample = 4;
  const std::ptrdiff_t levels = std::max(kLevelsOfSample, std::ranges::count(folder, '/'));
  std::filesystem::path path = root / folder;
  for (std::ptrdiff_t level = 0; level < levels; ++level) {
    path = path.parent_path();
    constexpr std::string_view kWord = "calibration";
    const std::string name = io::folded(path.filename().string());
    if (name.starts_with(kWord) && name.find_first_not_of("0123456789 _-", kWord.size()) == std::string::npos)
      return true;
  }
  return false;
}

void read_fid(const FlexParameters& parameters, std::string fid, Spot& spot) {
  DecodedSpectrum& spectrum = spot.spectrum;
  // An acquisition that was given up leaves an empty fid.
  if (fid.empty()) {
    spot.calibration = {};
    spectrum.mz.clear();
    spectrum.intensity.clear();
    return;
  }
  const double points = parameters.number("TD");
  if (!(points >= 1) || 4 * points > static_cast<double>(fid.size()))
    fail_damaged("the fid has ", fid.size() / 4, " points where the acqu file declares ", points, '.');
  fid.resize(4 * static_cast<std::size_t>(points));
  FlexCalibration calibration = read_calibration(parameters, fid.size() / 4);
  if (calibration != spot.calibration)
    spectrum.mz = flex_axis(calibration);
  spot.calibration = std::move(calibration);
  spectrum.intensity.resize(spectrum.mz.size());
  decode_counts(std::move(fid), parameters.text("BYTORDA") == "1", spectrum.intensity);
}

void read_spot(const FileTree& tree, const std::filesystem::path& root, const std::string& folder,
               Spot& spot) {
  DecodedSpectrum& spectrum = spot.spectrum;
  spectrum.terms = {};
  spectrum.kind = {.is_standard = is_in_calibration_folder(root, folder)};
  const std::string acqu = folder + (tree.files().contains(folder + "acqu") ? "acqu" : "acqus");
  if (!tree.files().contains(acqu))
    fail(io::ErrorKind::NotFound, "there is no acqu file beside the fid. Copy the whole folder.");
  const FlexParameters parameters(tree.read(acqu, kMostParameterBytes));
  if (is_fragment_spectrum(parameters, folder))
    return spectrum.terms.set(Term::NotMs1);
  spectrum.kind.detector = detector_of(parameters, root / folder);
  spectrum.terms.set(Term::Profile);
  if (const std::string_view sign = parameters.text("POLARI"); sign == "0" || sign == "1")
    spectrum.terms.set(sign == "1" ? Term::Positive : Term::Negative);
  spectrum.acquisition = {std::string(parameters.text("AQ_DATE").substr(0, 10)),
                          std::string(parameters.text("TgIDS"))};
  read_fid(parameters, tree.read(folder + "fid", 4 * io::limits::kArrayLength), spot);
}

bool is_flex_data(const std::filesystem::path& path, std::string_view start) {
  return std::filesystem::is_directory(path) || path.filename() == "fid" ||
         (start.starts_with("PK\x03\x04") && !io::ZipArchive(path).has("xl/workbook.xml"));
}

Catalogue index_flex(const FormatJob& job) {
  const std::filesystem::path given = std::filesystem::absolute(job.input.path).lexically_normal();
  const std::filesystem::path root =
      given.filename() == "fid" && !std::filesystem::is_directory(given) ? given.parent_path() : given;
  const FileTree tree(root);
  Spooler spooler(job);
  std::vector<std::string> folders;
  for (const std::string& file : tree.files()) {
    if (file == "fid" || file.ends_with("/fid"))
      folders.push_back(file.substr(0, file.size() - 3));
  }
  io::for_each_in_order<Spot>(
      folders.size(),
      [&](std::size_t i, Spot& spot) {
        const std::string& folder = folders[i];
        spot.spectrum.id = folder.empty() ? "." : folder.substr(0, folder.size() - 1);
        spot.spectrum.damage =
            damage_in_spectrum(spot.spectrum.id, [&] { read_spot(tree, root, folder, spot); });
      },
      [&](std::size_t, const Spot& spot) {
        const std::size_t before = spooler.catalogue.records.size();
        spooler.add(spot.spectrum);
        if (spot.calibration.is_partial && spooler.catalogue.records.size() > before)
          spooler.catalogue.problems.add(Problem::FinerCalibration);
      });
  if (spooler.catalogue.records.empty() && spooler.catalogue.index.skipped == 0)
    fail(std::filesystem::is_directory(root) ? io::ErrorKind::Unreadable : io::ErrorKind::Parse,
         "this folder or archive holds no Bruker spectrum, which is a file named fid. Name other files of "
         "spectra one by one.");
  spooler.catalogue.index.folder = root;
  return std::move(spooler.catalogue);
}

}  // namespace

Format bruker_flex_format() {
  return {.name = "Bruker flex",
          .description = "Bruker flex data as a folder, fid or zip",
          .endings = {"fid", "zip"},
          .recognises = is_flex_data,
          .index = index_flex,
          .value = FileFormat::BrukerFlex};
}

}  // namespace multipfa::spectra
