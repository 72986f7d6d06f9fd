#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "apply/step.h"
#include "apply/step_items.h"
#include "multipfa/features/plan.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/table_reader.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

/// Format 2 adds the steps, and 3 the links.
constexpr int kWindowsFormat = 3;
constexpr const char* kWriteWindowsAgain = " Write the file again with `write_plan`.";

/// Reads the rows of a windows file in their fixed order.
class PlanRows {
 public:
  explicit PlanRows(const std::filesystem::path& path) : table_(path) {
    const auto is_header = [&] { return table_.cell(0) == "item" && table_.cell(1) == "value"; };
    if (!table_.find_header(is_header) || !table_.next() || table_.cell(0) != "windows_format")
      throw io::Error(io::ErrorKind::Parse, path,
                      "this is not a file from `write_plan`. A list of masses belongs in `mass_list`.");
    has_steps_ = table_.number(1) == 2 || table_.number(1) == kWindowsFormat;
    if (!has_steps_ && table_.number(1) != 1)
      table_.fail(io::concat("this version reads windows of the formats 1 to ", kWindowsFormat, " only.",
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

  matrix::Link link(const std::vector<Window>& windows) {
    const auto kind = matrix::link_kind(table_.cell(3));
    const matrix::Link link{table_.require_number(1, "the m/z"), table_.require_number(2, "the parent's m/z"),
                            kind.value_or(matrix::LinkKind::Split)};
    require(kind && matrix::feature_at(windows, link.mz) && matrix::feature_at(windows, link.parent_mz),
            "a link is of no known kind, or leads to no window.");
    advance();
    return link;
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

/// The items of the steps in the order of format 2. Any other follows them.
constexpr std::array<std::string_view, 9> kItemOrder = {
    "opening",     "mend_axes",     "least_peaks", "landmark_precision", "landmark", "axis_step",
    "scale_error", "peptide_shift", "quiet"};

/// The rows of one item.
struct Item {
  std::string_view name;
  std::vector<double> first;
  std::vector<double> second;
  bool is_number = false;
  bool has_second = false;
};

/// Takes down what the steps have.
class ItemList final : public StepItems {
 public:
  explicit ItemList(Steps steps) {
    for (const StepKind& kind : step_kinds()) {
      if (kind.items != nullptr)
        kind.items(*this, steps);
    }
    std::ranges::stable_sort(items, {},
                             [](const Item& item) { return std::ranges::find(kItemOrder, item.name); });
  }

  void number(std::string_view item, double& value) override { items.push_back({item, {value}, {}, true}); }
  void curve(std::string_view item, std::vector<double>& mz, std::vector<double>* values) override {
    items.push_back(
        {item, mz, values != nullptr ? *values : std::vector<double>(), false, values != nullptr});
  }
  void require(bool /*holds*/, std::string_view /*fault*/) const override {}

  std::vector<Item> items;
};

/// Gives the steps what a file has.
class ReadItems final : public StepItems {
 public:
  explicit ReadItems(PlanRows& rows) : rows_(rows) {
    for (Item& item : ItemList(Steps()).items) {
      if (item.is_number)
        item.first = {rows.number(item.name)};
      else
        rows.curve(item.name, item.first, item.has_second ? &item.second : nullptr);
      items_[item.name] = std::move(item);
    }
  }

  void number(std::string_view item, double& value) override { value = items_.at(item).first.front(); }
  void curve(std::string_view item, std::vector<double>& mz, std::vector<double>* values) override {
    mz = items_.at(item).first;
    if (values != nullptr)
      *values = items_.at(item).second;
  }
  void require(bool holds, std::string_view fault) const override { rows_.require(holds, fault); }

 private:
  const PlanRows& rows_;
  std::map<std::string_view, Item> items_;
};

Steps read_steps(PlanRows& rows) {
  ReadItems items(rows);
  Steps steps;
  for (const StepKind& kind : step_kinds()) {
    if (kind.items != nullptr)
      kind.items(items, steps);
  }
  return steps;
}

void write_steps(io::TsvWriter& table, const Steps& steps) {
  for (const Item& item : ItemList(steps).items) {
    for (std::size_t row = 0; row < item.first.size(); ++row) {
      table.text(item.name).number(item.first[row]);
      (item.has_second ? table.number(item.second[row]) : table.missing()).missing().end_row();
    }
  }
}

}  // namespace

void StepItems::flag(std::string_view item, bool& value) {
  double stored = value ? 1 : 0;
  number(item, stored);
  value = stored > 0;
}

void StepItems::count(std::string_view item, std::size_t& value) {
  auto stored = static_cast<double>(value);
  number(item, stored);
  value = static_cast<std::size_t>(std::min(stored, 1e9));
}

void StepItems::shift(std::string_view item, signal::MassShift& shift) {
  curve(item, shift.mz, &shift.shift);
  for (std::size_t node = 1; node < shift.mz.size(); ++node)
    require(std::abs(shift.shift[node] - shift.shift[node - 1]) < shift.mz[node] - shift.mz[node - 1],
            io::concat(item, " is too steep."));
}

void write_plan(std::ostream& out, const Plan& plan) {
  io::TsvWriter table(out);
  const auto text = [&](const char* item, const std::string& value) {
    table.text(item).text(value).missing().missing().end_row();
  };
  const auto number = [&](const char* item, double value) {
    table.text(item).number(value).missing().missing().end_row();
  };
  table.text("item").text("value").text("low").text("high").end_row();
  // Without links, earlier releases can read it too.
  number("windows_format", plan.links.empty() ? 2 : kWindowsFormat);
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
  for (const matrix::Link& link : plan.links)
    table.text("link").number(link.mz).number(link.parent_mz).text(matrix::link_name(link.kind)).end_row();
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
  while (rows.at("link"))
    plan.links.push_back(rows.link(plan.windows));
  rows.finish(plan.windows.size());
  return plan;
}

}  // namespace multipfa::features
