#include "input_choice.h"

#include "matrix_options.h"
#include "multipfa/matrix/matrix_file.h"
#include "multipfa/stats/methods.h"
#include "steps.h"
#include "study.h"

namespace multipfa::tool {
namespace {

/// A preset may well set these, so they are no error.
void warn_of_spectra_settings(Job& job, const stats::TestOptions& test) {
  const bool scale_kept = test.keep_scale && stats::method_info(test.method).rescales;
  Options options = joined({matrix_inputs(), matrix_settings()});
  std::erase_if(options, [&](const Option& option) {
    return option.name.ends_with("_column") || option.name == "labels:exclude" ||
           option.name == "labels:where" || option.name == "labels:covariates" ||
           option.name == "in_labels" || (option.name == "normalize:method" && scale_kept);
  });
  warn_of_ignored(options, "A matrix is taken as it is", job);
}

const Words<matrix::Scale> kScales = {{"auto", matrix::Scale::Auto},
                                      {"linear", matrix::Scale::Linear},
                                      {"log2", matrix::Scale::Log2},
                                      {"log10", matrix::Scale::Log10},
                                      {"ln", matrix::Scale::Ln}};

matrix::ForeignOptions foreign_options(const Arguments& arguments, const stats::TestOptions& test) {
  const matrix::Scale scale = arguments.choice("matrix:scale", kScales);
  // The other methods compare the values as given, and must go on giving the same numbers.
  const bool as_it_is = scale == matrix::Scale::Auto && !stats::method_info(test.method).rescales;
  return {as_it_is ? matrix::Scale::AsItIs : scale, arguments.paths("in_labels")};
}

}  // namespace

Option matrix_input() {
  return input("in_matrix", table_endings(),
               "Feature matrices to use in place of spectra, with the samples in rows or in columns. They "
               "are not normalised again. If they lack classes or units, give those with -in_labels.")
      .list();
}

Option scale_setting() {
  return choice("matrix:scale", kScales,
                "Whether the values of -in_matrix are intensities (linear) or their logarithms. 'auto' "
                "decides from the values, and warns if they look like logarithms.");
}

void check_input_choice(const Arguments& arguments) {
  using io::ErrorKind;
  const bool from_spectra = arguments.given("in");
  if (!from_spectra && !arguments.given("in_matrix"))
    throw io::Error(ErrorKind::MissingParameter,
                    "no input is named. Give spectra with -in, or a matrix with -in_matrix.");
  if (from_spectra && arguments.given("in_matrix"))
    throw io::Error(ErrorKind::IllegalParameter, "give either -in or -in_matrix, not both.");
  if (from_spectra && arguments.given("matrix:scale"))
    throw io::Error(ErrorKind::IllegalParameter,
                    "-matrix:scale is about -in_matrix, and spectra are always linear. Leave it out.");
}

void require_labels(const Arguments& arguments) {
  if (arguments.given("in") && !arguments.given("in_labels") && !has_stores(arguments))
    throw io::Error(io::ErrorKind::MissingParameter,
                    "-in_labels is missing. Give a table with the class of each file, spectrum or pixel.");
}

matrix::FeatureMatrix read_input_matrices(Job& job, const stats::TestOptions& test,
                                          const labels::LabelOptions& labels) {
  warn_of_spectra_settings(job, test);
  return matrix::read_matrices(job.arguments.paths("in_matrix"), labels, foreign_options(job.arguments, test),
                               job.log);
}

std::vector<labels::Batching> batchings_of_matrices(const Arguments& arguments,
                                                    const stats::TestOptions& test) {
  const auto matrices = arguments.paths("in_matrix");
  auto tables = arguments.paths("in_labels");
  tables.insert(tables.end(), matrices.begin(), matrices.end());
  return labels::batchings_of_columns(
      tables, label_options(arguments), [&](const labels::LabelOptions& options) {
        io::Log unheard;
        return matrix::read_matrices(matrices, options, foreign_options(arguments, test), unheard).rows;
      });
}

}  // namespace multipfa::tool
