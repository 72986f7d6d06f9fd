#pragma once

#include <array>

#include "question_trials.h"
#include "rates.h"
#include "spectra_studies.h"

namespace multipfa::validation {

Rates measure_question(const QuestionSetting& setting, QuestionEffect effect, std::size_t runs);

/// For each run, 1 where the bound was at least the true share of false discoveries, and else 0.
Sample question_bound_held(const QuestionSetting& setting, QuestionEffect effect, std::size_t runs);

/// Ours, then those of limma or of Cox models, over the same trials. Needs Rscript, limma and survival.
std::array<Rates, 2> measure_beside_peer(const std::vector<QuestionSetting>& settings, QuestionEffect effect,
                                         std::size_t runs);

/// A trend and survival in 445 units, from simulated spectra. Grade and risk are higher in the marked class.
std::array<Rates, 2> measure_questions_on_spectra(simulate::Analytes analytes, Markers markers,
                                                  std::size_t runs);

}  // namespace multipfa::validation
