#pragma once

#include "formats/format.h"
#include "multipfa/io/table_reader.h"

namespace multipfa::spectra {

/// Moves to the headings of m/z and intensity, if the table has any.
bool find_point_headings(io::TableReader& table);

/// Reads the points of a table that stands on those headings, or else on its first point.
void read_points(io::TableReader& table, DecodedSpectrum& spectrum);

}  // namespace multipfa::spectra
