#include "analysis_options.h"

#include "matrix_options.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/stats/methods.h"

namespace multipfa::tool {
namespace {

const Words<analysis::Level> kLevels = {{"auto", analysis::Level::Auto},
                                        {"molecule", analysis::Level::Molecule},
                                        {"feature", analysis::Level::Feature}};
const Words<bool> kAllPairs = {{"baseline", false}, {"all", true}};
const Words<stats::Regression> kRegressions = {{"L1", stats::Regression::L1}, {"L2", stats::Regression::L2}};
const Words<stats::NullModel> kNullModels = {{"theoretical", stats::NullModel::Theoretical},
                                             {"empirical", stats::NullModel::Empirical}};
const Words<stats::RejectOn> kRejectOn = {{"raw", stats::RejectOn::Raw},
                                          {"adjusted", stats::RejectOn::Adjusted}};

Words<stats::Method> method_words() {
  Words<stats::Method> words;
  for (const stats::MethodInfo& method : stats::all_methods())
    words.emplace_back(method.name, method.method);
  return words;
}

Option method_option() {
  std::string help;
  for (const stats::MethodInfo& method : stats::all_methods())
    help += io::concat(help.empty() ? "'" : " '", method.name, "' ", method.summary);
  return choice("stats:method", method_words(), help);
}

Words<analysis::QuestionKind> question_words() {
  Words<analysis::QuestionKind> words;
  for (const analysis::QuestionInfo& question : analysis::all_questions())
    words.emplace_back(question.name, question.kind);
  return words;
}

}  // namespace

Options question_settings() {
  std::string help;
  for (const analysis::QuestionInfo& question : analysis::all_questions())
    help += io::concat(help.empty() ? "'" : " '", question.name, "' ", question.summary);
  return {choice("stats:question", question_words(), help),
          text("labels:order", "",
               "The classes in their order, for a trend and for the figures. Without it, numbers, doses and "
               "grades are sorted by their value.")
              .list()};
}

analysis::QuestionOptions question_options(const Arguments& arguments) {
  const labels::LabelOptions labels = label_options(arguments);
  analysis::QuestionOptions options{arguments.choice("stats:question", question_words()),
                                    arguments.texts("labels:order"),
                                    labels.class_column,
                                    labels.by,
                                    labels.time_column,
                                    labels.event_column};
  analysis::check_question_options(options);
  return options;
}

Options annotation_inputs() {
  return {
      input("in_fasta", {"fasta"},
            "Proteins whose peptides are offered as candidates for the significant features."),
      input("in_ids", {"idXML"}, "Identified peptides to offer as candidates."),
      input("in_mass_table", table_endings(),
            "Compounds to offer as candidates, by m/z, neutral mass or formula."),
      input("in_contaminants", table_endings(),
            "Replaces the built-in table of trypsin, matrix, keratin and detergent masses."),
  };
}

Options analysis_settings() {
  const stats::TestOptions test;
  const annotate::ReferenceOptions references;
  return {
      text("labels:categorical", "", "Covariates to take as categories even though they hold numbers.")
          .list(),
      text("labels:numeric", "",
           "Covariates to take as quantities, where a few whole numbers would be taken for groups. Naming "
           "the column of a trend "
           "here uses its values in place of equal steps.")
          .list(),
      method_option(),
      choice("stats:level", kLevels,
             "What is tested and counted. A molecule is the sum of its isotopes, charges and shoulders. "
             "'auto' tests molecules with the method 'moderated', unless the features are bins, single "
             "points or of unknown width."),
      text("stats:baseline", "",
           "The class that the others are compared with. By default it is the class that is named like a "
           "control, or else the lowest dose, or else the last class in sorted order."),
      choice("stats:pairs", kAllPairs,
             "Compare each class with the baseline, or with every other class. The error rate holds for each "
             "pair."),
      number("stats:alpha", test.alpha, 0, 1,
             "The share of false discoveries to allow in each pair's list, above 0 and below 1."),
      number("stats:threshold", 0, 0, 1,
             "A fixed p-value threshold to use in place of alpha. With 0, alpha decides."),
      integer("stats:shuffles", 100, 0, 100000,
              "How often the test is repeated with shuffled labels, to check the error rate and to give it "
              "an upper bound. By default, a very large matrix or a study with over 100 pairs of classes "
              "gets fewer shuffles. 0 switches the check off."),
      integer("stats:seed", static_cast<long long>(test.seed), 0, kNoLimit,
              "The seed of the shuffles. It never changes the discoveries."),
      integer("stats:factors", 0, 0, 1000,
              "The number of common factors (k), which are patterns in which many features rise and fall "
              "together. With 0, it is chosen from the data."),
      choice("stats:regression", kRegressions,
             "How the factors are estimated: by least absolute deviations, or by least squares on the 95% "
             "smallest |Z|."),
      choice("stats:null", kNullModels,
             "What the test statistic Z is compared with: the standard normal distribution, or Efron's "
             "empirical null, which is fitted to the data and assumes that most features do not differ."),
      choice("stats:reject_on", kRejectOn,
             "Whether the list is chosen by the raw p-values, or by those adjusted for the common factors. "
             "The error rate does not hold for 'adjusted'."),
      number("power:share", stats::PowerOptions().share, 0.001, 0.5,
             "The share of the molecules that the forecast assumes to differ."),
      numbers("report:mz", {}, 0, kNoLimit,
              "Masses that the report must show in full, whether they differ or not."),
      number("annotate:tolerance", 0, 0, 10000,
             "How far a known mass may lie from a feature, in ppm. With 0, the width of the feature's window "
             "decides."),
      text("annotate:enzyme", references.enzyme, "The enzyme that digests -in_fasta, by its name in OpenMS."),
      integer("annotate:missed_cleavages", references.missed_cleavages, 0, 5,
              "Missed cleavages to allow in that digest."),
      text("annotate:adducts", "",
           "The ions to try for -in_mass_table, such as [M+H]+. By default, the usual ones for the polarity "
           "are tried.")
          .list(),
  };
}

analysis::AnalysisOptions analysis_options(const Arguments& arguments) {
  analysis::AnalysisOptions options;
  options.baseline = arguments.text("stats:baseline");
  options.all_pairs = arguments.choice("stats:pairs", kAllPairs);
  options.categorical = arguments.texts("labels:categorical");
  options.numeric = arguments.texts("labels:numeric");
  stats::TestOptions& test = options.test;
  test.method = arguments.choice("stats:method", method_words());
  options.level = arguments.choice("stats:level", kLevels);
  test.keep_scale = arguments.text("normalize:method") == "none";
  test.alpha = arguments.number("stats:alpha");
  if (test.alpha <= 0 || test.alpha >= 1)
    throw io::Error(io::ErrorKind::IllegalParameter,
                    "-stats:alpha must lie above 0 and below 1. For 10%, give 0.1.");
  test.threshold = arguments.nonzero("stats:threshold");
  if (arguments.given("stats:shuffles"))
    test.shuffles = arguments.integer("stats:shuffles");
  test.seed = arguments.integer("stats:seed");
  if (arguments.given("stats:factors"))
    test.pfa.factors = arguments.integer("stats:factors");
  test.pfa.regression = arguments.choice("stats:regression", kRegressions);
  test.null_model = arguments.choice("stats:null", kNullModels);
  test.reject_on = arguments.choice("stats:reject_on", kRejectOn);
  return options;
}

annotate::ReferenceOptions reference_options(const Arguments& arguments) {
  annotate::ReferenceOptions options;
  options.contaminants = arguments.text("in_contaminants");
  options.fasta = arguments.text("in_fasta");
  options.identifications = arguments.text("in_ids");
  options.mass_table = arguments.text("in_mass_table");
  options.enzyme = arguments.text("annotate:enzyme");
  options.missed_cleavages = arguments.integer("annotate:missed_cleavages");
  options.adducts = arguments.texts("annotate:adducts");
  return options;
}

}  // namespace multipfa::tool
