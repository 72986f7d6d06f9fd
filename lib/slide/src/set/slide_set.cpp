#include "multipfa/slide/slide_set.h"

#include <algorithm>
#include <iomanip>
#include <set>

#include "map/report_fit.h"
#include "multipfa/io/bytes.h"
#include "multipfa/io/text.h"
#include "multipfa/io/unicode.h"
#include "multipfa/io/wording.h"
#include "multipfa/slide/labelling.h"
#include "set/examine.h"

namespace multipfa::slide {
namespace {

class Fingerprint {
 public:
  Fingerprint& add(const std::string& text) {
    sum_.add(io::concat(text.size(), ':', text));
    return *this;
  }

  template <typename Value>
  Fingerprint& add(const Raster<Value>& raster) {
    add(io::concat(raster.frame.left, ' ', raster.frame.top, ' ', raster.frame.width));
    sum_.add({reinterpret_cast<const char*>(raster.cells.data()), raster.cells.size() * sizeof(Value)});
    return *this;
  }

  /// It guards against mistakes, for which 64 bits are plenty.
  std::string text() const { return sum_.hex().substr(0, 16); }

 private:
  io::Checksum sum_{io::Checksum::Kind::Sha256};
};

/// Lets a step speak of one slide, and puts that slide's name before what it says where there are several.
template <typename Step>
void with_slides_log(const std::string& file_name, std::size_t slides, io::Log& log, const Step& step) {
  if (slides == 1)
    return step(log);
  io::Log own;
  own.on_progress([&](auto task, auto done, auto total) { log.progress(task, done, total); });
  step(own);
  for (const std::string& note : own.notes())
    log.note(io::concat(file_name, ": ", note));
  for (const io::Warning& warning : own.warnings())
    log.warn(warning.kind, file_name + ": " + warning.text);
}

[[noreturn]] void refuse_edits(const Edits& edits, const std::string& cause) {
  throw io::Error(io::ErrorKind::Incompatible, edits.path,
                  "these edits were made " + cause +
                      ". Give the inputs and options of the run that wrote their page. Or run without them, "
                      "and load them into the new page, which keeps what still fits.");
}

void require_distinct_names(const spectra::Cohort& cohort) {
  std::set<std::string> names;
  for (const auto& file : cohort) {
    if (!names.insert(io::folded(slide_name(file->index().name))).second)
      throw io::Error(io::ErrorKind::Incompatible, file->index().path,
                      "another slide has the same name, so their labels could not be told apart. Rename one, "
                      "or name them with `names`.");
  }
}

/// In the order of the cohort.
std::vector<SlideEdits> edits_of_slides(const Edits& edits, const spectra::Cohort& cohort) {
  std::vector<SlideEdits> ordered;
  std::vector<std::string> given;
  for (const auto& file : cohort) {
    given.push_back(io::printable(file->index().name));
    const auto is_its = [&](const SlideEdits& slide) {
      return io::printable(slide.file_name) == given.back();
    };
    std::ranges::copy_if(edits.slides, std::back_inserter(ordered), is_its);
  }
  if (ordered.size() == cohort.size() && ordered.size() == edits.slides.size())
    return ordered;
  std::vector<std::string> edited(edits.slides.size());
  std::ranges::transform(edits.slides, edited.begin(),
                         [](const auto& slide) { return io::excerpt(slide.file_name); });
  refuse_edits(edits, io::concat("on other slides: ", edited.empty() ? "none" : io::listed(edited),
                                 ", and not ", io::listed(given),
                                 " (files that were only renamed get their names back with `names`)"));
}

void check_edits(const FoundSlide& found, const Edits& edits) {
  const std::string& name = found.slide.file_name;
  const Basis now = basis_of(found);
  const Basis& then = found.edits.basis;
  if (then.map != now.map)
    refuse_edits(edits, (then.map.empty()  ? "without a map of "
                         : now.map.empty() ? "with a map of "
                                           : "with another map of ") +
                            name);
  // Outlines may be added, since the landmarks that place them are clicked on a page without them.
  if (!then.outlines.empty() && then.outlines != now.outlines)
    refuse_edits(
        edits, (now.outlines.empty() ? "with outlines of " : "with other outlines or landmarks of ") + name);
  if (then.tissue != now.tissue)
    refuse_edits(edits, "on other tissue or cores than those now found in " + name);
  if (!found.edits.pieces.empty() && found.edits.pieces.rbegin()->first > found.slide.cores.list.size())
    refuse_edits(edits, "on more pieces of tissue than there are in " + name);
  if (!found.edits.way.empty() && !(found.slide.map && found.way()))
    refuse_edits(edits, "with the map of " + name + " lying in a way that the options of this run rule out");
}

/// A mask of one value is named for its class, and among several slides for its slide too.
void drop_slides_name(std::vector<std::string>& classes, const SlideOptions& options,
                      const std::string& file_name) {
  constexpr const char* kJoints = " _-.";
  const std::string slide = slide_name(file_name);
  for (const std::filesystem::path& path : options.regions) {
    const auto named = std::ranges::find(classes, path.stem().string());
    if (named == classes.end() || named->find(slide) == std::string::npos)
      continue;
    std::string rest = std::string(*named).erase(named->find(slide), slide.size());
    rest.erase(0, rest.find_first_not_of(kJoints)).erase(rest.find_last_not_of(kJoints) + 1);
    if (!rest.empty() && std::ranges::count(classes, rest) == 0)
      *named = rest;
  }
}

FoundSlide examine_with_edits(const spectra::SpectrumFile& file, const SlideOptions& options,
                              const SlideEdits& own, const std::optional<Edits>& edits, io::Log& log) {
  const std::vector<Landmark>& marks = own.basis.outlines.empty() ? own.landmarks : own.placing_landmarks;
  const auto placed = [&](const Frame& frame) -> std::optional<Registration> {
    if (!edits || marks.empty() || options.regions.empty())
      return std::nullopt;
    return fit_landmarks(marks, edits->path, frame, log);
  };
  io::Log heard;
  heard.on_progress([&](auto task, auto done, auto total) { log.progress(task, done, total); });
  FoundSlide found = examine_slide(file, options, placed, heard);
  for (const std::string& note : heard.notes())
    log.note(note);
  for (const io::Warning& warning : heard.warnings()) {
    const bool is_settled =
        (warning.kind == "uncertain_tissue" && own.threshold.value_or(found.threshold) != found.threshold) ||
        (warning.kind == "touching_sections" && !own.splits.empty());
    if (!is_settled)
      log.warn(warning.kind, warning.text);
  }
  found.edits = own;
  // How it lies is told once the edits have had their say.
  if (io::Log unheard; found.slide.map)
    found.slide.fits = fit_map(*found.slide.map, found.slide.cores, options.map_fit, unheard);
  return found;
}

void describe_segments(const std::vector<Segment>& segments, io::Log& log) {
  constexpr std::size_t kMassesNamed = 3;
  double tissue = 0;
  for (const Segment& segment : segments)
    tissue += static_cast<double>(segment.pixels);
  for (std::size_t at = 0; segments.size() > 1 && at < segments.size(); ++at) {
    std::vector<std::string> masses;
    for (const SegmentMarker& marker : segments[at].markers)
      masses.push_back(io::concat(std::fixed, std::setprecision(2), marker.mz));
    masses.resize(std::min(masses.size(), kMassesNamed));
    log.note(io::concat(
        "Segment ", at + 1, " of ", segments.size(), " has ",
        io::percent(static_cast<double>(segments[at].pixels) / tissue), " of the tissue",
        masses.empty() ? "" : ". It stands out by higher signals at m/z " + io::listed(masses), '.'));
  }
}

}  // namespace

std::optional<std::size_t> FoundSlide::way() const {
  if (edits.way.empty())
    return slide.is_undecided() ? std::nullopt : std::optional<std::size_t>(0);
  for (std::size_t way = 0; way < slide.fits.all.size(); ++way) {
    if (way_name(slide, way) == edits.way)
      return way;
  }
  return std::nullopt;
}

std::string way_name(const Slide& slide, std::size_t way) {
  const MapFit& fit = slide.fits.all[way];
  for (std::size_t core = 0; core < fit.place_of_core.size(); ++core) {
    if (const std::optional<std::size_t> place = fit.place_of_core[core])
      return io::concat(fit.orientation.name(), ", piece ", core + 1, " at place ", *place + 1);
  }
  return fit.orientation.name();
}

Basis basis_of(const FoundSlide& found) {
  const Slide& slide = found.slide;
  Basis basis{
      Fingerprint().add(found.scores).add(slide.tissue.on_tissue).add(slide.cores.of_pixel).text(), {}, {}};
  if (slide.map) {
    Fingerprint map;
    for (const MapPlace& place : slide.map->places)
      map.add(io::concat(place.column, ' ', place.row)).add(place.name).add(place.unit);
    basis.map = map.text();
  }
  if (!slide.regions.classes.empty() || !slide.regions.cores.empty()) {
    Fingerprint outlines;
    for (const std::string& name : slide.regions.classes)
      outlines.add(name);
    for (const labels::Outline& core : slide.regions.cores)
      outlines.add(core.name).add(core.unit);
    basis.outlines = outlines.add(slide.regions.class_of_pixel).text();
  }
  return basis;
}

std::string basis_of(const Segmentation& segmentation, const SlideSet& set) {
  std::map<std::string, const Mask*> by_name;
  for (std::size_t slide = 0; slide < set.slides.size(); ++slide)
    by_name[set.slides[slide].slide.file_name] = &segmentation.of_pixel[slide];
  Fingerprint segments;
  for (const auto& entry : by_name)
    segments.add(*entry.second);
  return segments.add(std::to_string(segmentation.segments.size())).text();
}

SlideSet examine_slides(const spectra::Cohort& cohort, std::span<const SlideOptions> options,
                        std::optional<Edits> edits, io::Log& log) {
  require_distinct_names(cohort);
  SlideSet set{{}, {}, std::move(edits)};
  const std::vector<SlideEdits> own =
      set.edits ? edits_of_slides(*set.edits, cohort) : std::vector<SlideEdits>(cohort.size());
  for (std::size_t slide = 0; slide < cohort.size(); ++slide) {
    const std::string& name = cohort[slide]->index().name;
    with_slides_log(name, cohort.size(), log, [&](io::Log& its) {
      set.slides.push_back(examine_with_edits(*cohort[slide], options[slide], own[slide], set.edits, its));
    });
    if (cohort.size() > 1)
      drop_slides_name(set.slides.back().slide.regions.classes, options[slide], name);
    if (set.edits)
      check_edits(set.slides.back(), *set.edits);
  }
  return set;
}

labels::Assignment pieces_as_units(const SlideSet& set, const spectra::Cohort& cohort) {
  labels::Assignment pieces{
      .groups = {}, .covariate_names = {}, .group_of = {}, .unit_source = labels::UnitSource::Region};
  for (std::size_t file = 0; file < cohort.size(); ++file) {
    const Slide& slide = set.slides[file].slide;
    std::map<std::int32_t, std::int32_t> group_of_piece;
    std::vector<std::int32_t>& groups = pieces.group_of.emplace_back();
    for (const spectra::Pixel& pixel : cohort[file]->index().pixels) {
      const std::int32_t piece = slide.cores.of_pixel.at(pixel);
      if (piece > 0 && group_of_piece.try_emplace(piece, std::ssize(pieces.groups)).second)
        pieces.groups.push_back({io::concat(slide.file_name, ':', piece), {}, {}});
      groups.push_back(piece > 0 ? group_of_piece[piece] : labels::Assignment::kNoGroup);
      ++(piece > 0 ? pieces.labelled_spectra : pieces.unlabelled_spectra);
    }
  }
  return pieces;
}

void add_segments(SlideSet& set, const features::PixelSource& source, SegmentOptions options, io::Log& log) {
  std::vector<Mask> tissue;
  for (const FoundSlide& found : set.slides) {
    Mask& in_pieces = tissue.emplace_back(found.slide.cores.of_pixel.frame);
    std::ranges::transform(found.slide.cores.of_pixel.cells, in_pieces.cells.begin(),
                           [](std::int32_t piece) { return piece > 0; });
  }
  const Edits* edits = set.edits && !set.edits->segment_names.empty() ? &*set.edits : nullptr;
  if (edits != nullptr)
    options.count = edits->segment_names.size();
  set.segments = find_segments(source, tissue, options, log);
  const Segmentation& chosen = set.segments.offered[set.segments.chosen];
  if (edits != nullptr &&
      (chosen.segments.size() != options.count || basis_of(chosen, set) != edits->segment_basis))
    refuse_edits(*edits, "on other segments than those now found");
  describe_segments(chosen.segments, log);
}

void report_maps(const SlideSet& set, io::Log& log) {
  for (const FoundSlide& found : set.slides) {
    const Slide& slide = found.slide;
    std::set<std::size_t> settled;
    for (const auto& [number, edit] : found.edits.pieces) {
      if (edit.is_kept || !edit.unit.empty())
        settled.insert(number - 1);
    }
    with_slides_log(slide.file_name, set.slides.size(), log, [&](io::Log& its) {
      if (const std::optional<std::size_t> way = found.way(); way && slide.map)
        report_fit(slide.fits, *way, *slide.map, slide.cores, settled, its);
    });
  }
}

std::optional<labels::Transform> stain_to_slide(const SlideSet& set, std::size_t slide, io::Log& log) {
  const FoundSlide& found = set.slides[slide];
  std::optional<Registration> placed = found.slide.registration;
  with_slides_log(found.slide.file_name, set.slides.size(), log, [&](io::Log& its) {
    if (set.edits && !found.edits.landmarks.empty())
      placed = fit_landmarks(found.edits.landmarks, set.edits->path, found.scores.frame, its);
  });
  return placed ? std::optional(placed->to_slide) : std::nullopt;
}

}  // namespace multipfa::slide
