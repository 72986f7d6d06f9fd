#pragma once

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/batches.h"
#include "multipfa/matrix/matrix.h"
#include "multipfa/stats/options.h"
#include "tool.h"

/// For the tools that take either spectra or matrices.
namespace multipfa::tool {

Option matrix_input();
Option scale_setting();

/// Refuses neither or both of -in and -in_matrix.
void check_input_choice(const Arguments& arguments);
/// Refuses spectra without -in_labels.
void require_labels(const Arguments& arguments);

/// Reads -in_matrix, and warns of the options that only spectra have.
matrix::FeatureMatrix read_input_matrices(Job& job, const stats::TestOptions& test,
                                          const labels::LabelOptions& labels);

std::vector<labels::Batching> batchings_of_matrices(const Arguments& arguments,
                                                    const stats::TestOptions& test);

/// The analysis knows no files, so its complaints about the design get the name of the file that gave it.
template <typename Step>
auto naming_the_labels(const Arguments& arguments, Step step) {
  try {
    return step();
  } catch (const io::Error& error) {
    const char* const unlabelled = arguments.given("in") ? "in" : "in_matrix";
    const auto& files = arguments.texts(arguments.given("in_labels") ? "in_labels" : unlabelled);
    throw io::Error(error.kind(), io::listed(files, 3) + ": " + error.what());
  }
}

}  // namespace multipfa::tool
