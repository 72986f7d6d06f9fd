#include <cstdlib>
#include <sstream>

#include "multipfa/features/matrix_file.h"
#include "multipfa/io/error.h"
#include "support/files.h"

// The bytes are one matrix, or two with a | between them. Where they mention an id, the second labels the
// first.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace multipfa;
  static const test::Scratch scratch;
  const std::string_view bytes(data, size);
  const std::size_t bar = bytes.find('|');
  std::vector paths = {scratch.write("first", bytes.substr(0, bar))};
  if (bar != std::string_view::npos)
    paths.push_back(scratch.write("second", bytes.substr(bar + 1)));
  labels::LabelOptions options;
  if (bytes.find("age") != std::string_view::npos)
    options.covariates = {"age"};
  try {
    io::Log log;
    multipfa::matrix::ForeignOptions foreign;
    if (paths.size() > 1 && bytes.find("id") != std::string_view::npos) {
      foreign.label_paths = {paths.back()};
      paths.pop_back();
    }
    const features::FeatureMatrix matrix = features::read_matrices(paths, options, foreign, log);
    if (!matrix.values.allFinite())
      std::abort();
    std::ostringstream out;
    features::write_matrix(out, matrix);
  } catch (const io::Error&) {
    // A refusal is the right answer to most inputs.
  }
  return 0;
}
