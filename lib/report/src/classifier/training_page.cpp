#include <iomanip>

#include "classifier/classifier_page.h"
#include "html/markup.h"
#include "multipfa/analysis/class_order.h"
#include "multipfa/io/wording.h"

namespace multipfa::report {
namespace {

std::string with_places(double value, int places) {
  return io::concat(std::fixed, std::setprecision(places), value);
}

std::string confusion_markup(const classify::Training& training) {
  const std::vector<std::string>& classes = training.model.classes;
  const Eigen::MatrixXd& confusion = training.validation.performance.confusion;
  const auto order = analysis::usual_order(classes);
  html::TextRows rows = {{"True class", "Units"}};
  for (const auto own : order) {
    rows.front().push_back("Called " + classes[own]);
    const double units = confusion.row(own).sum();
    std::vector<std::string> row = {classes[own], with_places(units, 0)};
    for (const auto predicted : order)
      row.push_back(with_places(confusion(own, predicted), 1));
    row.push_back(io::whole_percent(confusion(own, own) / units));
    rows.push_back(std::move(row));
  }
  rows.front().emplace_back("Right");
  return html::text_table(rows) +
         html::text_element(
             "p class=\"note\"",
             io::concat("Each unit was classified by a model that had never seen it. This was repeated ",
                        training.folds.size(),
                        " times, and the table shows the mean counts. The balanced accuracy is the mean of "
                        "the last column.",
                        training.validation.strange >= 0.005
                            ? " In " + io::whole_percent(training.validation.strange) +
                                  " of the predictions, the unit was unlike all units that the model had "
                                  "learnt from. These predictions count here, but a stored model would give "
                                  "such a unit no class."
                            : ""));
}

std::string wrong_units_markup(const TrainingRun& run) {
  const classify::Performance& performance = run.training.validation.performance;
  const std::vector<std::string>& classes = run.training.model.classes;
  const auto own_probability = [&](Eigen::Index row) {
    return performance.probabilities(row, run.training.labelling.classes[row]);
  };
  classify::Rows wrong;
  for (Eigen::Index row = 0; row < performance.right.size(); ++row) {
    if (own_probability(row) < performance.probabilities.row(row).maxCoeff())
      wrong.push_back(row);
  }
  if (wrong.empty())
    return html::text_element("p", "On average over the repeats, every unit got its true class.");
  std::ranges::stable_sort(wrong, {}, own_probability);
  const auto repeats = static_cast<double>(run.training.folds.size());
  html::TextRows rows = {
      {"Unit", "True class", "Called", "With a probability of", "Repeats that were wrong"}};
  for (const Eigen::Index row : wrong) {
    const classify::Prediction mean{performance.probabilities.row(row)};
    rows.push_back({run.matrix.rows[row].unit, run.matrix.rows[row].class_name, classes[mean.best()],
                    io::whole_percent(mean.probabilities.maxCoeff()),
                    io::concat(std::lround(repeats * (1 - performance.right[row])), " of ", repeats)});
  }
  return html::text_element("p class=\"note\"",
                            io::concat(wrong.size(), " of ", performance.right.size(),
                                       " units got a wrong class on average over the repeats. The worst come "
                                       "first. Check their labels and their tissue. Do not remove a unit "
                                       "only because it is here: the accuracy would then be too high.")) +
         html::text_table(rows);
}

std::string panel_markup(const classify::Training& training) {
  const bool has_names =
      std::ranges::any_of(training.panel, [](const auto& molecule) { return !molecule.name.empty(); });
  html::TextRows rows = {{has_names ? "m/z and name" : "m/z", "Highest in",
                          "Share of the test models that chose it", "Weight in the model"}};
  for (const classify::PanelMolecule& molecule : training.panel) {
    const Eigen::VectorXd& weights = molecule.weights;
    rows.push_back(
        {with_places(molecule.mz, 3) + (molecule.name.empty() ? "" : ' ' + molecule.name),
         training.model.classes[molecule.highest], io::whole_percent(molecule.chosen),
         weights.size() > 0 ? with_places(weights.maxCoeff() - weights.minCoeff(), 3) : "not in it"});
  }
  return html::text_element(
             "p class=\"note\"",
             io::concat("The model from all units uses ",
                        io::counted(training.model.classifier.panel.size(), training.noun),
                        ", which are its panel. To test the accuracy, many models were trained on parts of "
                        "the study, and each chose its own panel. A ",
                        training.noun,
                        " that few of them chose could as well be replaced by another. The weight tells how "
                        "strongly it sways the prediction: it is the largest change in the log odds of two "
                        "classes when it rises by one standard deviation. A panel is not a list of all that "
                        "differs, and has no error rate. For such a list, run MultiPFA.")) +
         html::text_table(rows);
}

std::string classifier_methods(const TrainingRun& run) {
  const classify::Training& training = run.training;
  std::string text = io::concat(
      "The ", training.labelling.unit_count(), " units were classified from ",
      io::counted(training.candidates, training.noun), " with ", run.provenance.tool, ' ',
      run.provenance.version, ". ",
      training.model.classifier.typical.isZero(0)
          ? ""
          : "Each unit was divided by its median ratio to the median training unit. ",
      "Values were transformed with the inverse hyperbolic sine and standardised. A multinomial logistic "
      "model with a grouped elastic-net penalty was fitted with equal weight for each class. The penalty, "
      "and a factor that calibrates the probabilities, were chosen by an inner 5-fold cross-validation. All "
      "these steps were repeated within each fold of a stratified ",
      std::ranges::max(training.folds.front()) + 1, "-fold cross-validation by unit, which was run ",
      training.folds.size(), " times. The ", training.noun,
      "s themselves were defined once, without the classes. The balanced accuracy was ",
      accuracy_phrase(training.model.accuracy),
      ". Its interval combines Wilson intervals of the classes, widened for the dependence between the "
      "folds.");
  for (const classify::BatchCheck& check : training.batch_checks) {
    if (check.accuracy)
      text += io::concat(" With each ", check.name, " left out in turn, it was ",
                         accuracy_phrase(*check.accuracy), '.');
  }
  return html::text_element("p class=\"note\"",
                            "To paste into a paper. Add how the samples were prepared and measured.") +
         html::element("blockquote", html::text_element("p", text));
}

}  // namespace

void write_classifier_page(std::ostream& out, const TrainingRun& run) {
  const classify::Training& training = run.training;
  const classify::Performance& performance = training.validation.performance;
  const auto bar = [](const std::string& label, const classify::Accuracy& accuracy) {
    return nlohmann::json{
        {"label", label}, {"value", accuracy.value}, {"low", accuracy.low}, {"high", accuracy.high}};
  };
  nlohmann::json data;
  data["accuracies"].push_back(bar("New units", performance.accuracy));
  for (const classify::BatchCheck& check : training.batch_checks) {
    if (check.accuracy)
      data["accuracies"].push_back(bar("A new " + check.name, *check.accuracy));
  }
  for (const classify::RocCurve& curve : performance.curves)
    data["curves"].push_back({{"points", curve.points}, {"area", curve.area}});
  for (const classify::CalibrationBin& bin : performance.calibration)
    data["calibration"].push_back({{"stated", bin.stated}, {"observed", bin.observed}, {"share", bin.share}});
  html::fill_classifier_page(out, run, training.model.classes, classifier_answer(run),
                             {{"confusion", "Confusion table", confusion_markup(training)},
                              {"curves", "ROC curves", ""},
                              {"wrong", "Units that were wrong", wrong_units_markup(run)},
                              {"panel", "Panel", panel_markup(training)},
                              {"methods", "Methods", classifier_methods(run)}},
                             std::move(data));
}

}  // namespace multipfa::report
