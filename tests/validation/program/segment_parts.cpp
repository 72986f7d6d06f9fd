// The tables of tissue, cores and segments.

#include "multipfa/io/wording.h"
#include "public_slides.h"
#include "report.h"
#include "tissue_studies.h"

namespace multipfa::validation {
namespace {

struct NamedScenario {
  const char* name;
  void (*change)(TissueScenario&);
};

constexpr auto kTypeScenarios = std::to_array<NamedScenario>({
    {"Cores of three types", [](TissueScenario&) {}},
    {"Five types",
     [](TissueScenario& it) {
       it.study.types = {"a", "b", "c", "d", "e"};
       it.study.shares = {0.3};
     }},
    {"A section on each of six slides",
     [](TissueScenario& it) {
       it.slides = 6;
       it.cohort.units = 3;
       it.cohort.pixels = 600;
       it.study.sections = true;
     }},
    {"One slide is all tumour", [](TissueScenario& it) { it.study.one_type_slide = true; }},
    {"20 markers of the class, changed sixfold",
     [](TissueScenario& it) {
       it.cohort.markers = 20;
       it.cohort.effect = 2.6;
     }},
    {"Three times the effects of slide and patient",
     [](TissueScenario& it) {
       it.study.slide_effect *= 3;
       it.study.patient_effect *= 3;
     }},
    {"Types that differ less than the classes", [](TissueScenario& it) { it.study.contrast = 0.5; }},
});

}  // namespace

void report_types(Report& report, const Studies& /*studies*/, std::size_t runs) {
  report.table(io::concat("The segments of simulated studies, ", runs, " each"),
               {"Study", "Adjusted Rand index", "Lowest", "Right count"});
  for (const NamedScenario& named : kTypeScenarios) {
    TissueScenario scenario;
    named.change(scenario);
    const TypeRates rates = measure_types(scenario, runs);
    report.row({named.name, report.judged(with_error(rates.rand_index, 2), rates.rand_index.value >= 0.8),
                with_decimals(rates.lowest_index, 2), with_decimals(rates.right_count.value, 2)});
  }
}

void report_within(Report& report, const Studies& /*studies*/, std::size_t runs) {
  report.table(io::concat("From slides through segments to molecules, ", runs, " cohorts each"),
               {"The classes differ in", "Tested", "False molecules", "Markers found", "Cohorts with a list",
                "Maps refused"});
  TissueScenario scenario;
  scenario.slides = 2;
  scenario.study.types = {"tumour", "stroma"};
  const WithinRates marked = measure_within(scenario, Tested::Tumour, runs);
  report.row({"five markers of the tumour", "the tumour",
              report.judged(with_error(marked.false_share, 3), marked.false_share.value <= 0.1),
              report.judged(with_decimals(marked.power.value, 2), marked.power.value >= 0.8),
              with_decimals(marked.with_list.value, 2), io::concat(marked.refused)});
  scenario.cohort.markers = 0;
  scenario.study.shares = {0.3, 0.7};
  const WithinRates within = measure_within(scenario, Tested::Tumour, runs);
  report.row({"their share of tumour", "the tumour", "", "",
              report.judged(with_error(within.with_list, 2), within.with_list.value <= 0.1),
              io::concat(within.refused)});
  // This only shows that there is something to be misled by, so a few cohorts will do.
  const WithinRates whole = measure_within(scenario, Tested::WholeCores, (runs + 9) / 10);
  report.row({"their share of tumour", "whole cores, in a tenth of the cohorts", "", "",
              with_error(whole.with_list, 2), io::concat(whole.refused)});
}

void report_public_slides(Report& report, const Studies& studies, std::size_t /*runs*/) {
  const std::filesystem::path& data = studies.public_data;
  report.table("Tissue, segments and cores of public data", {"Data", "Measure", "Result"});
  const auto add = [&](const std::string& name, const std::string& measure, double value, bool met) {
    report.row({name, measure, report.judged(with_decimals(value, 3), met)});
  };
  const BladderFigures bladder = measure_bladder(data);
  add("bladder", "tissue kept", bladder.tissue_kept, bladder.tissue_kept >= 0.95);
  add("bladder", "background kept", bladder.background_kept, bladder.background_kept <= 0.1);
  add("bladder", io::concat("the least pure of ", bladder.segments, " segments"), bladder.purity,
      bladder.purity >= 0.95);
  for (const char* study : {"barley", "hippocampus"}) {
    const double share = share_of_tissue(data, study);
    add(study, "tissue kept", share, share == 1);
  }
  for (const auto& [name, count, least] : {std::tuple{"three_regions", 3, 0.9}, {"six_regions", 6, 0.7}}) {
    const RegionFigures figures = measure_regions(data, name, count);
    add(name, "adjusted Rand index", figures.rand_index, figures.rand_index >= least);
    add(name, "CPU seconds", figures.cpu_seconds, figures.cpu_seconds < 1);
  }
  for (const auto& [side, darker] : {std::pair{2, 10}, {3, 10}, {4, 4}, {6, 12}, {2, 22}}) {
    const CoreFigures figures = measure_scans(data, side, darker);
    add(io::concat("microarrays, pixels of ", side, ", ", darker, " levels darker"),
        io::concat("own region, of ", figures.cores, " cores"), figures.own_region,
        figures.own_region >= 0.98);
  }
}

}  // namespace multipfa::validation
