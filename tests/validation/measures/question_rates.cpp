#include "question_rates.h"

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <map>
#include <utility>

#include "multipfa/io/parallel.h"
#include "multipfa/io/table_reader.h"
#include "multipfa/io/wording.h"

namespace multipfa::validation {
namespace {

stats::PairResult answer_to(const QuestionTrial& trial,
                            const stats::TestOptions& options = default_options()) {
  return stats::ask(trial.values, trial.design, trial.question, options);
}

Rates rates_over(const std::vector<Outcome>& outcomes) {
  Sample shares;
  Sample powers;
  for (const Outcome& outcome : outcomes) {
    shares.push_back(outcome.fdp);
    if (!std::isnan(outcome.power))
      powers.push_back(outcome.power);
  }
  return {mean_of(shares), mean_of(powers)};
}

void write_for_peer(std::ostream& out, const QuestionTrial& trial) {
  const Eigen::Index rows = trial.values.rows();
  Eigen::MatrixXd outcome(rows, 0);
  if (const auto& survival = trial.question.survival)
    outcome = Eigen::MatrixXd::NullaryExpr(rows, 2, [&](Eigen::Index row, Eigen::Index column) {
      return column == 0 ? survival->times[row] : static_cast<double>(survival->events[row]);
    });
  const Eigen::MatrixXd nuisance =
      trial.question.main_effects.size() > 0 ? trial.question.main_effects : Eigen::MatrixXd(rows, 0);
  for (const Eigen::MatrixXd* matrix :
       {&trial.values, &nuisance, &trial.question.asked, &std::as_const(outcome)}) {
    const std::array size = {static_cast<double>(matrix->rows()), static_cast<double>(matrix->cols())};
    out.write(reinterpret_cast<const char*>(size.data()), sizeof size);
    out.write(reinterpret_cast<const char*>(matrix->data()), matrix->size() * 8);
  }
}

/// Writes patients.tsv for the units of labels.tsv, and rewrites that without its classes.
void write_patients(const Scratch& scratch, std::size_t run) {
  constexpr std::size_t kPatients = 445;
  std::map<std::string, bool> is_case;
  std::string pixels = "file\tx\ty\tunit\n";
  {
    io::TableReader table(scratch / "labels.tsv");
    table.find_header([&] { return table.find_cell({"unit"}).has_value(); });
    while (table.next()) {
      if (is_case.size() == kPatients && !is_case.contains(std::string(table.cell(4))))
        continue;
      is_case[std::string(table.cell(4))] = table.cell(3) == "case";
      pixels +=
          io::concat(table.cell(0), '\t', table.cell(1), '\t', table.cell(2), '\t', table.cell(4), '\n');
    }
  }
  std::ofstream(scratch / "labels.tsv") << pixels;
  std::ofstream patients(scratch / "patients.tsv");
  patients << "patient\tgrade\tmonths\tevent\n";
  simulate::Random random{seed_of_runs(), run, kPatients};
  for (const auto& [unit, marked] : is_case) {
    const double event = -40 * std::log(1 - random.uniform()) / (marked ? 3 : 1);
    const double end = random.uniform(12, 60);
    patients << unit << '\t' << 1 + random.below(3) + (marked ? 1 : 0) << '\t'
             << std::ceil(std::min(event, end)) << (event < end ? "\tdead\n" : "\talive\n");
  }
}

}  // namespace

Rates measure_question(const QuestionSetting& setting, QuestionEffect effect, std::size_t runs) {
  std::vector<Outcome> outcomes(runs);
  io::for_each_index(runs, [&](std::size_t run) {
    const QuestionTrial trial = draw_question(setting, effect, run);
    outcomes[run] = outcome_of(discoveries_of(answer_to(trial)), trial);
  });
  return rates_over(outcomes);
}

Sample question_bound_held(const QuestionSetting& setting, QuestionEffect effect, std::size_t runs) {
  stats::TestOptions shuffled = default_options();
  shuffled.shuffles.reset();
  Sample held(runs);
  io::for_each_index(runs, [&](std::size_t run) {
    const QuestionTrial trial = draw_question(setting, effect, run);
    const stats::PairResult result = answer_to(trial);
    const double share = outcome_of(discoveries_of(result), trial).fdp - 1e-12;
    // The bound is never below the rounded estimate, so most runs need no shuffles.
    held[run] = share <= 0 || share <= stats::rounded_bound(result.fdp) ||
                share <= answer_to(trial, shuffled).shuffle_check.value_or(stats::ShuffleCheck()).fdp_bound;
  });
  return held;
}

std::array<Rates, 2> measure_beside_peer(const std::vector<QuestionSetting>& settings, QuestionEffect effect,
                                         std::size_t runs) {
  const Scratch scratch;
  std::vector<Outcome> ours;
  std::vector<simulate::Trial> truths;
  std::ofstream trials(scratch / "trials", std::ios::binary);
  for (const QuestionSetting& setting : settings) {
    for (std::size_t run = 0; run < runs; ++run) {
      const QuestionTrial trial = draw_question(setting, effect, run);
      write_for_peer(trials, trial);
      ours.push_back(outcome_of(discoveries_of(answer_to(trial)), trial));
      truths.push_back({{}, {}, trial.differs});
    }
  }
  trials.close();
  if (std::system(
          io::concat("Rscript '" PEERS_SCRIPT "' '", (scratch / "").string(), "' ", truths.size()).c_str()) !=
      0)
    throw std::runtime_error(
        "limma or the Cox models did not run. They need r-bioc-limma and r-cran-survival.");
  std::ifstream found(scratch / "found");
  std::vector<Outcome> theirs;
  for (const simulate::Trial& truth : truths) {
    Discoveries discoveries(truth.differs.size());
    std::generate(discoveries.begin(), discoveries.end(), [&] { return found.get() == 1; });
    theirs.push_back(outcome_of(discoveries, truth));
  }
  return {rates_over(ours), rates_over(theirs)};
}

std::array<Rates, 2> measure_questions_on_spectra(simulate::Analytes analytes, Markers markers,
                                                  std::size_t runs) {
  std::array<std::vector<Outcome>, 2> outcomes = {std::vector<Outcome>(runs), std::vector<Outcome>(runs)};
  io::for_each_index(runs, [&](std::size_t run) {
    const Scratch scratch;
    const std::vector<TrueMarker> truth = simulated_study(analytes, 223, markers)(scratch, run);
    write_patients(scratch, run);
    const auto outcome_with = [&](std::vector<std::string> arguments) {
      arguments.insert(arguments.end(), {"-stats:shuffles", "0", "-out_molecules", scratch / "found.tsv"});
      run_tool(scratch, arguments);
      const std::vector<double> found = read_column(scratch / "found.tsv", "mz");
      const auto right = static_cast<double>(count_true(found, truth));
      const double wrong = static_cast<double>(found.size()) - right;
      return Outcome{wrong, right, wrong / std::max(wrong + right, 1.0),
                     right / static_cast<double>(truth.size())};
    };
    outcomes[0][run] =
        outcome_with({"-in", scratch / "a.imzML", scratch / "b.imzML", "-in_labels", scratch / "labels.tsv",
                      scratch / "patients.tsv", "-labels:class_column", "grade", "-stats:question", "trend",
                      "-out_matrix", scratch / "matrix.tsv"});
    // The matrix does not depend on the question, so the spectra need no second reading.
    outcomes[1][run] = outcome_with({"-in_matrix", scratch / "matrix.tsv", "-in_labels",
                                     scratch / "patients.tsv", "-stats:question", "survival",
                                     "-labels:time_column", "months", "-labels:event_column", "event"});
  });
  return {rates_over(outcomes[0]), rates_over(outcomes[1])};
}

}  // namespace multipfa::validation
