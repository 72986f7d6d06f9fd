// A slide with its map or outlines in, a label table out. After it in a chain: MultiPFA, MultiPFAMatrix.

#include "matrix_options.h"
#include "multipfa/io/text.h"
#include "multipfa/report/slide_page.h"
#include "multipfa/slide/slide.h"
#include "study.h"

namespace multipfa::tool {
namespace {

Words<std::optional<labels::Orientation>> orientation_words() {
  Words<std::optional<labels::Orientation>> words = {{"auto", std::nullopt}};
  for (const labels::Orientation& orientation : labels::Orientation::all())
    words.emplace_back(orientation.name(), orientation);
  return words;
}

std::map<std::string, std::string> mask_names(const Arguments& arguments) {
  std::map<std::string, std::string> names;
  for (const std::string& pair : arguments.texts("regions:names")) {
    const std::size_t sign = pair.find('=');
    if (sign == std::string::npos || sign == 0 || sign + 1 == pair.size())
      throw io::Error(io::ErrorKind::IllegalParameter, "-regions:names has " + io::excerpt(pair) +
                                                           ". Give a value and its class, as in 1=tumour.");
    names[io::folded(pair.substr(0, sign))] = pair.substr(sign + 1);
  }
  return names;
}

slide::SlideOptions slide_options(const Arguments& arguments) {
  for (const auto& [option, needed] : {std::pair{"map:orientation", "in_map"},
                                       {"map:first_core", "in_map"},
                                       {"regions:names", "in_regions"}}) {
    if (arguments.given(option) && !arguments.given(needed))
      throw io::Error(io::ErrorKind::MissingParameter, std::string("-") + option + " needs -" + needed + ".");
  }
  return {arguments.text("in_map"),
          arguments.paths("in_regions"),
          arguments.text("in_landmarks"),
          {arguments.flag("tissue:all_pixels")},
          {arguments.choice("map:orientation", orientation_words()), arguments.text("map:first_core")},
          mask_names(arguments)};
}

/// The page is where a user can see the choices, so it alone is written.
[[noreturn]] void stop_undecided(Job& job, const slide::Slide& slide) {
  const Arguments& arguments = job.arguments;
  if (arguments.given("out_report")) {
    io::OutputFiles page;
    report::write_slide_page(page.open(arguments.text("out_report")), slide, job.log);
    page.commit();
  }
  throw io::Error(io::ErrorKind::Incompatible, arguments.text("in_map"),
                  slide::describe_choices(slide.fits, slide.map.value_or(slide::ArrayMap())) +
                      "\nThe page of -out_report shows each, and can save the labels too.");
}

std::vector<std::string> make_labels(Job& job) {
  const Arguments& arguments = job.arguments;
  const slide::SlideOptions options = slide_options(arguments);
  const RequestedOutputs outputs(job);
  const InputFiles files(job);
  const spectra::Cohort& cohort = files.cohort();
  if (files.stores() != nullptr && cohort.size() > 1)
    throw io::Error(
        io::ErrorKind::Incompatible, arguments.text("in"),
        "this pixel store holds " + std::to_string(cohort.size()) +
            " files, and labels are made for one slide. Give a store of that slide alone, or its imzML.");
  const slide::Slide slide = slide::label_slide(*cohort.front(), options, job.log);
  if (slide.is_undecided())
    stop_undecided(job, slide);
  outputs.write("out", [&](std::ostream& out) { slide::write_slide_labels(out, slide); });
  outputs.write("out_report", [&](std::ostream& out) { report::write_slide_page(out, slide, job.log); });
  return job.log.notes();
}

Tool label_tool() {
  const Options options = {
      input("in", {"imzML", "mzML", "h5ad"}, "The imzML of one slide, or its pixel store.").required(),
      input("in_ibd", {"ibd"}, "Its binary file, where that is not beside it."),
      input("in_map", {"xlsx", "csv", "tsv", "txt", "qpmap"},
            "The map of a microarray: a grid of patients, empty where there is no core."),
      input("in_regions", {"geojson", "json", "png", "tif", "tiff", "zip", "gz"},
            "Outlines or masks that give the classes.")
          .list(),
      input("in_landmarks", table_endings(),
            "Three or more points that place them: image_x, image_y, x and y."),
      output("out", {"tsv"}, "The label table for MultiPFA."),
      output("out_report", {"html"}, "A page on which to check and correct the labels."),
      choice("map:orientation", orientation_words(),
             "How the map lies on the slide. 'auto': as its empty places tell."),
      text("map:first_core", "", "The place on the map of the slide's first core, such as B1."),
      text("regions:names", "", "The classes of a mask's values, as in 1=tumour or #ff0000=stroma.").list(),
      flag("tissue:all_pixels", "Take no pixel for bare matrix."),
  };
  return {"MultiPFALabels",
          "Finds the tissue and cores of a slide, and labels them by its map and outlines.",
          {{"map", "The microarray's map"},
           {"regions", "Masks"},
           {"tissue", "Tissue"},
           {"read", "Reading spectra"}},
          with_common(joined({options, reading_settings()}),
                      {"in", "in_ibd", "in_map", "in_regions", "in_landmarks", "out", "out_report",
                       "map:orientation", "regions:names"}),
          make_labels};
}

}  // namespace
}  // namespace multipfa::tool

int main(int argc, const char** argv) {
  return multipfa::tool::run_tool(multipfa::tool::label_tool(), argc, argv);
}
