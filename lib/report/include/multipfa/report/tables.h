#pragma once

#include <ostream>

#include "multipfa/report/run.h"

namespace multipfa::report {

/// The significant features of all pairs, strongest first.
void write_significant(std::ostream& out, const Run& run);

/// The significant molecules of all pairs, strongest first. Where features were tested, each stands for one.
void write_molecules(std::ostream& out, const Run& run);
/// Every feature for each pair in turn, in rising m/z.
void write_all_results(std::ostream& out, const Run& run);

/// The forecast of each pair that has one.
void write_power(std::ostream& out, const Run& run);

/// R(t), V(t) and FDP(t) for each pair.
void write_curve(std::ostream& out, const Run& run);

}  // namespace multipfa::report
