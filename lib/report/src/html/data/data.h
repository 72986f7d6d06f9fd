#pragma once

#include <cstddef>
#include <nlohmann/json.hpp>
#include <vector>

#include "multipfa/report/run.h"
#include "selection.h"

/// What the page's scripts draw. Each part has a bounded size, whatever the size of the study.
namespace multipfa::report::html {

using Json = nlohmann::json;

Json comparison_data(const Run& run, const Selection& selection);
Json annotation_data(const Run& run, const Selection& selection);

/// Every peak of the rows, in rising m/z, with its width and its row.
Json peak_data(const Run& run, const Selection& selection);

/// Names, classes, principal components, and the values of the leading features.
Json unit_data(const Run& run, const Selection& selection);

/// The words of the question, and the design of the shown units that its picture needs.
Json question_data(const Run& run);

/// Class mean spectra. These and the next two need run.spectra.
Json spectrum_data(const Run& run, const features::PixelSource& pixels);

/// The spread of the total ion count, the mass errors, and what was left out.
Json quality_data(const Run& run, const features::PixelSource& pixels);

/// Label maps and ion images; null without imaging data.
Json image_data(const Run& run, const features::PixelSource& pixels, const Selection& selection);

}  // namespace multipfa::report::html
