#pragma once

#include "match/spectrum_labels.h"

namespace multipfa::labels {

/// Whether most units are one pixel that touches another, as when a number was dragged down a sheet.
bool units_are_single_pixels(const Assignment& assignment, const std::vector<SpectrumFinder>& finders);

/// Warns of one unit name for files that merely have the same name in several folders.
void warn_of_recurring_names(const Assignment& assignment, const Files& files, io::Log& log);

/// Warns where the class goes with the date or the plate of the measurement.
void warn_of_acquisitions(const Assignment& assignment, const Files& files, io::Log& log);

}  // namespace multipfa::labels
