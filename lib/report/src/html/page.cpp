#include "assets.h"
#include "class_order.h"
#include "filling.h"
#include "html/data/data.h"
#include "html/prose/prose.h"
#include "markup.h"
#include "multipfa/io/error.h"
#include "multipfa/report/html.h"
#include "result_phrases.h"

namespace multipfa::report {
namespace {

html::Json page_data(const Run& run) {
  const html::Selection selection = html::select_features(run);
  const stats::TestOptions& test = run.options.test;
  html::Json data = {{"classes", run.analysis.design.class_names},
                     {"testedCount", run.analysis.tested_count()},
                     {"noun", tested_noun(run.analysis)},
                     {"classOrder", class_order(run.analysis)},
                     {"asked", run.asked_features},
                     {"peaks", html::peak_data(run, selection)},
                     {"adjusted", !run.analysis.design.covariates.empty()},
                     {"normalization", run.matrix.normalization},
                     {"alpha", test.threshold ? stats::kMissing : test.alpha},
                     {"errorRateHolds", run.error_rate_holds()},
                     {"selectedOnRaw", test.reject_on == stats::RejectOn::Raw},
                     {"comparisons", html::comparison_data(run, selection)},
                     {"annotations", html::annotation_data(run, selection)},
                     {"question", html::question_data(run)},
                     {"units", html::unit_data(run, selection)}};
  if (run.spectra == nullptr)
    return data;
  const std::unique_ptr<features::PixelSource> applied =
      run.pixels == nullptr ? features::pixels_of(*run.spectra) : nullptr;
  const features::PixelSource& pixels = run.pixels != nullptr ? *run.pixels : *applied;
  data["quality"] = html::quality_data(run, pixels);
  data["spectra"] = html::spectrum_data(run, pixels);
  try {
    data["images"] = html::image_data(run, pixels, selection);
  } catch (const io::Error& error) {
    // Only the images read unlabelled pixels, and damage there does not touch the result.
    data["imageProblem"] = error.what();
  }
  return data;
}

}  // namespace

void write_html_report(std::ostream& out, const Run& run) {
  // The data come first, since reading spectra for them can add a warning.
  html::fill_page(out, html::assets::kPage,
                  {{"data", html::script_safe(page_data(run))},
                   {"tool", html::escaped(run.provenance.tool + " " + run.provenance.version)},
                   {"answer", html::answer_section(run)},
                   {"warnings", html::warning_section(run)},
                   {"checks", html::checks_section(run)},
                   {"methods", html::escaped(html::methods_paragraph(run))},
                   {"record", html::record_section(run)},
                   {"licences", html::escaped(html::assets::kD3Licences)},
                   {"styles", html::assets::kStyles},
                   {"d3", html::assets::kD3},
                   {"scripts", html::assets::kScripts}});
}

}  // namespace multipfa::report
