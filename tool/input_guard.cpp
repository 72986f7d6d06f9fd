#include "input_guard.h"

#include "multipfa/io/error.h"
#include "multipfa/io/text.h"

namespace multipfa::tool {
namespace {

namespace fs = std::filesystem;

/// Without links, whether it exists or not.
fs::path resolved(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

bool is_one_file(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  return !fs::is_other(a, ignored) &&
         (fs::equivalent(a, b, ignored) || (!resolved(a).empty() && resolved(a) == resolved(b)));
}

bool lies_in(const fs::path& file, const fs::path& folder) {
  std::error_code ignored;
  for (fs::path above : {resolved(file), fs::absolute(file, ignored).lexically_normal()}) {
    for (; above.has_relative_path(); above = above.parent_path()) {
      if (fs::equivalent(above.parent_path(), folder, ignored))
        return true;
    }
  }
  return false;
}

/// Results may well be written into a folder of spectra, again and again, but not over what the instrument
/// wrote.
bool is_of_a_bruker_spectrum(const fs::path& file) {
  std::error_code ignored;
  const fs::path real = resolved(file);
  const std::string name = io::folded(real.filename().string());
  if (name == "fid" || name == "acqu" || name == "acqus")
    return true;
  const fs::path folder = real.parent_path();
  const bool is_processed = folder.parent_path().filename() == "pdata";
  const bool is_instruments =
      !real.has_extension() || name.ends_with("method") || name.ends_with(".par") || name.ends_with(".xml");
  return fs::exists(real, ignored) &&
         (is_processed || (is_instruments && fs::exists(folder / "fid", ignored)));
}

/// An imzML's .ibd may have its name in any case, so that every .ibd counts.
bool is_raw_data_of(const fs::path& file, const fs::path& spectra) {
  std::error_code ignored;
  if (fs::is_directory(spectra, ignored))
    return is_of_a_bruker_spectrum(file) && lies_in(file, spectra);
  if (is_of_a_bruker_spectrum(spectra))
    return is_of_a_bruker_spectrum(file) && lies_in(file, resolved(spectra).parent_path());
  fs::path ibd = spectra;
  if (io::folded(ibd.extension().string()) == ".gz")
    ibd.replace_extension();
  return io::folded(resolved(file).extension().string()) == ".ibd" ||
         (fs::exists(ibd.replace_extension(".ibd"), ignored) && is_one_file(file, ibd));
}

}  // namespace

void refuse_altering_inputs(const std::vector<NamedFile>& written, const std::vector<NamedFile>& inputs) {
  for (const NamedFile& output : written) {
    for (const NamedFile& input : inputs) {
      const bool is_same = is_one_file(output.path, input.path);
      if (is_same || (input.option == "-in" && is_raw_data_of(output.path, input.path)))
        throw io::Error(io::ErrorKind::IllegalParameter, output.path,
                        output.option + (output.option == "-log" ? " would alter " : " would overwrite ") +
                            (is_same ? "" : "raw data that go with ") + "the input " + input.path.string() +
                            ". Give " + output.option + " another name.");
    }
  }
}

void refuse_logging_into(const std::vector<NamedFile>& results, const fs::path& log) {
  for (const NamedFile& result : results) {
    if (is_one_file(log, result.path))
      throw io::Error(io::ErrorKind::IllegalParameter, log,
                      "-log and " + result.option + " both name this file. Give each its own name.");
  }
}

}  // namespace multipfa::tool
