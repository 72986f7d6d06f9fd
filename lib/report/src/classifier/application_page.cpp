#include <map>

#include "classifier/classifier_page.h"
#include "html/images/imaged_files.h"
#include "html/markup.h"
#include "html/packing.h"
#include "multipfa/io/wording.h"

namespace multipfa::report {
namespace {

std::string new_units_markup(const ApplicationRun& run) {
  const auto& units = run.application.units;
  const bool has_classes =
      std::ranges::any_of(units, [](const auto& unit) { return !unit.group.class_name.empty(); });
  html::TextRows rows = {{"Unit", "Called", "With a probability of", "Class in the labels"}};
  for (const classify::UnitResult& unit : units) {
    const bool is_known = unit.status == classify::Status::Classified;
    rows.push_back({unit.group.unit,
                    is_known ? run.model.classes[unit.prediction.best()]
                             : std::string("No class: ") + refusal_phrase(unit.status),
                    // No study can show certainty.
                    !is_known ? ""
                    : unit.prediction.probabilities.maxCoeff() > 0.99
                        ? "over 99%"
                        : io::whole_percent(unit.prediction.probabilities.maxCoeff()),
                    unit.group.class_name});
  }
  for (auto& row : rows)
    row.resize(has_classes ? 4 : 3);
  return html::text_table(rows);
}

nlohmann::json class_map_data(const ApplicationRun& run, const html::ImagedFile& imaged) {
  const labels::Assignment& assignment = run.spectra->assignment;
  const html::PixelGrid& grid = imaged.grid;
  std::vector<std::int16_t> classes;
  std::vector<std::uint8_t> percents;
  std::map<std::int32_t, Eigen::Array3d> sums;
  for (std::size_t i = 0; i < grid.spectra.size(); ++i) {
    const classify::PixelClass& pixel = run.pixel_classes[imaged.file][grid.spectra[i]];
    const std::int32_t group = assignment.group_of[imaged.file][grid.spectra[i]];
    // The page tells a pixel outside the units from one that got no class.
    classes.push_back(group == labels::Assignment::kNoGroup ? std::int16_t{-2} : pixel.predicted);
    percents.push_back(static_cast<std::uint8_t>(std::lround(100 * pixel.probability)));
    if (group != labels::Assignment::kNoGroup)
      sums.try_emplace(group, Eigen::Array3d::Zero()).first->second +=
          Eigen::Array3d(grid.x[i], grid.y[i], 1);
  }
  nlohmann::json units = nlohmann::json::array();
  for (const auto& [group, sum] : sums)
    units.push_back(
        {{"name", assignment.groups[group].unit}, {"x", sum[0] / sum[2]}, {"y", sum[1] / sum[2]}});
  return {{"name", run.spectra->cohort[imaged.file]->index().name},
          {"x", html::packed(grid.x)},
          {"y", html::packed(grid.y)},
          {"classes", html::packed(classes)},
          {"percents", html::packed(percents)},
          {"units", units}};
}

}  // namespace

void write_classifier_page(std::ostream& out, const ApplicationRun& run) {
  std::vector<html::PageSection> sections = {{"units", "Units", new_units_markup(run)}};
  nlohmann::json data;
  if (run.pixels != nullptr) {
    for (const html::ImagedFile& imaged :
         html::choose_imaged_pixels(*run.pixels, run.spectra->assignment).files)
      data["maps"].push_back(class_map_data(run, imaged));
    sections.push_back({"maps", "Map of the pixels (unvalidated)",
                        html::text_element("p",
                                           "The model learnt from the mean of each unit, and was tested only "
                                           "on such means. A single pixel is noisier and may be "
                                           "another kind of tissue, so nobody has measured how often its "
                                           "class is right. Use the map to look, and not as a result.")});
  }
  html::fill_classifier_page(out, run, run.model.classes, classifier_answer(run), std::move(sections),
                             std::move(data));
}

}  // namespace multipfa::report
