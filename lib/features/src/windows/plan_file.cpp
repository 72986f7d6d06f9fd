#include <algorithm>
#include <cmath>

#include "multipfa/features/plan.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/table_reader.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

constexpr int kWindowsFormat = 2;
constexpr const char* kWriteWindowsAgain = " Write the file again with `write_plan`.";

/// Reads the rows of a windows file in their fixed order.
class PlanRows {
 public:
  explicit PlanRows(const std::filesystem::path& path) : table_(path) {
    const auto is_header = [&] { return table_.cell(0) == "item" && table_.cell(1) == "value"; };
    if (!table_.find_header(is_header) || !table_.next() || table_.cell(0) != "windows_format")
      throw io::Error(io::ErrorKind::Parse, path,
                      "this is not a file from `write_plan`. A list of masses belongs in `mass_list`.");
    has_steps_ = table_.number(1) == kWindowsFormat;
    if (!has_steps_ && table_.number(1) != 1)
      table_.fail(io::concat("this version reads windows of the formats 1 and ", kWindowsFormat, " only.",
                             kWriteWindowsAgain),
                  io::ErrorKind::Incompatible);
    advance();
  }

  bool has_steps() const { return has_steps_; }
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

  /// The rows of one item, each with a rising m/z and, if `values` is given, one number more.
  void curve(std::string_view item, std::vector<double>& mz, std::vector<double>* values) {
    while (at(item)) {
      const double place = table_.require_number(1, "the m/z");
      require(place >= 0 && (mz.empty() || place > mz.back()), "the m/z values are not in rising order.");
      mz.push_back(place);
      if (values != nullptr)
        values->push_back(table_.require_number(2, item));
      advance();
    }
  }

  Window window(double previous_mz) {
    Window window{table_.require_number(1, "the m/z"), table_.require_number(2, "the low end"),
                  table_.require_number(3, "the high end")};
    require(window.low <= window.mz && window.mz <= window.high, "the m/z lies outside its window.");
    require(window.mz > previous_mz, "the windows are not in rising order.");
    advance();
    if (at("peak"))
      window.peak = number("peak");
    if (at("name"))
      window.name = text("name");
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
  bool has_steps_ = false;
};

Steps read_steps(PlanRows& rows) {
  Steps steps;
  steps.opening = rows.number("opening") > 0;
  steps.mend_axes = rows.number("mend_axes") > 0;
  steps.least_peaks = static_cast<std::size_t>(std::min(rows.number("least_peaks"), 1e9));
  steps.landmarks.precision = rows.number("landmark_precision");
  rows.curve("landmark", steps.landmarks.mz, nullptr);
  rows.require(!steps.aligns() || (steps.landmarks.precision > 0 && steps.landmarks.mz.front() > 0),
               "the landmarks or their precision are 0.");
  rows.curve("axis_step", steps.axis_steps.mz, &steps.axis_steps.step);
  rows.require(std::ranges::all_of(steps.axis_steps.step, [](double step) { return step > 0; }),
               "an axis_step is not above 0.");
  for (const auto& [item, curve] :
       {std::pair{"scale_error", &steps.scale_error}, {"peptide_shift", &steps.peptide_shift}}) {
    rows.curve(item, curve->mz, &curve->shift);
    for (std::size_t node = 1; node < curve->mz.size(); ++node)
      rows.require(
          std::abs(curve->shift[node] - curve->shift[node - 1]) < curve->mz[node] - curve->mz[node - 1],
          io::concat(item, " is too steep."));
  }
  std::vector<double> lows;
  std::vector<double> highs;
  rows.curve("quiet", lows, &highs);
  for (std::size_t i = 0; i < lows.size(); ++i) {
    rows.require(lows[i] <= highs[i], "a quiet stretch ends before it starts.");
    steps.quiet.push_back({lows[i], highs[i]});
  }
  return steps;
}

void write_steps(io::TsvWriter& table, const Steps& steps) {
  const auto number = [&](const char* item, double value) {
    table.text(item).number(value).missing().missing().end_row();
  };
  const auto pair = [&](const char* item, double mz, double value) {
    table.text(item).number(mz).number(value).missing().end_row();
  };
  const auto curve = [&](const char* item, const std::vector<double>& mz, const std::vector<double>& values) {
    for (std::size_t node = 0; node < mz.size(); ++node)
      pair(item, mz[node], values[node]);
  };
  number("opening", steps.opening ? 1 : 0);
  number("mend_axes", steps.mend_axes ? 1 : 0);
  number("least_peaks", static_cast<double>(steps.least_peaks));
  number("landmark_precision", steps.landmarks.precision);
  for (const double mz : steps.landmarks.mz)
    number("landmark", mz);
  curve("axis_step", steps.axis_steps.mz, steps.axis_steps.step);
  curve("scale_error", steps.scale_error.mz, steps.scale_error.shift);
  curve("peptide_shift", steps.peptide_shift.mz, steps.peptide_shift.shift);
  for (const signal::Interval& stretch : steps.quiet)
    pair("quiet", stretch.low, stretch.high);
}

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
  for (std::size_t node = 0; node < plan.peak_width.excess.size(); ++node)
    table.text("peak_width_excess")
        .number(plan.peak_width.excess_mz[node])
        .number(plan.peak_width.excess[node])
        .missing()
        .end_row();
  for (const double mass : plan.lock_masses)
    number("lock_mass", mass);
  write_steps(table, plan.steps);
  for (const Window& window : plan.windows) {
    table.text("window").number(window.mz).number(window.low).number(window.high).end_row();
    if (!std::isnan(window.peak))
      number("peak", window.peak);
    if (!window.name.empty())
      text("name", window.name);
  }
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
  rows.curve("peak_width_excess", plan.peak_width.excess_mz, &plan.peak_width.excess);
  while (rows.at("lock_mass"))
    plan.lock_masses.push_back(rows.number("lock_mass"));
  if (rows.has_steps())
    plan.steps = read_steps(rows);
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
