#include "formats/point_table.h"

#include "multipfa/io/limits.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::spectra {
namespace {

std::optional<std::size_t> mz_heading(const io::TableReader& table) {
  return table.find_cell({"m/z", "mz", "m.z", "m_z", "mass", "centroid mass", "m/z (Da)"});
}

std::optional<std::size_t> intensity_heading(const io::TableReader& table) {
  const auto height = table.find_cell(
      {"intensity", "intens.", "intens", "int", "intensities", "height", "abundance", "counts"});
  return height ? height : table.find_cell({"area"});
}

}  // namespace

bool find_point_headings(io::TableReader& table) {
  return table.find_header([&] { return mz_heading(table) && intensity_heading(table); });
}

void read_points(io::TableReader& table, DecodedSpectrum& spectrum) {
  const bool has_headings = mz_heading(table).has_value();
  const std::vector columns{mz_heading(table).value_or(0), intensity_heading(table).value_or(1)};
  for (bool has_row = !has_headings || table.next(); has_row; has_row = table.next()) {
    if (!has_headings && table.cells().size() > 2)
      table.fail("there are more than two columns. Head those to use 'mz' and 'intensity'.");
    const std::vector<double> point = table.numbers(columns);
    if (point.size() < 2 && io::is_summary_word(table.cell(0)))
      continue;
    if (point.size() < 2)
      table.require_number(columns[point.size()], point.empty() ? "the m/z" : "the intensity");
    if (spectrum.mz.size() == io::limits::kArrayLength)
      table.fail(io::concat("there are more points than the limit of ", io::limits::kArrayLength, '.'));
    spectrum.mz.push_back(point[0]);
    spectrum.intensity.push_back(point[1]);
  }
}

}  // namespace multipfa::spectra
