#include "store/public_tables.h"

#include <algorithm>
#include <limits>

#include "file/anndata.h"

namespace multipfa::pixels {
namespace {

constexpr double kNoNumber = std::numeric_limits<double>::quiet_NaN();

std::vector<std::string> numbers_as_names(std::size_t count) {
  std::vector<std::string> names(count);
  for (std::size_t i = 0; i < count; ++i)
    names[i] = std::to_string(i);
  return names;
}

template <typename Value, typename Item, typename Tell>
std::vector<Value> column_of(const std::vector<Item>& items, const Tell& tell) {
  std::vector<Value> column(items.size());
  std::ranges::transform(items, column.begin(), tell);
  return column;
}

/// Whole numbers, unless some spectra have no position.
template <typename Number>
void write_positions(const Hdf5File& file, DataFrame& table, const spectra::Cohort& cohort) {
  std::array<std::vector<Number>, 3> columns;
  std::vector<double> spatial;
  for (const auto& one : cohort) {
    const spectra::FileIndex& index = one->index();
    for (const spectra::Pixel& pixel : index.pixels) {
      columns[0].push_back(pixel.x);
      columns[1].push_back(pixel.y);
      columns[2].push_back(pixel.z);
      spatial.insert(spatial.end(), {static_cast<double>(pixel.x), static_cast<double>(pixel.y)});
    }
    const std::size_t without = index.size - index.pixels.size();
    for (std::vector<Number>& column : columns)
      column.insert(column.end(), without, std::numeric_limits<Number>::quiet_NaN());
    spatial.insert(spatial.end(), 2 * without, kNoNumber);
  }
  table.add("x", columns[0]);
  table.add("y", columns[1]);
  table.add("z", columns[2]);
  add_dictionary(file, "obsm");
  add_array(file, "obsm/spatial", spatial, 2);
}

}  // namespace

void write_pixel_table(const Hdf5File& file, const spectra::Cohort& cohort,
                       const labels::Assignment& assignment, const Contents& contents) {
  DataFrame table(file, "obs", numbers_as_names(contents.groups.size()));
  std::vector<std::string> names;
  std::vector<std::int32_t> file_of_pixel;
  for (const auto& one : cohort) {
    file_of_pixel.insert(file_of_pixel.end(), one->index().size, static_cast<std::int32_t>(names.size()));
    names.push_back(one->index().name);
  }
  table.add("file", categorical_of(names, file_of_pixel));
  if (std::ranges::any_of(cohort, [](const auto& one) { return one->index().pixels.empty(); })) {
    table.add("spectrum", lines_of(contents.ids));
    write_positions<double>(file, table, cohort);
  } else {
    write_positions<std::int32_t>(file, table, cohort);
  }
  table.add("left_out", categorical_of(lines_of(contents.reasons), contents.left_out));
  table.add("tic", contents.tic);
  const auto add_label = [&](const std::string& name, const auto& of_group) {
    if (!assignment.groups.empty())
      table.add(name, categorical_of(column_of<std::string>(assignment.groups, of_group), contents.groups));
  };
  add_label("class", &labels::Group::class_name);
  add_label("unit", &labels::Group::unit);
  for (std::size_t i = 0; i < assignment.covariate_names.size(); ++i)
    add_label(assignment.covariate_names[i], [&](const labels::Group& group) { return group.covariates[i]; });
  table.finish();
}

void write_feature_table(const Hdf5File& file, const std::vector<features::Window>& windows,
                         const std::vector<std::optional<std::size_t>>& molecules) {
  using features::Window;
  DataFrame table(file, "var", numbers_as_names(windows.size()));
  table.add("mz", column_of<double>(windows, &Window::mz));
  table.add("mz_low", column_of<double>(windows, &Window::low));
  table.add("mz_high", column_of<double>(windows, &Window::high));
  table.add("mz_measured", column_of<double>(windows, &Window::measured_mz));
  // From 1, as in the tables of results.
  std::vector<double> numbers = column_of<double>(molecules, [](const auto& molecule) {
    return molecule ? static_cast<double>(*molecule + 1) : kNoNumber;
  });
  numbers.resize(windows.size(), kNoNumber);
  table.add("molecule", numbers);
  table.finish();
}

}  // namespace multipfa::pixels
