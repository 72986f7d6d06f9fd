#include <cmath>

#include "multipfa/features/plan.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/table_reader.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

constexpr int kWindowsFormat = 1;
constexpr const char* kWriteWindowsAgain = " Write the file again with `write_plan`.";

/// Reads the rows of a windows file in their fixed order.
class PlanRows {
 public:
  explicit PlanRows(const std::filesystem::path& path) : table_(path) {
    const auto is_header = [&] { return table_.cell(0) == "item" && table_.cell(1) == "value"; };
    if (!table_.find_header(is_header) || !table_.next() || table_.cell(0) != "windows_format")
      throw io::Error(io::ErrorKind::Parse, path,
                      "this is not a file from `write_plan`. A list of masses belongs in `mass_list`.");
    if (table_.number(1) != kWindowsFormat)
      table_.fail(
          io::concat("this version reads windows of format ", kWindowsFormat, " only.", kWriteWindowsAgain),
          io::ErrorKind::Incompatible);
    advance();
  }

  bool at(std::string_view item) const { return table_.cell(0) == item; }

  void require(bool holds, std::string_view fault) const {
    if (!holds)
      table_.fail(io::concat(fault, kWriteWindowsAgain));
  }

  void expect(std::string_view item) const {
    require(at(item), io::concat("the item '", item, "' was expected."));
  }

  std::string text(std::string_view item) {
    expect(item);
    std::string value(table_.cell(1));
    advance();
    return value;
  }

  double number(std::string_view item) {
    expect(item);
    const double value = table_.require_number(1, item);
    require(value >= 0, io::concat(item, " is negative."));
    advance();
    return value;
  }

  Window window(double previous_mz) {
    const Window window{table_.require_number(1, "the m/z"), table_.require_number(2, "the low end"),
                        table_.require_number(3, "the high end")};
    require(window.low <= window.mz && window.mz <= window.high, "the m/z lies outside its window.");
    require(window.mz > previous_mz, "the windows are not in rising order.");
    advance();
    return window;
  }

  void finish(std::size_t windows) {
    expect("window_count");
    require(windows > 0 && table_.number(1) == static_cast<double>(windows),
            "windows are missing or were added.");
    require(!table_.next(), "rows follow the last item.");
  }

 private:
  void advance() {
    if (!table_.next())
      throw io::Error(io::ErrorKind::Corrupt, table_.path(),
                      io::concat("the file is cut short.", kWriteWindowsAgain));
  }

  io::TableReader table_;
};

}  // namespace

void write_plan(std::ostream& out, const Plan& plan) {
  io::TsvWriter table(out);
  const auto text = [&](const char* item, const std::string& value) {
    table.text(item).text(value).missing().missing().end_row();
  };
  const auto number = [&](const char* item, double value) {
    table.text(item).number(value).missing().missing().end_row();
  };
  table.text("item").text("value").text("low").text("high").end_row();
  number("windows_format", kWindowsFormat);
  text("mode", mode_name(plan.mode));
  text("reason", plan.reason);
  number("mz_min", plan.mz_min);
  number("mz_max", plan.mz_max);
  number("width", plan.width);
  text("unit", plan.unit == WidthUnit::Ppm ? "ppm" : "Da");
  number("peak_width_at_1000", plan.peak_width.at_1000);
  number("peak_width_exponent", plan.peak_width.exponent);
  for (const double mass : plan.lock_masses)
    number("lock_mass", mass);
  for (const Window& window : plan.windows)
    table.text("window").number(window.mz).number(window.low).number(window.high).end_row();
  number("window_count", static_cast<double>(plan.windows.size()));
}

Plan read_plan(const std::filesystem::path& path) {
  PlanRows rows(path);
  Plan plan;
  const std::string mode = rows.text("mode");
  for (const Mode known : {Mode::Peptide, Mode::Bins, Mode::Peaks, Mode::List, Mode::Native}) {
    if (mode == mode_name(known))
      plan.mode = known;
  }
  rows.require(mode == mode_name(plan.mode), "the mode is unknown.");
  plan.reason = rows.text("reason");
  plan.mz_min = rows.number("mz_min");
  plan.mz_max = rows.number("mz_max");
  rows.require(plan.mz_min <= plan.mz_max, "the mass range is empty.");
  plan.width = rows.number("width");
  const std::string unit = rows.text("unit");
  rows.require(unit == "Da" || unit == "ppm", "the unit is neither Da nor ppm.");
  plan.unit = unit == "ppm" ? WidthUnit::Ppm : WidthUnit::Dalton;
  plan.peak_width.at_1000 = rows.number("peak_width_at_1000");
  plan.peak_width.exponent = rows.number("peak_width_exponent");
  rows.require(plan.peak_width.exponent <= 2, "peak_width_exponent is over 2.");
  while (rows.at("lock_mass"))
    plan.lock_masses.push_back(rows.number("lock_mass"));
  while (rows.at("window")) {
    if (plan.windows.size() == io::limits::kFeatures)
      throw io::Error(io::ErrorKind::Parse, path,
                      io::concat("it has more windows than the limit of ", io::limits::kFeatures, ".",
                                 kWriteWindowsAgain));
    plan.windows.push_back(rows.window(plan.windows.empty() ? -HUGE_VAL : plan.windows.back().mz));
  }
  rows.finish(plan.windows.size());
  return plan;
}

}  // namespace multipfa::features
