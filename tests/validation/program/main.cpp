#include <algorithm>
#include <array>
#include <iostream>
#include <optional>
#include <stdexcept>

#include "multipfa/io/exact_number.h"
#include "report.h"

namespace multipfa::validation {
namespace {

enum class Needs { Nothing, Matrix, Spectra, PublicData };

struct Part {
  std::string_view name;
  std::size_t runs;
  Needs needs;
  void (*report)(Report&, const Studies&, std::size_t);
  std::string_view help;
};

constexpr auto kParts = std::to_array<Part>({
    {"spectra", 100, Needs::Nothing, report_simulated_spectra, "the whole tool on simulated cohorts"},
    {"real", 100, Needs::Spectra, report_real_spectra,
     "the whole tool on real spectra with planted fold changes"},
    {"peaks", 40, Needs::Spectra, report_peaks, "faint peaks planted in one class of real spectra"},
    {"windows", 10, Needs::Nothing, report_windows, "markers of a small class, and of very rich spectra"},
    {"slides", 200, Needs::Nothing, report_slides, "the labels of simulated microarrays"},
    {"segments", 20, Needs::Nothing, report_types, "the segments of simulated cores and sections"},
    {"within", 100, Needs::Nothing, report_within, "from simulated slides to a test within one segment"},
    {"imaging", 1, Needs::PublicData, report_public_slides, "tissue, segments and cores of public slides"},
    {"planning", 50, Needs::Nothing, report_planning,
     "the forecast of power, also on any matrix that is named"},
    {"paper", 1000, Needs::Nothing, report_paper, "the paper's tables 1 to 4"},
    {"pairs", 400, Needs::Nothing, report_pairs, "simulated pairs with strong patient effects"},
    {"planted", 400, Needs::Matrix, report_planted, "error rate and power with independent units"},
    {"designs", 400, Needs::Matrix, report_designs, "the same with pairs and batches"},
    {"power", 100, Needs::Matrix, report_power, "beside limma and robust"},
    {"bound", 400, Needs::Matrix, report_bound, "coverage and size of the 95% bound on the FDP"},
    {"intervals", 400, Needs::Matrix, report_intervals, "coverage of the fold changes' intervals"},
    {"questions", 200, Needs::Matrix, report_questions,
     "error rates of any, trend, interaction and survival"},
    {"question-power", 10, Needs::Matrix, report_question_power, "those beside limma and Cox models"},
    {"question-bound", 25, Needs::Matrix, report_question_bound, "their 95% bound"},
    {"question-spectra", 100, Needs::Nothing, report_question_spectra,
     "a trend and survival from simulated spectra"},
    {"labels", 1, Needs::Matrix, report_own_labels, "each matrix with its own labels"},
    {"shuffles", 20, Needs::Matrix, report_shuffles, "when the shuffle check warns"},
    {"chance", 200, Needs::Matrix, report_chance_on_matrices, "the classifier with meaningless labels"},
    {"chance_slides", 200, Needs::Nothing, report_chance_on_slides, "the same on simulated slides"},
    {"new_slides", 100, Needs::Nothing, report_new_slides, "its stated accuracy beside that on new slides"},
    {"glmnet", 1, Needs::Matrix, report_glmnet, "its accuracy and speed beside glmnet"},
});

void print_usage() {
  std::cout
      << "Usage: validate.sh [--part NAME]... [--draws N] [--data FOLDER] [[--labels-only] "
         "MATRIX.tsv]... [SPECTRA.mzML]...\n"
         "Prints Markdown tables, with each missed limit in bold. The exit code is 1 if any is missed.\n"
         "MULTIPFA_SEED=N in the environment gives other draws.\n"
         "Without --part, every part that has its input is run.\n";
  for (const Part& part : kParts)
    std::cout << "  " << part.name << ": " << part.help << " (" << part.runs << " draws"
              << (part.needs == Needs::Matrix ? ", needs a matrix" : "")
              << (part.needs == Needs::Spectra ? ", needs spectra" : "")
              << (part.needs == Needs::PublicData ? ", needs --data" : "") << ")\n";
}

struct Request {
  std::vector<Part> parts;
  std::optional<std::size_t> runs;
  Studies studies;
};

std::size_t parse_runs(const std::string& text) {
  const std::size_t runs = io::parse_exactly<std::size_t>(text).value_or(0);
  if (runs < 2 || runs > 1'000'000)
    throw std::invalid_argument("--draws needs a whole number from 2 to 1000000.");
  return runs;
}

Request parse_request(const std::vector<std::string>& words) {
  Request request;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i].ends_with(".mzML")) {
      request.studies.spectra.emplace_back(words[i]);
    } else if (!words[i].starts_with("--")) {
      request.studies.push_back(read_study(words[i]));
    } else if (words[i] == "--labels-only" && i + 1 < words.size()) {
      request.studies.emplace_back(read_study(words[++i])).takes_planting = false;
    } else if (words[i] == "--data" && i + 1 < words.size()) {
      request.studies.public_data = words[++i];
    } else if (words[i] == "--draws" && i + 1 < words.size()) {
      request.runs = parse_runs(words[++i]);
    } else if (words[i] == "--part" && i + 1 < words.size()) {
      const auto* const part = std::ranges::find(kParts, words[++i], &Part::name);
      if (part == kParts.end())
        throw std::invalid_argument("There is no part '" + words[i] + "'. See --help.");
      request.parts.push_back(*part);
    } else {
      throw std::invalid_argument(words[i] + " is unknown or lacks its value. See --help.");
    }
  }
  const auto lacks_input = [&](const Part& part) {
    return (part.needs == Needs::Matrix && request.studies.empty()) ||
           (part.needs == Needs::Spectra && request.studies.spectra.empty()) ||
           (part.needs == Needs::PublicData && request.studies.public_data.empty());
  };
  if (std::ranges::any_of(request.parts, lacks_input))
    throw std::invalid_argument("That part needs a matrix file, spectra or --data. See --help.");
  if (request.parts.empty()) {
    request.parts.assign(kParts.begin(), kParts.end());
    std::erase_if(request.parts, lacks_input);
  }
  return request;
}

int validate(const std::vector<std::string>& words) {
  if (std::ranges::count(words, "--help") > 0) {
    print_usage();
    return 0;
  }
  const Request request = parse_request(words);
  Report report;
  for (const Part& part : request.parts)
    part.report(report, request.studies, request.runs.value_or(part.runs));
  if (report.judged_cells() == 0)
    throw std::invalid_argument(
        "Nothing was measured, because the matrices have too few rows for these parts.");
  std::cout << '\n'
            << report.misses() << " of " << report.judged_cells() << " judged cells missed their limit.\n";
  return report.misses() == 0 ? 0 : 1;
}

}  // namespace
}  // namespace multipfa::validation

int main(int argc, const char** argv) {
  try {
    return multipfa::validation::validate({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "Error: " << error.what() << '\n';
    return 2;
  }
}
