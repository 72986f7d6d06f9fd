#include "report.h"

#include <cmath>
#include <iomanip>
#include <iostream>

#include "multipfa/io/wording.h"

namespace multipfa::validation {

void Report::table(const std::string& title, const std::vector<std::string>& columns) {
  std::cout << "\n### " << title << "\n\n";
  row(columns);
  row(std::vector<std::string>(columns.size(), "---"));
}

void Report::row(const std::vector<std::string>& cells) {
  for (const std::string& cell : cells)
    std::cout << "| " << cell << ' ';
  std::cout << "|\n" << std::flush;
}

std::string Report::judged(const std::string& cell, bool met) {
  ++judged_;
  misses_ += met ? 0 : 1;
  return met ? cell : "**" + cell + "**";
}

std::string with_decimals(double value, int decimals) {
  return std::isnan(value) ? "-" : io::concat(std::fixed, std::setprecision(decimals), value);
}

std::string with_error(Estimate estimate, int decimals) {
  return with_decimals(estimate.value, decimals) + " ± " + with_decimals(estimate.error, decimals);
}

}  // namespace multipfa::validation
