#include <cstdlib>
#include <sstream>

#include "multipfa/io/error.h"
#include "multipfa/matrix/matrix_file.h"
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
    matrix::ForeignOptions foreign;
    if (paths.size() > 1 && bytes.find("id") != std::string_view::npos) {
      foreign.label_paths = {paths.back()};
      paths.pop_back();
    }
    const auto merged = matrix::read_matrices(paths, options, foreign, log);
    if (!merged.values.allFinite())
      std::abort();
    std::ostringstream out;
    matrix::write_matrix(out, merged);
  } catch (const io::Error&) {
    // A refusal is the right answer to most inputs.
  }
  return 0;
}
