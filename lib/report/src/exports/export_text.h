#pragma once

#include <string>
#include <string_view>

#include "multipfa/report/run.h"

namespace multipfa::report {

/// The same on one line, with a space for each tab, line break and character of `separators`.
std::string one_line(std::string_view text, std::string_view separators = {});

/// The shortest text that reads back as the same number, with infinity spelled as XML and mzTab spell it.
std::string exact_number(double value);

/// The polarity that all of a run's files declare, else Unknown.
spectra::Polarity polarity_of(const Run& run);

/// What a reader of an export must know about its error rate; empty where it holds.
std::string error_rate_caveat(const Run& run);

}  // namespace multipfa::report
