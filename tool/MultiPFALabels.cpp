// Slides with their maps or outlines in, a label table out. After it in a chain: MultiPFA, MultiPFAMatrix.

#include <set>
#include "matrix_options.h"
#include "multipfa/io/consequence.h"
#include "multipfa/io/exact_number.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/report/slide_page.h"
#include "multipfa/slide/labelling.h"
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

/// What all slides have in common.
slide::SlideOptions shared_options(const Arguments& arguments) {
  for (const auto& [option, needed] : {std::pair{"map:orientation", "in_map"},
                                       {"map:first_core", "in_map"},
                                       {"regions:names", "in_regions"}}) {
    if (arguments.given(option) && !arguments.given(needed))
      throw io::Error(io::ErrorKind::MissingParameter, std::string("-") + option + " needs -" + needed + ".");
  }
  const int threshold = arguments.integer("tissue:threshold");
  return {{},
          {},
          {},
          {arguments.flag("tissue:all_pixels"), threshold > 0 ? std::optional(threshold) : std::nullopt},
          {arguments.choice("map:orientation", orientation_words()), arguments.text("map:first_core")},
          mask_names(arguments)};
}

/// Empty for `auto`.
std::optional<std::size_t> segment_count(const Arguments& arguments) {
  const std::string& word = arguments.text("segment:count");
  const std::optional<std::size_t> count = io::parse_exactly<std::size_t>(word);
  if (word != "auto" && count.value_or(SIZE_MAX) > slide::kMostSegments)
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat("-segment:count is ", io::excerpt(word), ". Give auto, a whole number up to ",
                               slide::kMostSegments, ", or 0 for none."));
  return count;
}

/// For each slide its one file of an option, or an empty path.
std::vector<std::filesystem::path> one_for_each(const std::vector<std::string>& slides,
                                                const std::string& option, const std::string& what,
                                                Job& job) {
  std::vector<std::filesystem::path> paths;
  for (const auto& own : slide::deal_to_slides(job.arguments.paths(option), slides, what, job.log)) {
    if (own.size() > 1)
      throw io::Error(io::ErrorKind::IllegalParameter,
                      io::concat('-', option, " takes one file for each slide, but ", own[0].string(),
                                 " and ", own[1].string(), " both go with ", slides[paths.size()], '.'));
    paths.push_back(own.empty() ? "" : own.front());
  }
  return paths;
}

std::vector<slide::SlideOptions> options_of_slides(const slide::SlideOptions& shared,
                                                   const std::vector<std::string>& slides, Job& job) {
  const auto maps = one_for_each(slides, "in_map", "maps", job);
  const auto regions = slide::deal_to_slides(job.arguments.paths("in_regions"), slides, "outlines", job.log);
  const auto landmarks = one_for_each(slides, "in_landmarks", "landmarks", job);
  std::vector options(slides.size(), shared);
  std::vector<std::string> unmapped;
  for (std::size_t at = 0; at < slides.size(); ++at) {
    options[at].map = maps[at];
    options[at].regions = regions[at];
    options[at].landmarks = landmarks[at];
    if (maps[at].empty())
      unmapped.push_back(slides[at]);
  }
  if (job.arguments.given("in_map") && !unmapped.empty())
    job.log.warn("slides_without_map",
                 "No map goes with " + io::listed(unmapped) +
                     ". Give each microarray its map, or name the patients on the page.");
  return options;
}

/// The features of every pixel: those of the stores, or else ones that are fitted to the pieces of tissue.
class SlidePixels {
 public:
  SlidePixels(const InputFiles& files, const slide::SlideSet& set, Job& job) : source_(files.stores()) {
    if (source_ != nullptr)
      return;
    // These features only draw pictures. MultiPFA says what there is to say of those that it tests.
    unheard_.on_progress([&job](auto task, auto done, auto total) { job.log.progress(task, done, total); });
    const labels::Assignment pieces = slide::pieces_as_units(set, files.cohort());
    const features::FeatureModel model = features::fit_features(files.cohort(), pieces, {}, unheard_);
    applied_ = features::applied_spectra(
        model, files.cohort(), features::calibrate_files(model, files.cohort(), pieces, true, unheard_));
    source_ = applied_.get();
  }

  const features::PixelSource& source() const { return *source_; }

 private:
  io::Log unheard_;
  std::unique_ptr<features::PixelSource> applied_;
  const features::PixelSource* source_;
};

/// Null where no segments are wanted, or where `auto` finds the spectra unfit for them.
std::unique_ptr<SlidePixels> segment(slide::SlideSet& set, const InputFiles& files,
                                     std::optional<std::size_t> count, Job& job) {
  // More than this many colours cannot be told apart on a slide.
  constexpr std::size_t kOfferedOnThePage = 10;
  if (set.edits && (!set.edits->segment_names.empty() || !count))
    count = set.edits->segment_names.size();
  if (count == 0U)
    return nullptr;
  try {
    auto pixels = std::make_unique<SlidePixels>(files, set, job);
    slide::add_segments(set, pixels->source(),
                        {count, job.arguments.given("out_report") ? kOfferedOnThePage : 0}, job.log);
    return pixels;
  } catch (const io::Error& error) {
    if (count)
      throw;
    job.log.warn("no_segments", io::concat("The labels have no segments: ", error.what()));
    return nullptr;
  }
}

/// The page is where a user can see the choices, so it alone is written.
void stop_if_undecided(const slide::SlideSet& set, const std::function<void(std::ostream&)>& write_page,
                       const Arguments& arguments) {
  const auto open = std::ranges::find_if(set.slides, [](const auto& found) { return !found.way(); });
  if (open == set.slides.end())
    return;
  if (arguments.given("out_report")) {
    io::OutputFiles page;
    write_page(page.open(arguments.text("out_report")));
    page.commit();
  }
  const slide::ArrayMap map = open->slide.map.value_or(slide::ArrayMap());
  throw io::Error(io::ErrorKind::Incompatible, map.path,
                  slide::describe_choices(open->slide.fits, map) +
                      (set.slides.size() > 1 ? "\nThese options hold for all slides." : "") +
                      "\nThe page of -out_report shows each. Choose there, and save the labels or the work "
                      "for -in_edits.");
}

/// One file takes all slides, and several take one each.
void write_region_files(const slide::SlideSet& set, const std::vector<slide::SlideLabels>& labels,
                        const std::vector<std::string>& slides, Job& job) {
  std::vector<std::filesystem::path> paths = job.arguments.paths("out_regions");
  if (paths.size() == 1 && slides.size() > 1)
    job.log.note("The regions of all slides are in one file. For QuPath, give -out_regions a file for each.");
  paths = paths.size() == 1 ? std::vector(slides.size(), paths.front())
                            : one_for_each(slides, "out_regions", "files of -out_regions", job);
  std::map<std::filesystem::path, std::vector<slide::PlacedLabels>> files;
  for (std::size_t at = 0; at < slides.size(); ++at) {
    if (paths[at].empty())
      continue;
    files[paths[at]].push_back({&labels[at], slide::stain_to_slide(set, at, job.log)});
    if (!files[paths[at]].back().to_slide)
      job.log.note(slides[at] + " has no landmarks, so its regions are in the coordinates of the imzML.");
  }
  for (const auto& [path, placed] : files)
    slide::write_regions(job.outputs.open(path), placed);
}

/// The answer and the verdict.
std::vector<std::string> label_lines(const std::vector<slide::SlideLabels>& slides, const io::Log& log) {
  std::size_t pixels = 0;
  std::size_t pieces = 0;
  std::size_t unnamed = 0;
  std::set<std::string> units;
  for (const slide::SlideLabels& slide : slides) {
    const std::vector<std::int32_t>& cells = slide.piece_of_pixel.cells;
    std::set<std::int32_t> numbers(cells.begin(), cells.end());
    numbers.erase(0);
    pixels += cells.size() - std::ranges::count(cells, 0);
    pieces += numbers.size();
    for (const std::int32_t number : numbers)
      unnamed +=
          units.insert(slide.pieces[number - 1].unit).first->starts_with(slide.file_name + ':') ? 1 : 0;
  }
  std::vector<std::string> lines = {
      "", io::concat("The labels cover ", io::counted(pixels, "pixel"), " in ", io::counted(pieces, "piece"),
                     " of tissue, from ", io::counted(units.size(), "unit"), " on ",
                     io::counted(slides.size(), "slide"), '.')};
  if (unnamed > 0 && pieces > 1)
    lines.back() += io::concat(" No patient or animal is known for ", io::counted(unnamed, "piece"),
                               ", so each counts as a unit of its own. If some come from the same one, name "
                               "them on the page of -out_report.");
  lines.push_back(
      io::gravest_consequence(log) <= io::Consequence::Doubt
          ? "Check this before you use the labels. " + io::gravest_first(log.warnings()).front().text
          : "No check found a problem. Look at the labels on the page of -out_report before you use them.");
  return lines;
}

std::vector<std::string> make_labels(Job& job) {
  const Arguments& arguments = job.arguments;
  const slide::SlideOptions shared = shared_options(arguments);
  const std::optional<std::size_t> count = segment_count(arguments);
  const RequestedOutputs outputs(job);
  std::optional<slide::Edits> edits;
  if (arguments.given("in_edits"))
    edits = slide::read_edits(arguments.text("in_edits"));
  const InputFiles files(job);
  std::vector<std::string> slides;
  for (const auto& file : files.cohort())
    slides.push_back(file->index().name);

  slide::SlideSet set = slide::examine_slides(files.cohort(), options_of_slides(shared, slides, job),
                                              std::move(edits), job.log);
  const std::unique_ptr<SlidePixels> pixels = segment(set, files, count, job);
  const auto write_page = [&](std::ostream& out) {
    report::write_slides_page(out, set, pixels ? &pixels->source() : nullptr, job.log);
  };
  stop_if_undecided(set, write_page, arguments);
  // The page checks the maps itself, as the user turns them.
  outputs.write("out_report", write_page);
  slide::report_maps(set, job.log);
  const std::vector<slide::SlideLabels> labels = slide::apply_edits(set);
  outputs.write("out", [&](std::ostream& out) { slide::write_label_table(out, labels); });
  write_region_files(set, labels, slides, job);
  if (set.edits)
    job.log.note("The edits that are saved in " + set.edits->path.filename().string() + " were applied.");
  return printed_lines(job, job.log.notes(), label_lines(labels, job.log));
}

Tool label_tool() {
  const Options options = {
      input("in", {"imzML", "mzML", "h5ad"}, "The imzML of each slide, or pixel stores.").list().required(),
      input("in_ibd", {"ibd"}, "The .ibd file of each slide, if it does not lie beside its imzML.").list(),
      input("in_map", {"xlsx", "csv", "tsv", "txt", "qpmap"},
            "The map of each microarray: a grid of patients, empty where there is no core. A file of maps, "
            "outlines or landmarks goes with the slide whose name is part of its own. Otherwise the files go "
            "with the slides in their order.")
          .list(),
      input("in_regions", {"geojson", "json", "png", "tif", "tiff", "zip", "gz"},
            "Outlines or masks that give the classes.")
          .list(),
      input("in_landmarks", table_endings(),
            "For each slide, a table of three or more points that say where its outlines or masks lie on it. "
            "Its columns are image_x, image_y, x and y.")
          .list(),
      input("in_edits", {"json"}, "The work that was saved on the page of -out_report."),
      output("out", {"tsv"}, "The label table for MultiPFA."),
      output("out_report", {"html"},
             "A page on which to check and correct the labels, and to name the segments."),
      output("out_regions", {"geojson"}, "Cores, outlines and segments for QuPath, in a file for each slide.")
          .list(),
      text("segment:count", "auto",
           "How many types of tissue to find on all slides together: auto, a number, or 0 for none."),
      choice("map:orientation", orientation_words(),
             "How the map lies on the slide. 'auto' works that out from the places that have no core."),
      text("map:first_core", "",
           "The place on the map, such as B1, of the first core in the slide's top row. Needed only where "
           "the map fits in several ways."),
      text("regions:names", "", "The classes of a mask's values, as in 1=tumour or #ff0000=stroma.").list(),
      flag("tissue:all_pixels", "Treat every pixel that has signal as tissue, and none as bare matrix."),
      integer("tissue:threshold", 0, 0, slide::kHighestTissueScore - 1,
              "A pixel is tissue if its score is above this. Bare matrix scores about 10, and tissue about "
              "90. With 0, the spectra decide."),
  };
  return {"MultiPFALabels",
          "Finds the tissue, cores and segments of slides, and labels them by their maps and outlines.",
          {{"map", "The microarray's map"},
           {"regions", "Masks"},
           {"segment", "Segments"},
           {"tissue", "Tissue"},
           {"read", "Reading spectra"}},
          with_common(joined({options, reading_settings()}),
                      {"in", "in_ibd", "in_map", "in_regions", "in_landmarks", "in_edits", "out",
                       "out_report", "out_regions", "segment:count", "map:orientation", "regions:names"}),
          make_labels};
}

}  // namespace
}  // namespace multipfa::tool

int main(int argc, const char** argv) {
  return multipfa::tool::run_tool(multipfa::tool::label_tool(), argc, argv);
}
