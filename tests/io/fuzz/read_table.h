#pragma once

#include "multipfa/io/table_reader.h"
#include "multipfa/io/text.h"

namespace multipfa::test {

inline void read_every_cell(const std::filesystem::path& path) {
  try {
    io::TableReader table(path);
    table.find_header([&] { return table.find_cell({"class"}).has_value(); });
    while (table.next()) {
      for (std::size_t column = 0; column < table.cells().size(); ++column) {
        table.number(column);
        io::excerpt(io::folded(table.cell(column)));
      }
    }
    table.require_clear_decimal_mark();
    table.spread_merged_cells();
    for (int row = 0; row < 100 && table.next(); ++row)
      io::on_one_line(table.cell(0));
  } catch (const io::Error&) {
    // A refusal is the right answer to most inputs.
  }
}

}  // namespace multipfa::test
