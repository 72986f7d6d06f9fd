#pragma once

#include <string>

#include "multipfa/report/run.h"

/// The parts of the report that are words. All but methods_paragraph give markup.
namespace multipfa::report::html {

/// The answer in plain words, with the warnings.
std::string answer_section(const Run& run);

/// The outcome of the shuffle and normalisation checks.
std::string checks_section(const Run& run);

/// What was read and chosen, and every option.
std::string record_section(const Run& run);

/// Text to paste into a paper.
std::string methods_paragraph(const Run& run);

}  // namespace multipfa::report::html
