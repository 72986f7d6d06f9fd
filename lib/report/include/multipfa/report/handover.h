#pragma once

#include <filesystem>
#include <ostream>

#include "multipfa/report/run.h"

/// Outputs for those who did not run the analysis.
namespace multipfa::report {

/// The table of `write_molecules` as a workbook, after a sheet in plain words and before one that explains
/// its columns. `name` is for errors.
void write_molecule_workbook(const std::filesystem::path& name, std::ostream& out, const Run& run);

/// The lightest peak of each significant molecule, once, strongest first: what to fragment by MS/MS.
void write_precursors(std::ostream& out, const Run& run);

}  // namespace multipfa::report
