// Bruker flex data: a folder for each spectrum, with its counts in `fid` and its parameters in `acqu`.

#include <algorithm>
#include <cmath>
#include <cstring>

#include "bruker/file_tree.h"
#include "faults.h"
#include "formats/format.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/parallel.h"
#include "multipfa/io/text.h"

namespace multipfa::spectra {
namespace {

constexpr std::size_t kMostParameterBytes = std::size_t{4} << 20;

/// Lines such as `##$DELAY= 19648`.
class FlexParameters {
 public:
  explicit FlexParameters(const std::string& text) : text_('\n' + text) {}

  /// Without its angle brackets; empty where it is absent.
  std::string_view text(std::string_view name) const {
    const std::string key = io::concat("\n##$", name, '=');
    const std::size_t start = text_.find(key);
    if (start == std::string::npos)
      return {};
    std::string_view value = std::string_view(text_).substr(start + key.size());
    value = io::trimmed(value.substr(0, value.find('\n')));
    return value.starts_with('<') ? value.substr(1, value.find('>') - 1) : value;
  }

  double number(std::string_view name) const {
    const auto value = io::parse_number(text(name));
    if (!value)
      fail_damaged("the acqu file gives no number for ", name, '.');
    return *value;
  }

 private:
  std::string text_;
};

/// The flight time of point i is DELAY + i DW, and equals ML3 m + sqrt(1e12 / ML1) sqrt(m) + ML2.
struct Flight {
  std::size_t points = 0;
  double first = 0;
  double step = 0;
  double slope = 0;
  double bend = 0;

  bool operator==(const Flight&) const = default;
};

/// What one thread read last. The next spot takes over its memory, and its axis if the flight is the same.
struct Spot {
  DecodedSpectrum spectrum;
  Flight flight;
  bool has_finer_calibration = false;
};

/// Points before the flight starts have no m/z, and are left out.
std::vector<double> flight_axis(const Flight& flight) {
  const auto [points, first, step, slope, bend] = flight;
  std::vector<double> mz;
  mz.reserve(points);
  for (std::size_t i = 0; i < points; ++i) {
    const double time = first + static_cast<double>(i) * step;
    const double root = 2 * time / (slope + std::sqrt(slope * slope + 4 * bend * time));
    if (time > 0)
      mz.push_back(root * root);
  }
  if (!(step > 0) || mz.empty() || !(mz.front() > 0) || !std::isfinite(mz.back()))
    fail_damaged("the calibration in the acqu file gives no m/z values.");
  return mz;
}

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

void read_spot(const FileTree& tree, const std::string& folder, Spot& spot) {
  DecodedSpectrum& spectrum = spot.spectrum;
  spectrum.terms = {};
  const std::string acqu = folder + (tree.files().contains(folder + "acqu") ? "acqu" : "acqus");
  if (!tree.files().contains(acqu))
    fail(io::ErrorKind::NotFound, "there is no acqu file beside the fid. Copy the whole folder.");
  const FlexParameters parameters(tree.read(acqu, kMostParameterBytes));
  if (parameters.text("SPType") == "2" || io::folded(folder).find(".lift") != std::string::npos) {
    spot = {{spectrum.id, {}, {}}, {}};
    spectrum.terms.set(Term::NotMs1);
    return;
  }
  std::string bytes = tree.read(folder + "fid", 4 * io::limits::kArrayLength);
  const double points = parameters.number("TD");
  if (!(points >= 1) || 4 * points > static_cast<double>(bytes.size()))
    fail_damaged("the fid has ", bytes.size() / 4, " points where the acqu file declares ", points, '.');
  bytes.resize(4 * static_cast<std::size_t>(points));
  const Flight flight{bytes.size() / 4, parameters.number("DELAY") - parameters.number("ML2"),
                      parameters.number("DW"), std::sqrt(1e12 / parameters.number("ML1")),
                      parameters.number("ML3")};
  if (flight != spot.flight)
    spectrum.mz = flight_axis(flight);
  spot.flight = flight;
  spectrum.intensity.resize(spectrum.mz.size());
  decode_counts(std::move(bytes), parameters.text("BYTORDA") == "1", spectrum.intensity);
  spectrum.terms.set(Term::Profile);
  if (const std::string_view sign = parameters.text("POLARI"); sign == "0" || sign == "1")
    spectrum.terms.set(sign == "1" ? Term::Positive : Term::Negative);
  spectrum.acquisition = {std::string(parameters.text("AQ_DATE").substr(0, 10)),
                          std::string(parameters.text("TgIDS"))};
  spot.has_finer_calibration = parameters.text("HPClUse") == "yes" ||
                               parameters.text("NTBCal").find("CTOF2Calibration") != std::string_view::npos;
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
        naming_spectrum([&] { return "spectrum '" + spot.spectrum.id + "'"; },
                        [&] { read_spot(tree, folder, spot); });
      },
      [&](std::size_t, const Spot& spot) {
        if (spot.has_finer_calibration)
          spooler.catalogue.problems.add(Problem::FinerCalibration);
        spooler.add(spot.spectrum);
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
