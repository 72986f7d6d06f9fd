// The tables of the whole tool, from spectra to the list of molecules.

#include <algorithm>
#include <array>

#include "multipfa/io/wording.h"
#include "rates.h"
#include "report.h"
#include "slides.h"
#include "spectra_studies.h"

namespace multipfa::validation {
namespace {

constexpr std::array kMarkerKinds = {Markers::None, Markers::Few, Markers::ManyTall};
constexpr std::array kMarkerNames = {"none", "few", "many tall"};

/// A table with one row for each setting, and their means at its end.
class ToolTable {
 public:
  ToolTable(Report& report, const std::string& title, std::size_t runs, double highest)
      : report_(report), runs_(runs), highest_(highest) {
    report.table(io::concat(title, ", ", runs, " lists each"),
                 {"Spectra", "Units", "Markers", "False molecules", "Markers found", "Bound holds",
                  "Where there is a list"});
  }

  void add(const std::string& name, std::size_t units, Markers markers, const StudyWriter& study,
           bool has_third_class = false) {
    // A study of three classes gives two lists.
    const ToolRates rates = measure_tool(has_third_class ? (runs_ + 1) / 2 : runs_, study);
    false_shares_.push_back(rates.false_share.value);
    coverages_.push_back(rates.coverage.value);
    const std::string power = with_decimals(rates.power.value, 2);
    report_.row(
        {name, has_third_class ? io::concat("3 x ", units) : io::concat(units, " + ", units),
         kMarkerNames.at(static_cast<std::size_t>(markers)),
         report_.judged(with_error(rates.false_share, 3),
                        rates.false_share.value <= (units > kLargeClass ? kHighestInLarge : highest_)),
         markers == Markers::None ? power : report_.judged(power, rates.power.value >= kLeastPower),
         report_.judged(with_decimals(rates.coverage.value, 2),
                        rates.coverage.value >= kLowestCoverage - 1e-12),
         with_decimals(rates.coverage_of_lists.value, 2)});
  }

  void finish() {
    const double false_share = mean_of(false_shares_).value;
    const double coverage = mean_of(coverages_).value;
    report_.row({"Mean", "", "", report_.judged(with_decimals(false_share, 3), false_share <= 0.1), "",
                 report_.judged(with_decimals(coverage, 3), coverage >= kLowestMeanCoverage), ""});
  }

 private:
  static constexpr double kHighestInLarge = 0.12;
  static constexpr double kLeastPower = 0.6;

  Report& report_;
  std::size_t runs_;
  /// The limit on a setting's share of false molecules.
  double highest_;
  Sample false_shares_;
  Sample coverages_;
};

}  // namespace

void report_simulated_spectra(Report& report, const Studies& /*studies*/, std::size_t runs) {
  using enum simulate::Analytes;
  // The paper has 445 units.
  constexpr int kOfThreeClasses = 148;
  ToolTable table(report, "From simulated spectra to molecules", runs, 0.13);
  for (const auto& [analytes, name] :
       {std::pair{Peptides, "peptides"}, {Proteins, "proteins"}, {Lipids, "lipids"}}) {
    for (const std::size_t units : {4, 8, 20, 60, 200, kOfThreeClasses}) {
      const bool three = units == kOfThreeClasses;
      for (const Markers markers : kMarkerKinds)
        table.add(name, units, markers, simulated_study(analytes, units, markers, three), three);
    }
  }
  table.finish();
}

void report_real_spectra(Report& report, const Studies& studies, std::size_t runs) {
  ToolTable table(report, "From real spectra with planted fold changes to molecules", runs, 0.15);
  for (const std::filesystem::path& path : studies.spectra) {
    const RealSpectra spectra(path);
    for (const std::size_t units : {4, 8, 16, 20, 60}) {
      // 16 + 16 stands in for the larger sizes of a small study.
      if (2 * units > spectra.units() || (units == 16 && spectra.units() >= 40))
        continue;
      for (const Markers markers : kMarkerKinds)
        table.add(path.stem(), units, markers, spectra.planted(units, markers));
    }
  }
  table.finish();
}

void report_slides(Report& report, const Studies& /*studies*/, std::size_t runs) {
  report.table(io::concat("The labels of ", runs, " simulated microarrays"),
               {"Tissue with the right unit", "Labels on matrix", "Slides that stopped",
                "Wrong orientations without a warning"});
  const SlideRates rates = measure_slides(runs);
  report.row({report.judged(with_decimals(rates.right_unit, 4), rates.right_unit >= 0.98),
              with_decimals(rates.on_matrix, 4), io::concat(rates.stopped),
              report.judged(io::concat(rates.silently_wrong), rates.silently_wrong == 0)});
}

}  // namespace multipfa::validation
