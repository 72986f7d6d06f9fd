// The questions other than pairs.

#include <algorithm>

#include "multipfa/io/wording.h"
#include "question_rates.h"
#include "report.h"

namespace multipfa::validation {
namespace {

using analysis::QuestionKind;

constexpr std::array kQuestionKinds = {QuestionKind::Any, QuestionKind::Trend, QuestionKind::Interaction,
                                       QuestionKind::Survival};
constexpr std::array kDesignNames = {"balanced", "uneven", "uneven and noisy", "partly paired"};
constexpr std::array kEffectNames = {"none", "few", "many", "many rise", "main effects"};

std::string name_of(QuestionKind kind) {
  return std::string(analysis::question_info(kind).name);
}

std::string name_of(const QuestionSetting& setting) {
  return io::concat(setting.study->name, ", ", setting.rows, ", ",
                    kDesignNames.at(static_cast<std::size_t>(setting.design)));
}

std::vector<QuestionSetting> question_settings(const Studies& studies, QuestionKind kind,
                                               std::initializer_list<std::size_t> sizes,
                                               std::size_t designs = kDesignNames.size()) {
  std::vector<QuestionSetting> settings;
  for (const Study& study : studies) {
    for (const std::size_t rows : sizes) {
      for (std::size_t design = 0; design < designs; ++design) {
        if (const QuestionSetting setting{&study, kind, rows, static_cast<QuestionDesign>(design)};
            setting.is_possible())
          settings.push_back(setting);
      }
    }
  }
  return settings;
}

std::string rates_text(const Rates& rates) {
  return with_decimals(rates.fdr.value, 3) + " / " + with_decimals(rates.power.value, 3);
}

void report_question(Report& report, const Studies& studies, QuestionKind kind, std::size_t runs) {
  const std::size_t effects = kEffectNames.size() - (kind == QuestionKind::Interaction ? 0 : 1);
  std::vector<std::string> cells = {"Setting"};
  cells.insert(cells.end(), kEffectNames.begin(), kEffectNames.begin() + effects);
  report.table(io::concat(name_of(kind), ": FDR / power, ", runs, " draws"), cells);
  std::vector<Sample> shares(effects);
  for (const QuestionSetting& setting : question_settings(studies, kind, {12, 24, 100, 300})) {
    cells = {name_of(setting)};
    for (std::size_t effect = 0; effect < effects; ++effect) {
      const Rates rates = measure_question(setting, static_cast<QuestionEffect>(effect), runs);
      shares[effect].push_back(rates.fdr.value);
      cells.push_back(
          report.judged(with_decimals(rates.fdr.value, 3), rates.fdr.value <= kHighestFdr + 1e-12) + " / " +
          with_decimals(rates.power.value, 2));
    }
    report.row(cells);
  }
  cells = {"Mean, and highest"};
  for (const Sample& sample : shares) {
    if (const double mean = mean_of(sample).value; !sample.empty())
      cells.push_back(report.judged(with_decimals(mean, 3), mean <= kHighestMeanFdr) + ", " +
                      with_decimals(std::ranges::max(sample), 3));
  }
  report.row(cells);
}

}  // namespace

void report_questions(Report& report, const Studies& studies, std::size_t runs) {
  for (const QuestionKind kind : kQuestionKinds)
    report_question(report, studies, kind, runs);
}

void report_question_power(Report& report, const Studies& studies, std::size_t runs) {
  report.table(io::concat("FDR / power beside limma, or Cox models for survival, with ", runs,
                          " draws of each independent design"),
               {"Question", "Changes", "MultiPFA", "With Benjamini-Hochberg"});
  for (const QuestionKind kind : kQuestionKinds) {
    for (const QuestionEffect effect : {QuestionEffect::Few, QuestionEffect::Many, QuestionEffect::Rising}) {
      const auto [ours, theirs] =
          measure_beside_peer(question_settings(studies, kind, {12, 24, 100, 300}, 3), effect, runs);
      report.row({name_of(kind), kEffectNames.at(static_cast<std::size_t>(effect)),
                  report.judged(rates_text(ours), ours.power.value >= theirs.power.value),
                  rates_text(theirs)});
    }
  }
}

void report_question_bound(Report& report, const Studies& studies, std::size_t runs) {
  report.table(io::concat("How often the 95% bound holds, with ", runs, " draws of each kind of change"),
               {"Question", "Setting", "none", "few", "many", "many rise", "All"});
  for (const QuestionKind kind : kQuestionKinds) {
    Sample of_settings;
    for (const QuestionSetting& setting : question_settings(studies, kind, {24, 100})) {
      std::vector<std::string> cells = {name_of(kind), name_of(setting)};
      Sample shares;
      for (const QuestionEffect effect :
           {QuestionEffect::None, QuestionEffect::Few, QuestionEffect::Many, QuestionEffect::Rising})
        cells.push_back(
            with_decimals(shares.emplace_back(mean_of(question_bound_held(setting, effect, runs)).value), 2));
      const double share = of_settings.emplace_back(mean_of(shares).value);
      cells.push_back(report.judged(with_decimals(share, 3), share >= kLowestCoverage - 1e-12));
      report.row(cells);
    }
    if (const double mean = mean_of(of_settings).value; !of_settings.empty())
      report.row({name_of(kind), "Mean", "", "", "", "",
                  report.judged(with_decimals(mean, 3), mean >= kLowestMeanCoverage)});
  }
}

void report_question_spectra(Report& report, const Studies& /*studies*/, std::size_t runs) {
  using enum simulate::Analytes;
  report.table(io::concat("From simulated spectra of 446 units: false molecules / markers found, ", runs,
                          " lists each"),
               {"Spectra", "Markers", "trend", "survival"});
  std::array<Sample, 2> shares;
  for (const auto& [analytes, name] :
       {std::pair{Peptides, "peptides"}, {Proteins, "proteins"}, {Lipids, "lipids"}}) {
    for (const auto& [markers, kind] :
         {std::pair{Markers::None, "none"}, {Markers::Few, "few"}, {Markers::ManyTall, "many tall"}}) {
      std::vector<std::string> cells = {name, kind};
      for (const Rates& rates : measure_questions_on_spectra(analytes, markers, runs)) {
        shares.at(cells.size() - 2).push_back(rates.fdr.value);
        cells.push_back(report.judged(with_error(rates.fdr, 3), rates.fdr.value <= kHighestFdr) + " / " +
                        with_decimals(rates.power.value, 2));
      }
      report.row(cells);
    }
  }
  const auto mean_cell = [&](const Sample& sample) {
    return report.judged(with_decimals(mean_of(sample).value, 3), mean_of(sample).value <= kHighestMeanFdr);
  };
  report.row({"Mean", "", mean_cell(shares[0]), mean_cell(shares[1])});
}

}  // namespace multipfa::validation
