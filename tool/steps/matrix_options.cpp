#include "matrix_options.h"

#include <algorithm>

#include "multipfa/features/model.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/selection.h"
#include "multipfa/spectra/formats.h"

namespace multipfa::tool {
namespace {

using features::Aggregate;
using features::Mode;
using features::Normalization;
using features::WidthUnit;
using spectra::DetectorChoice;
using spectra::PolarityChoice;
using spectra::SpectrumType;

const Words<std::optional<SpectrumType>> kSpectrumTypes = {
    {"auto", std::nullopt}, {"profile", SpectrumType::Profile}, {"centroid", SpectrumType::Centroid}};
const Words<PolarityChoice> kPolarities = {{"auto", PolarityChoice::Auto},
                                           {"positive", PolarityChoice::Positive},
                                           {"negative", PolarityChoice::Negative},
                                           {"pool", PolarityChoice::Pool}};
const Words<DetectorChoice> kDetectors = {{"auto", DetectorChoice::Auto},
                                          {"linear", DetectorChoice::Linear},
                                          {"reflector", DetectorChoice::Reflector},
                                          {"pool", DetectorChoice::Pool}};
const Words<Aggregate> kAggregates = {{"mean", Aggregate::Mean}, {"median", Aggregate::Median}};
const Words<features::Switch> kSwitches = {
    {"auto", features::Switch::Auto}, {"on", features::Switch::On}, {"off", features::Switch::Off}};
const Words<Mode> kModes = {{"auto", Mode::Auto},   {"peptide", Mode::Peptide}, {"bins", Mode::Bins},
                            {"peaks", Mode::Peaks}, {"list", Mode::List},       {"native", Mode::Native}};
const Words<WidthUnit> kWidthUnits = {{"Da", WidthUnit::Dalton}, {"ppm", WidthUnit::Ppm}};
const Words<Normalization> kNormalizations(features::kNormalizationNames.begin(),
                                           features::kNormalizationNames.end());

Options label_settings() {
  return {
      text("labels:class_column", "",
           "The heading of the column that gives the class. Needed only if the labels have none, or several, "
           "of the headings class, condition, group, annotation and tissue."),
      text("labels:unit_column", "",
           "The heading of the column that gives the unit, which is one independent observation such as a "
           "patient. Needed only if the labels have none, or several, of the headings unit, patient, subject "
           "and sample."),
      text("labels:exclude", "", "Classes, or parts of the tissue, to leave out.").list(),
      text("labels:where", "",
           "Keeps only the spectra or rows with these values, as in segment=tumour or sex=f grade=2,3.")
          .list(),
      text("labels:covariates", "", "Columns to adjust for, such as slide, batch or age.").list(),
      choice("labels:aggregate", kAggregates,
             "How the normalised spectra of one unit and class are averaged. 'median' has to keep every "
             "spectrum in memory."),
      flag("labels:pixels_as_units",
           "Test single pixels, to explore one tissue. The error rate then does not hold."),
      numbers("labels:transform", {}, -kNoLimit, kNoLimit,
              "Six numbers a b c d e f that take the labels' positions to imzML pixels: x' = a x + b y + c, "
              "y' = d x + e y + f."),
  };
}

Options feature_settings() {
  return {
      number("mz:min", 0, 0, kNoLimit,
             "The lowest m/z to use. With 0, it is the start of the range that all files share."),
      number("mz:max", 0, 0, kNoLimit,
             "The highest m/z to use. With 0, it is the end of the range that all files share."),
      choice("resample:mode", kModes,
             "What a feature is: a window at each nominal peptide mass, an even bin, a picked peak, a mass "
             "of -in_masses, or each m/z value that the files store. 'auto' chooses from the data and says "
             "why."),
      number("resample:width", 0, 0, kNoLimit,
             "The full width of a window. With 0, it is 0.4 Da in the mode 'peptide', and is chosen from the "
             "data in the other modes."),
      choice("resample:unit", kWidthUnits, "The unit of the width."),
      number("resample:snr", features::FeatureOptions().signal_to_noise, 0, kNoLimit,
             "The least signal-to-noise ratio of a peak in 'peaks' mode."),
      choice("normalize:method", kNormalizations,
             "What each spectrum is divided by: its total ion count, its root mean square, the typical ratio "
             "of its unit to the other units, an internal standard, or nothing. The default test normally "
             "also brings the classes to the same scale. It does not do so after 'standard' or 'none'. "
             "Choose 'none' to keep the scale of -in_matrix too."),
      number("normalize:mz", 0, 0, kNoLimit, "The m/z of the internal standard, for the method 'standard'."),
  };
}

Options cleanup_settings() {
  Options switches;
  for (const features::StepSwitch& step : features::step_switches())
    switches.push_back(choice("cleanup:" + step.name, kSwitches, step.help));
  const Options others = {
      number("cleanup:min_tic", 0, 0, kNoLimit,
             "Spectra whose total ion count in the m/z range is lower than this are left out as lying off "
             "the tissue."),
      numbers("cleanup:lock_masses", {}, 0, kNoLimit, "The true m/z of peaks to recalibrate to."),
      number("cleanup:lock_tolerance", 0, 0, kNoLimit,
             "How far from a lock mass its peak is sought, in ppm. With 0, this is chosen from the data."),
  };
  return joined({switches, others});
}

/// A trend runs along the one column that -labels:numeric names beside the covariates, unless a class is
/// named.
void add_trend(const Arguments& arguments, labels::LabelOptions& options) {
  options.classes_are_amounts = true;
  std::vector<std::string> others = arguments.texts("labels:numeric");
  std::erase_if(others, [&](const std::string& name) {
    return io::folded(name) == "class" ||
           std::ranges::count(options.covariates, io::folded(name), io::folded) > 0;
  });
  if (options.class_column.empty() && others.size() == 1)
    options.class_column = others.front();
}

void add_question_columns(const Arguments& arguments, labels::LabelOptions& options) {
  for (const auto& [column, name] : {std::pair{&options.by, "labels:by"},
                                     {&options.time_column, "labels:time_column"},
                                     {&options.event_column, "labels:event_column"}}) {
    *column = arguments.text(name);
    const auto known = std::ranges::find(options.covariates, io::folded(*column), io::folded);
    if (known != options.covariates.end())
      throw io::Error(io::ErrorKind::IllegalParameter,
                      io::concat('-', name, " asks about ", io::excerpt(*column),
                                 ", so no other option of the labels can take it too. As a covariate, it "
                                 "would answer the question itself."));
    if (!column->empty())
      options.covariates.push_back(*column);
  }
  if (options.time_column.empty() != options.event_column.empty())
    throw io::Error(io::ErrorKind::MissingParameter,
                    "survival needs both -labels:time_column and -labels:event_column.");
}

}  // namespace

Options question_columns() {
  return {
      text("labels:by", "", "The column of the second factor, for the question 'interaction'."),
      text("labels:time_column", "",
           "For the question 'survival', the column that gives the time to the event or to the last visit."),
      text("labels:event_column", "",
           "The column that says whether the event happened: 1 or 0, yes or no, dead or alive."),
  };
}

std::vector<std::string> table_endings() {
  return {"tsv", "csv", "txt", "tabular", "xlsx"};
}

Option spectra_input() {
  std::vector<std::string> endings = spectra::format_endings();
  endings.emplace_back("h5ad");
  return input("in", endings,
               "The spectra: " + spectra::listed_formats() +
                   ". Or, in their place, pixel stores from -out_pixels.")
      .list();
}

Option store_output() {
  return output("out_pixels", {"h5ad"},
                "The pixel store: the features of every spectrum, as AnnData. A later run takes it in -in, "
                "and needs no spectra.");
}

Options matrix_inputs() {
  std::vector<std::string> label_endings = table_endings();
  label_endings.insert(label_endings.end(), {"xml", "geojson", "json", "zip", "gz"});
  return {
      input("in_ibd", {"ibd"}, "The binary files of the imzML inputs, where they are not beside them.")
          .list(),
      input("in_labels", label_endings,
            "Tables or region exports that give the class, and the unit, of each file, spectrum or pixel.")
          .list(),
      input("in_masses", table_endings(),
            "The masses for the resampling mode 'list': a table or a SCiLS feature list."),
      input(
          "in_windows", {"tsv"},
          "Windows from MultiPFAMatrix -out_windows, so that separate jobs make matrices that fit together."),
  };
}

Options reading_settings() {
  return {
      choice("read:spectrum_type", kSpectrumTypes,
             "Overrides what the files say about profile or centroid data."),
      choice("read:polarity", kPolarities,
             "Which spectra to use where the files hold both polarities. 'auto' refuses a mix."),
      choice("read:detector", kDetectors,
             "Which Bruker spectra to use where there are linear and reflector ones. 'auto' takes the kind "
             "that has more spectra, and the reflector ones if there are as many of each."),
      text("read:names", "",
           "If the files of -in were renamed, their original names in the same order, so that the labels "
           "still match them.")
          .list(),
      flag("read:ignore_uuid",
           "Accept an .ibd whose identifier differs from its imzML's. It may be the wrong file."),
      flag("read:skip_damaged",
           "Leave out damaged spectra and files, such as a fid that is cut short, instead of stopping."),
      flag("read:verify_checksum",
           "Compare each .ibd with the checksum in its imzML. This reads it once more."),
  };
}

Options matrix_settings() {
  return joined({reading_settings(), label_settings(), feature_settings(), cleanup_settings()});
}

std::map<std::string, std::string> matrix_sections() {
  return {{"read", "Reading spectra"},    {"labels", "Classes and units"},
          {"mz", "Mass range"},           {"resample", "From spectra to features"},
          {"normalize", "Normalisation"}, {"cleanup", "What is done to each spectrum"}};
}

spectra::ReadOptions read_options(const Arguments& arguments) {
  spectra::ReadOptions options;
  options.ibd_paths = arguments.paths("in_ibd");
  options.names = arguments.texts("read:names");
  options.type = arguments.choice("read:spectrum_type", kSpectrumTypes);
  options.polarity = arguments.choice("read:polarity", kPolarities);
  options.ignore_uuid = arguments.flag("read:ignore_uuid");
  options.detector = arguments.choice("read:detector", kDetectors);
  options.skip_damaged = arguments.flag("read:skip_damaged");
  options.verify_checksum = arguments.flag("read:verify_checksum");
  return options;
}

labels::LabelOptions label_options(const Arguments& arguments) {
  labels::LabelOptions options;
  options.class_column = arguments.text("labels:class_column");
  options.unit_column = arguments.text("labels:unit_column");
  options.exclude = arguments.texts("labels:exclude");
  std::ranges::transform(arguments.texts("labels:where"), std::back_inserter(options.where),
                         labels::parse_condition);
  options.covariates = arguments.texts("labels:covariates");
  if (arguments.offers("stats:question") && arguments.text("stats:question") == "trend")
    add_trend(arguments, options);
  if (arguments.offers("labels:by"))
    add_question_columns(arguments, options);
  options.pixels_as_units = arguments.flag("labels:pixels_as_units");
  if (const auto& transform = arguments.numbers("labels:transform"); !transform.empty()) {
    std::array<double, 6> coefficients{};
    if (transform.size() != coefficients.size())
      throw io::Error(
          io::ErrorKind::IllegalParameter,
          "-labels:transform needs six numbers a b c d e f: x' = a x + b y + c, y' = d x + e y + f.");
    std::copy(transform.begin(), transform.end(), coefficients.begin());
    options.transform = coefficients;
  }
  return options;
}

features::FeatureOptions feature_options(const Arguments& arguments) {
  features::FeatureOptions options;
  options.mz_min = arguments.nonzero("mz:min");
  options.mz_max = arguments.nonzero("mz:max");
  options.mode = arguments.choice("resample:mode", kModes);
  options.width = arguments.nonzero("resample:width");
  options.unit = arguments.choice("resample:unit", kWidthUnits);
  options.mass_list = arguments.text("in_masses");
  options.windows_file = arguments.text("in_windows");
  options.signal_to_noise = arguments.number("resample:snr");
  options.normalization = arguments.choice("normalize:method", kNormalizations);
  options.standard_mz = arguments.nonzero("normalize:mz");
  options.aggregate = arguments.choice("labels:aggregate", kAggregates);
  options.min_tic = arguments.number("cleanup:min_tic");
  options.lock_masses = arguments.numbers("cleanup:lock_masses");
  options.lock_tolerance = arguments.nonzero("cleanup:lock_tolerance");
  for (const features::StepSwitch& step : features::step_switches())
    options.*step.choice = arguments.choice("cleanup:" + step.name, kSwitches);
  features::check_options(options);
  return options;
}

}  // namespace multipfa::tool
