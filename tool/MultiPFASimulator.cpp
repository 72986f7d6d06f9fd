// Writes a simulated cohort with known markers. After it in a chain: MultiPFAMatrix, MultiPFA.

#include <algorithm>
#include <sstream>

#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/table_formats.h"
#include "multipfa/io/wording.h"
#include "multipfa/simulate/tissue_study.h"
#include "tool.h"

namespace multipfa::tool {
namespace {

Words<simulate::Analytes> analyte_words() {
  return {{"peptides", simulate::Analytes::Peptides},
          {"proteins", simulate::Analytes::Proteins},
          {"lipids", simulate::Analytes::Lipids}};
}

simulate::CohortOptions cohort_options(const Arguments& arguments) {
  simulate::CohortOptions options;
  options.seed = arguments.integer("seed");
  options.classes = arguments.texts("cohort:classes");
  options.units = arguments.integer("cohort:units");
  options.pixels = arguments.integer("cohort:pixels");
  options.markers = arguments.integer("cohort:markers");
  options.effect = arguments.number("cohort:effect");
  options.paired = arguments.flag("cohort:paired");
  options.file_per_class = arguments.flag("cohort:file_per_class");
  options.overlaps = arguments.flag("cohort:overlaps");
  options.tall_markers = arguments.flag("cohort:tall_markers");
  options.mz_min = arguments.number("mz:min");
  options.mz_max = arguments.number("mz:max");
  return options;
}

simulate::SpectraOptions spectra_options(const Arguments& arguments) {
  simulate::SpectraOptions options;
  options.analytes = arguments.choice("spectra:kind", analyte_words());
  options.continuous = arguments.text("spectra:storage") == "continuous";
  options.centroid = arguments.flag("spectra:centroid");
  options.zlib = arguments.flag("spectra:zlib");
  options.points = arguments.integer("spectra:points");
  options.drift_da = arguments.numbers("spectra:drift");
  options.drift_ppm = arguments.numbers("spectra:drift_ppm");
  options.file_baselines = arguments.numbers("spectra:baseline");
  options.failed = arguments.numbers("spectra:failed");
  options.artefacts = arguments.flag("spectra:artefacts");
  options.jitter_ppm = arguments.number("spectra:jitter");
  return options;
}

Words<labels::Orientation> orientation_words() {
  Words<labels::Orientation> words;
  for (const labels::Orientation& orientation : labels::Orientation::all())
    words.emplace(orientation == simulate::MicroarrayOptions().orientation ? words.begin() : words.end(),
                  orientation.name(), orientation);
  return words;
}

simulate::MicroarrayOptions microarray_options(const Arguments& arguments) {
  return {arguments.number("array:tilt"),   arguments.choice("array:orientation", orientation_words()),
          arguments.number("array:lost"),   arguments.number("array:touching"),
          arguments.number("array:broken"), arguments.flag("array:only_tissue")};
}

simulate::TissueStudyOptions tissue_study_options(const Arguments& arguments) {
  return {arguments.texts("tissue:types"),           arguments.numbers("tissue:shares"),
          arguments.number("tissue:contrast"),       arguments.number("tissue:slide_effect"),
          arguments.number("tissue:patient_effect"), arguments.flag("tissue:sections"),
          arguments.flag("tissue:one_type_slide"),   microarray_options(arguments)};
}

std::vector<simulate::CohortFile> cohort_files(const Arguments& arguments) {
  const auto paths = arguments.paths("out");
  const auto ibd_paths = arguments.paths("out_ibd");
  if (!ibd_paths.empty() && ibd_paths.size() != paths.size())
    throw io::Error(io::ErrorKind::IllegalParameter, "-out_ibd needs one file for each imzML in -out.");
  std::vector<simulate::CohortFile> files;
  for (std::size_t i = 0; i < paths.size(); ++i)
    files.push_back({paths[i], ibd_paths.empty() ? std::filesystem::path() : ibd_paths[i]});
  return files;
}

void check_outputs(const Arguments& arguments) {
  if (!arguments.given("out") && !arguments.given("out_matrix"))
    throw io::Error(io::ErrorKind::MissingParameter,
                    "Name the spectra files with -out, or a matrix with -out_matrix.");
  for (const std::string name : {"out", "out_ibd", "out_labels", "out_fasta", "out_map", "tissue:types"}) {
    if (arguments.given("out_matrix") && arguments.given(name))
      throw io::Error(io::ErrorKind::IllegalParameter,
                      "-out_matrix is simulated without spectra, so it cannot go with -" + name +
                          ". For the matrix of simulated spectra, run MultiPFAMatrix on them.");
  }
  for (const Arguments::Entry& entry : arguments.entries()) {
    const std::string& name = entry.option.name;
    if ((name.starts_with("array:") || name == "out_clinical") && arguments.given(name) &&
        !arguments.given("out_map") && !arguments.given("tissue:types"))
      throw io::Error(io::ErrorKind::MissingParameter,
                      "-" + name + " is about a microarray, which needs -out_map.");
    if ((name.starts_with("tissue:") || name == "out_maps" || name == "out_types") && arguments.given(name) &&
        !arguments.given("tissue:types"))
      throw io::Error(io::ErrorKind::MissingParameter, "-" + name + " needs -tissue:types.");
  }
  if (arguments.given("out_map") && arguments.given("tissue:types"))
    throw io::Error(io::ErrorKind::IllegalParameter,
                    "With -tissue:types, name the map of each slide in -out_maps.");
  if (arguments.given("out_map") && arguments.paths("out").size() != 1)
    throw io::Error(io::ErrorKind::IllegalParameter,
                    "-out_map is the map of one slide, so name one imzML in -out.");
  if (arguments.given("out_fasta") && arguments.text("spectra:kind") != "peptides")
    throw io::Error(io::ErrorKind::IllegalParameter, "-out_fasta needs -spectra:kind peptides.");
}

void write_table(Job& job, const std::filesystem::path& path, const std::ostringstream& table) {
  if (!path.empty())
    io::write_table_as(path, job.outputs.open(path), [&](std::ostream& out) { out << table.str(); });
}

simulate::Truth write_slides(Job& job, const simulate::CohortOptions& cohort,
                             const std::vector<simulate::CohortFile>& files, std::ostream* labels) {
  const Arguments& arguments = job.arguments;
  const simulate::SpectraOptions spectra = spectra_options(arguments);
  const bool has_types = arguments.given("tissue:types");
  if (!has_types && !arguments.given("out_map"))
    return simulate::write_cohort(cohort, spectra, files, job.outputs, labels, job.log);
  const std::vector<std::filesystem::path> map_paths =
      has_types ? arguments.paths("out_maps") : std::vector<std::filesystem::path>{arguments.text("out_map")};
  std::vector<std::ostringstream> maps(map_paths.size());
  std::ostringstream clinical;
  std::ostringstream types;
  simulate::TissueStudyTables tables{{}, &clinical, labels, &types};
  for (std::ostringstream& map : maps)
    tables.maps.push_back(&map);
  simulate::Truth truth =
      has_types ? simulate::write_tissue_study(cohort, spectra, tissue_study_options(arguments), files,
                                               job.outputs, tables, job.log)
                : simulate::write_microarray(cohort, spectra, microarray_options(arguments), files.front(),
                                             job.outputs, {&maps.front(), &clinical, labels}, job.log);
  for (std::size_t slide = 0; slide < maps.size(); ++slide)
    write_table(job, map_paths[slide], maps[slide]);
  write_table(job, arguments.text("out_clinical"), clinical);
  write_table(job, arguments.text("out_types"), types);
  return truth;
}

std::vector<std::string> simulate_cohort(Job& job) {
  const Arguments& arguments = job.arguments;
  check_outputs(arguments);
  // Runs `write` on the stream of an output, or on null where it is not asked for.
  const auto with_table = [&](const char* name, const std::function<void(std::ostream*)>& write) {
    if (!arguments.given(name))
      return write(nullptr);
    io::write_table_as(arguments.text(name), job.outputs.open(arguments.text(name)),
                       [&](std::ostream& out) { write(&out); });
  };
  std::ostream* const fasta =
      arguments.given("out_fasta") ? &job.outputs.open(arguments.text("out_fasta")) : nullptr;
  const bool is_matrix = arguments.given("out_matrix");

  const simulate::CohortOptions cohort = cohort_options(arguments);
  const std::vector<simulate::CohortFile> files = cohort_files(arguments);
  simulate::Truth truth;
  with_table("out_truth", [&](std::ostream* markers) {
    with_table(is_matrix ? "out_matrix" : "out_labels", [&](std::ostream* table) {
      truth = is_matrix && table != nullptr
                  ? simulate::write_cohort_matrix(cohort, arguments.integer("cohort:features"), *table)
                  : write_slides(job, cohort, files, table);
    });
    if (markers != nullptr)
      simulate::write_truth(*markers, truth);
  });
  if (fasta != nullptr)
    simulate::write_fasta(*fasta, truth);

  const std::size_t tissues = cohort.units * cohort.classes.size();
  const std::string made =
      is_matrix ? "a matrix of " + io::counted(arguments.integer("cohort:features"), "feature")
      : arguments.given("tissue:types")
          ? io::counted(files.size(), "slide") + " with " + io::listed(arguments.texts("tissue:types"))
      : arguments.given("out_map") ? "a microarray"
                                   : io::counted(tissues * cohort.pixels, "spectrum", "spectra") + " in " +
                                         io::counted(files.size(), "file");
  const std::size_t molecules = std::ranges::count(truth.markers, 0, &simulate::Marker::isotope);
  return {
      io::concat("Simulated ", made, ", from ", io::counted(cohort.paired ? cohort.units : tissues, "unit"),
                 " in ", io::counted(cohort.classes.size(), "class", "classes"), "."),
      io::concat("Planted ", io::counted(molecules, "marker"), " with ",
                 io::counted(truth.markers.size(), "peak"),
                 ". Markers are molecules that differ from the class ", cohort.classes.front(), ".")};
}

Options simulator_outputs() {
  return {
      output("out", {"imzML", "mzML"},
             "The spectra, as imzML or mzML by their ending. Each file gets an even share of every class.")
          .list(),
      output("out_ibd", {"ibd"}, "The binary file of each imzML, where it should not lie beside it.").list(),
      output("out_labels", {"tsv"}, "The class and unit of each spectrum."),
      output("out_map", {"tsv"},
             "Makes the slide a microarray with matrix between its cores, and writes its map."),
      output("out_maps", {"tsv"}, "The map of each slide, for a study with -tissue:types.").list(),
      output("out_clinical", {"tsv"}, "The class of each patient on the maps."),
      output("out_types", {"tsv"}, "Every peak that sets a type of tissue apart."),
      output("out_truth", {"tsv"},
             "Every peak that truly differs from the first class, at its m/z before drift."),
      output("out_fasta", {"fasta"},
             "The proteins of the marker peptides, and decoys that are in no spectrum."),
      output("out_matrix", {"tsv"}, "A matrix of units by features, which is simulated in place of spectra."),
  };
}

Options simulator_settings() {
  const simulate::CohortOptions cohort;
  const simulate::SpectraOptions spectra;
  const simulate::MicroarrayOptions array;
  const simulate::TissueStudyOptions study;
  const auto count = [](const char* name, std::size_t fallback, double min, double max, const char* help) {
    return integer(name, static_cast<long long>(fallback), min, max, help);
  };
  return {
      count("seed", cohort.seed, 0, 2e9, "The same seed gives the same cohort, in every format."),
      Option{"cohort:classes", "The names of the classes. Markers differ from the first.", cohort.classes},
      count("cohort:units", cohort.units, 1, 1e6, "Patients in each class."),
      count("cohort:pixels", cohort.pixels, 1, 1e6, "Spectra for each patient and class."),
      count("cohort:markers", cohort.markers, 0, 1e6,
            "Molecules that are changed in each class after the first."),
      number("cohort:effect", cohort.effect, 0, 20, "The log2 fold change of a marker, up or down."),
      flag("cohort:paired", "Every patient has tissue of every class."),
      flag("cohort:file_per_class", "Each file of -out holds one class."),
      flag("cohort:overlaps", "Other molecules may overlap a marker's isotopes."),
      flag("cohort:tall_markers", "The markers are among the tallest peaks, and all of them rise."),
      count("cohort:features", 1579, 1, io::limits::kFeatures, "The number of features in -out_matrix."),
      choice("spectra:kind", analyte_words(),
             "What was measured. It sets the masses, isotopes and peak width."),
      choice("spectra:storage", std::vector<std::string>{"continuous", "processed"},
             "How an imzML stores m/z."),
      flag("spectra:centroid", "Write peak lists in place of profiles."),
      flag("spectra:artefacts",
           "Add second charges, humps, satellites and stray counts, as the kind of sample has them."),
      flag("spectra:zlib", "Compress the arrays."),
      count("spectra:points", spectra.points, 2, io::limits::kArrayLength,
            "Points in a profile spectrum. Few points also mean fewer and wider peaks."),
      numbers("spectra:drift", {}, -100, 100,
              "Moves every peak by this many Da: one value, or one for each file."),
      numbers("spectra:drift_ppm", {}, -1e4, 1e4,
              "Moves every peak by this many ppm: one value, or one for each file."),
      numbers("spectra:baseline", {}, 0, 1000,
              "How many times the usual baseline there is: one value, or one for each file."),
      numbers("spectra:failed", {}, 0, 1,
              "The share of the spectra that are only noise: one value, or one for each file."),
      number("spectra:jitter", 0, 0, 1e4,
             "The standard deviation of each spectrum's own mass error, in ppm."),
      number("array:tilt", array.tilt_degrees, -20, 20, "The tilt of the microarray, in degrees."),
      choice("array:orientation", orientation_words(), "How its map lies on the slide."),
      number("array:lost", array.lost, 0, 0.9, "The share of cores that are lost."),
      number("array:touching", array.touching, 0, 1,
             "The share of the cores that have moved and touch a neighbour."),
      number("array:broken", array.broken, 0, 1, "The share of the cores that are broken in two."),
      flag("array:only_tissue", "Measure only the cores."),
      text(
          "tissue:types", "",
          "Makes slides with these types of tissue, such as tumour stroma. Markers differ only in the first.")
          .list(),
      numbers("tissue:shares", study.shares, 0, 1,
              "The usual share of the first type: one value, or one for each class."),
      number("tissue:contrast", study.contrast, 0, 10,
             "The log2 fold change of the molecules that set a type apart."),
      number("tissue:slide_effect", study.slide_effect, 0, 5,
             "The standard deviation of a molecule's log2 level between slides."),
      number("tissue:patient_effect", study.patient_effect, 0, 5,
             "The standard deviation of a molecule's log2 level between patients, on top of the variation "
             "that every simulated cohort has."),
      flag("tissue:sections", "Lobed sections in place of round cores."),
      flag("tissue:one_type_slide", "The last slide holds only the first type."),
      number("mz:min", cohort.mz_min, 1, 1e6, "The lowest m/z."),
      number("mz:max", cohort.mz_max, 1, 1e6, "The highest m/z."),
  };
}

Tool simulator_tool() {
  return {"MultiPFASimulator",
          "Simulates a MALDI cohort with known markers.",
          {{"cohort", "Classes, patients and markers"},
           {"spectra", "The spectra and their storage"},
           {"array", "Microarrays"},
           {"tissue", "Types of tissue"},
           {"mz", "Mass range"}},
          with_common(joined({simulator_outputs(), simulator_settings()}),
                      {"out", "out_labels", "out_map", "out_clinical", "out_truth", "out_matrix", "seed",
                       "cohort:classes", "cohort:units", "cohort:pixels", "cohort:markers", "cohort:effect",
                       "spectra:kind", "tissue:types", "mz:min", "mz:max"}),
          simulate_cohort};
}

}  // namespace
}  // namespace multipfa::tool

int main(int argc, const char** argv) {
  return multipfa::tool::run_tool(multipfa::tool::simulator_tool(), argc, argv);
}
