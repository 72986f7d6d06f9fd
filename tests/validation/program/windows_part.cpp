// The tables of markers that could be lost before they are tested.

#include <algorithm>
#include <array>

#include "multipfa/io/wording.h"
#include "planted_peaks.h"
#include "report.h"
#include "windows.h"

namespace multipfa::validation {

void report_windows(Report& report, const Studies& /*studies*/, std::size_t runs) {
  report.table(io::concat("The markers of 22 units among more and more controls, ", runs, " studies each"),
               {"Spectra", "Markers", "Units", "Markers found", "Windows of noise"});
  for (const auto& [instrument, name] : {std::pair{Instrument::Proteins, "protein profiles"},
                                         {Instrument::Digest, "digest profiles"},
                                         {Instrument::Centroids, "centroids"}}) {
    // The fewest windows of noise that release 1.1.0 has in any row.
    const double released_noise = instrument == Instrument::Centroids ? 0.4 : 0;
    for (const auto& [rarity, kind] :
         {std::pair{Rarity::Faint, "faint"}, {Rarity::Patchy, "in a tenth of the pixels"}}) {
      double among_few = 0;
      for (const std::size_t units : {44, 150, 445}) {
        const WindowRates rates = measure_small_class({instrument, rarity, units}, runs, seed_of_run(0));
        among_few = units == 44 ? rates.found.value : among_few;
        report.row({name, kind, io::concat(units),
                    report.judged(with_error(rates.found, 3),
                                  rates.found.value >= (units == 44 ? 0.5 : 0.9 * among_few)),
                    instrument == Instrument::Digest
                        ? "-"
                        : report.judged(with_error(rates.noise_windows, 2),
                                        rates.noise_windows.value <= released_noise)});
      }
    }
  }
  report.table(io::concat("Spectra of 25,000 centroids, ", runs, " studies"),
               {"Markers found", "With all true masses in -in_masses"});
  const RichRates rich = measure_rich_spectra(25'000, runs, seed_of_run(0));
  report.row({report.judged(with_error(rich.found, 3), rich.found.value >= 0.95 * rich.found_from_list.value),
              report.judged(with_error(rich.found_from_list, 3), rich.found_from_list.value >= 0.5)});
}

void report_peaks(Report& report, const Studies& studies, std::size_t runs) {
  report.table(io::concat("Faint peaks, planted in one class, that get a window, ", runs, " studies each"),
               {"Spectra", "In crowded stretches", "In empty stretches", "Faint real peaks with a window"});
  for (const std::filesystem::path& path : studies.spectra) {
    const PlantedPeakRates rates = measure_planted_peaks(RealSpectra(path), runs);
    // One species alone has each of these.
    constexpr std::array kOfSpecies = {4923.0, 5539.0, 5579.0};
    const auto held = std::ranges::count_if(kOfSpecies, [&](double mz) { return rates.has_window(mz); });
    // The limits were set for that study. In others, much taller neighbours may hide such peaks altogether.
    const bool is_judged = path.stem() == "species";
    const auto cell = [&](Estimate share) {
      return is_judged ? report.judged(with_error(share, 3), share.value >= 0.9) : with_error(share, 3);
    };
    report.row({path.stem(), cell(rates.crowded), cell(rates.empty),
                is_judged ? report.judged(io::concat(held, " of 3"), held == 3) : "-"});
  }
}

}  // namespace multipfa::validation
