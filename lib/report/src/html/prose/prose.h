#pragma once

#include <string>

#include "multipfa/report/run.h"

/// The parts of the report that are words. All but methods_paragraph give markup.
namespace multipfa::report::html {

/// A sentence for each comparison, and the verdict.
std::string answer_section(const Run& run);

std::string warning_section(const Run& run);

/// The outcome of the shuffle and normalisation checks.
std::string checks_section(const Run& run);

/// What was read and chosen, and every option.
std::string record_section(const MatrixRun& run);

/// Text to paste into a paper.
std::string methods_paragraph(const Run& run);

}  // namespace multipfa::report::html
