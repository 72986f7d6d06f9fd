#pragma once

#include <map>
#include <string>

#include "arguments.h"
#include "multipfa/features/options.h"
#include "multipfa/labels/labels.h"
#include "multipfa/spectra/spectrum_file.h"

/// The options that lead from spectra to a matrix, which MultiPFA and MultiPFAMatrix share.
namespace multipfa::tool {

/// Every ending that a table may have. Its content decides how it is read.
std::vector<std::string> table_endings();

Option spectra_input();
Option store_output();
/// The inputs that go with the spectra.
Options matrix_inputs();
Options reading_settings();
/// With those for reading.
Options matrix_settings();
/// The columns of the labels that a question needs beside the class.
Options question_columns();
std::map<std::string, std::string> matrix_sections();

spectra::ReadOptions read_options(const Arguments& arguments);
labels::LabelOptions label_options(const Arguments& arguments);
features::FeatureOptions feature_options(const Arguments& arguments);

}  // namespace multipfa::tool
