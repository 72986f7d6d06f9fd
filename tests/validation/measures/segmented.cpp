#include "segmented.h"

#include <ctime>

#include "multipfa/io/table_reader.h"

namespace multipfa::validation {

const slide::Segmentation& Segmented::with_count(std::size_t count) const {
  const auto found =
      std::ranges::find(segments.offered, count, [](const auto& one) { return one.segments.size(); });
  return found != segments.offered.end() ? *found : segments.offered[segments.chosen];
}

Segmented segment_files(const std::vector<std::filesystem::path>& paths,
                        const slide::SegmentOptions& options) {
  io::Log log;
  Segmented result{spectra::open_cohort(paths, {}, log)};
  labels::Assignment on_tissue;
  std::vector<slide::Mask> masks;
  for (const auto& file : result.cohort) {
    const slide::Mask& mask = masks.emplace_back(
        result.tissue.emplace_back(slide::score_tissue(*file, std::nullopt, log)).tissue.on_tissue);
    std::vector<std::int32_t>& groups = on_tissue.group_of.emplace_back();
    for (const spectra::Pixel& pixel : file->index().pixels) {
      groups.push_back(mask.at(pixel) != 0 ? static_cast<std::int32_t>(on_tissue.groups.size())
                                           : labels::Assignment::kNoGroup);
      on_tissue.labelled_spectra += mask.at(pixel);
    }
    on_tissue.groups.push_back({file->index().name, "", {}});
  }
  const features::FeatureModel model = features::fit_features(result.cohort, on_tissue, {}, log);
  const auto source = features::applied_spectra(
      model, result.cohort, features::calibrate_files(model, result.cohort, on_tissue, true, log));
  const std::clock_t start = std::clock();
  result.segments = slide::find_segments(*source, masks, options, log);
  result.cpu_seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  return result;
}

std::vector<LabelledPixel> read_pixel_labels(const std::filesystem::path& table, const std::string& heading) {
  io::TableReader reader(table);
  if (!reader.find_header([&] { return reader.find_cell({heading}).has_value(); }))
    throw std::runtime_error(table.string() + " has no column " + heading + ".");
  const std::optional<std::size_t> file = reader.find_cell({"file"});
  const std::size_t x = reader.find_cell({"x"}).value_or(0);
  const std::size_t y = reader.find_cell({"y"}).value_or(0);
  const std::size_t label = reader.find_cell({heading}).value_or(0);
  std::vector<LabelledPixel> pixels;
  while (reader.next())
    pixels.push_back({std::string(file ? reader.cell(*file) : ""),
                      {static_cast<std::int32_t>(reader.require_number(x, "x")),
                       static_cast<std::int32_t>(reader.require_number(y, "y"))},
                      std::string(reader.cell(label))});
  return pixels;
}

Agreement agreement_of(const std::vector<LabelledPixel>& truth, const Segmented& found,
                       const slide::Segmentation& segmentation) {
  Agreement agreement;
  for (const auto& [file, pixel, label] : truth) {
    for (std::size_t slide = 0; slide < found.cohort.size(); ++slide) {
      if (file.empty() || file == found.cohort[slide]->index().name)
        ++agreement[{
            label, found.tissue[slide].tissue.on_tissue.at(pixel) * segmentation.of_pixel[slide].at(pixel)}];
    }
  }
  return agreement;
}

double adjusted_rand_index(const Agreement& agreement) {
  std::map<std::string, double> of_label;
  std::map<int, double> of_segment;
  double all = 0;
  for (const auto& [both, count] : agreement) {
    of_label[both.first] += count;
    of_segment[both.second] += count;
    all += count;
  }
  const auto pairs_in = [](const auto& counts) {
    double pairs = 0;
    for (const auto& entry : counts)
      pairs += entry.second * (entry.second - 1) / 2;
    return pairs;
  };
  const double by_chance = pairs_in(of_label) * pairs_in(of_segment) / (all * (all - 1) / 2);
  return (pairs_in(agreement) - by_chance) / ((pairs_in(of_label) + pairs_in(of_segment)) / 2 - by_chance);
}

}  // namespace multipfa::validation
