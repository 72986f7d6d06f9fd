#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <sstream>
#include <utility>

#include "multipfa/spectra/writer.h"
#include "workspace.h"

namespace multipfa::test {
namespace {

using ::testing::HasSubstr;

struct Centroid {
  double mz = 0;
  double height = 0;
};

/// Centroids of 8 + 8 animals with 20 pixels each. Every tenth of the 80 molecules rises threefold.
class LinkedSignals : public Workspace {
 protected:
  static constexpr int kMolecules = 80;
  static constexpr std::size_t kMarkers = kMolecules / 10;
  /// What an instrument makes of the isotope peaks of one molecule in one pixel.
  using Instrument = std::function<void(int molecule, std::vector<Centroid>& peaks)>;

  static double mass_of(int molecule) { return 560 + 6.37 * molecule; }
  static bool is_marker(int molecule) { return molecule % 10 == 5; }
  double uniform() { return std::uniform_real_distribution<double>()(random_); }
  double scatter(double spread) { return std::exp(spread * std::normal_distribution<double>()(random_)); }

  /// With `twins`, each molecule has a neighbour 6 ppm above it that is a marker where it is one.
  void analyse(const Instrument& instrument, bool twins = false) {
    constexpr int kUnits = 16;
    constexpr int kPixels = 20;
    std::ostringstream xml, ibd, labels;
    const auto writer = spectra::imzml_writer(xml, ibd,
                                              {.spectra = std::size_t{kUnits} * kPixels,
                                               .type = spectra::SpectrumType::Centroid,
                                               .continuous = false,
                                               .uuid = {1}});
    labels << "x\ty\tclass\tunit\n";
    for (int unit = 0; unit < kUnits; ++unit) {
      std::vector<double> levels(twins ? 2 * kMolecules : kMolecules);
      for (int j = 0; j < std::ssize(levels); ++j)
        levels[j] = 1000 * (1 + j % 7) * scatter(0.2) * (unit % 2 == 0 && is_marker(j % kMolecules) ? 3 : 1);
      for (int x = 1; x <= kPixels; ++x) {
        write_pixel(*writer, {x, unit + 1}, levels, instrument);
        labels << x << '\t' << unit + 1 << (unit % 2 == 0 ? "\tcase\tu" : "\tcontrol\tu") << unit << '\n';
      }
    }
    writer->finish();
    write("a.imzML", xml.str());
    write("a.ibd", ibd.str());
    write("labels.tsv", labels.str());
    run("MultiPFA -in a.imzML -in_labels labels.tsv -out_molecules list.tsv -out_matrix matrix.tsv");
  }

  /// Expects so many rows within 0.5 Da of each marker and few others, and returns what the first is made of.
  std::string expect_rows_of_each_marker(std::ptrdiff_t rows) const {
    const Table list = table("list.tsv");
    for (int molecule = 5; molecule < kMolecules; molecule += 10) {
      const auto is_near = [&](const Table::Row& row) {
        return std::abs(number(row, "mz") - mass_of(molecule)) < 0.5;
      };
      EXPECT_EQ(std::ranges::count_if(list.rows, is_near), rows) << mass_of(molecule);
    }
    EXPECT_LE(list.rows.size(), (kMarkers + 3) * rows);
    return list.rows.at(0).at("made_of");
  }

 private:
  void write_pixel(spectra::SpectrumWriter& writer, spectra::Pixel place, const std::vector<double>& levels,
                   const Instrument& instrument) {
    std::vector<Centroid> all;
    for (int j = 0; j < std::ssize(levels); ++j) {
      const double mz = mass_of(j % kMolecules) * (j < kMolecules ? 1 : 1 + 6e-6);
      const double height = levels[j] * scatter(0.25);
      const double heavy = mz / 1800;
      std::vector<Centroid> peaks = {
          {mz, height}, {mz + 1.00335, height * heavy}, {mz + 2.0067, height * heavy * heavy / 2}};
      instrument(j % kMolecules, peaks);
      for (const Centroid& peak : peaks)
        all.push_back({peak.mz * scatter(4e-7), peak.height * scatter(0.05)});
    }
    std::ranges::sort(all, {}, &Centroid::mz);
    std::vector<double> mz;
    std::vector<float> heights;
    for (const Centroid& peak : all) {
      mz.push_back(peak.mz);
      heights.push_back(static_cast<float>(peak.height));
    }
    writer.write(place, mz, heights);
  }

  std::mt19937 random_{1};
};

TEST_F(LinkedSignals, SatellitesAboveAThresholdBelongToTheirPeak) {
  analyse([](int /*molecule*/, std::vector<Centroid>& peaks) {
    for (const Centroid peak : std::vector(peaks)) {
      for (const double ppm : {-90, -45, 45, 90}) {
        if (peak.height > 3000)
          peaks.push_back({peak.mz * (1 + ppm * 1e-6), peak.height * 2 / std::abs(ppm)});
      }
    }
  });
  EXPECT_THAT(expect_rows_of_each_marker(1), HasSubstr("(satellite)"));
}

TEST_F(LinkedSignals, ACentroidThatIsSometimesSplitIsOneMolecule) {
  analyse([&](int /*molecule*/, std::vector<Centroid>& peaks) {
    for (std::size_t i = 0, count = peaks.size(); i < count; ++i) {
      if (const double share = 0.3 + 0.4 * uniform(); uniform() < 0.4) {
        peaks.push_back({peaks[i].mz * (1 + 15e-6), peaks[i].height * share});
        peaks[i] = {peaks[i].mz * (1 - 15e-6), peaks[i].height * (1 - share)};
      }
    }
  });
  expect_rows_of_each_marker(1);
}

TEST_F(LinkedSignals, ACentroidThatIsAlwaysSplitAtRandomIsOneMolecule) {
  analyse([&](int /*molecule*/, std::vector<Centroid>& peaks) {
    for (std::size_t i = 0, count = peaks.size(); i < count; ++i) {
      const double share = 0.2 + 0.6 * uniform();
      peaks.push_back({peaks[i].mz * (1 + 10e-6), peaks[i].height * share});
      peaks[i].height *= 1 - share;
    }
  });
  EXPECT_THAT(expect_rows_of_each_marker(1), HasSubstr("(split)"));
}

TEST_F(LinkedSignals, MergedMobilityScansGiveEachMarkerOnce) {
  analyse([&](int /*molecule*/, std::vector<Centroid>& peaks) {
    constexpr double kStep = 20e-6;
    for (const Centroid peak : std::exchange(peaks, {})) {
      const double middle = std::log(peak.mz) / kStep;
      for (int offset = -2; offset <= 2; ++offset) {
        const double step = std::round(middle) + offset;
        peaks.push_back(
            {std::exp(step * kStep), peak.height * std::exp(-std::pow(step - middle, 2) / 2) * scatter(0.3)});
      }
    }
  });
  expect_rows_of_each_marker(1);
}

TEST_F(LinkedSignals, ASecondChargeBelongsToTheFirstAlsoInAStoredMatrixAndStoredWindows) {
  analyse([](int /*molecule*/, std::vector<Centroid>& peaks) {
    for (const Centroid peak : std::vector(peaks))
      peaks.push_back({(peak.mz + 1.007276) / 2, peak.height / 2});
  });
  EXPECT_THAT(expect_rows_of_each_marker(1), HasSubstr("(charge 2)"));
  run("MultiPFA -in_matrix matrix.tsv -out_molecules of_matrix.tsv\n"
      "MultiPFAMatrix -in a.imzML -in_labels labels.tsv -out_windows windows.tsv\n"
      "MultiPFA -in a.imzML -in_labels labels.tsv -in_windows windows.tsv -out_molecules of_windows.tsv");
  EXPECT_EQ(read("of_matrix.tsv"), read("list.tsv"));
  EXPECT_EQ(read("of_windows.tsv"), read("list.tsv"));
}

TEST_F(LinkedSignals, IsotopesThatDeuteriumMadeTallStayWithTheirMolecule) {
  analyse([](int /*molecule*/, std::vector<Centroid>& peaks) {
    const Centroid first = peaks.front();
    peaks.resize(1);
    for (const double share : {1.1, 0.7, 0.3})
      peaks.push_back({peaks.back().mz + 1.0055, first.height * share});
  });
  EXPECT_THAT(expect_rows_of_each_marker(1), ::testing::ContainsRegex("isotope.*isotope.*isotope"));
}

TEST_F(LinkedSignals, ANeighbourAtSixPpmThatVariesOnItsOwnStaysAMoleculeThoughBothAreMarkers) {
  analyse([](int /*molecule*/, std::vector<Centroid>& /*peaks*/) {}, true);
  expect_rows_of_each_marker(2);
}

using SimulatedArtefacts = Workspace;

TEST_F(SimulatedArtefacts, HumpsAndSecondChargesOfProteinsMakeNoRows) {
  run("MultiPFASimulator -out a.imzML -out_labels labels.tsv -out_truth truth.tsv -spectra:kind proteins "
      "-mz:min 2000 "
      "-mz:max 20000 -spectra:artefacts -cohort:classes control case -cohort:markers 30 -cohort:pixels 4\n"
      "MultiPFA -in a.imzML -in_labels labels.tsv -out_molecules list.tsv");
  const Table list = table("list.tsv");
  std::size_t found = 0;
  for (const Table::Row& marker : table("truth.tsv").rows)
    found += std::ranges::any_of(list.rows, [&](const Table::Row& row) {
      return std::abs(number(row, "mz") / number(marker, "mz") - 1) < 1e-3;
    });
  EXPECT_GE(found, 27U);
  // Over twenty of the markers' further peaks would be rows.
  EXPECT_LE(list.rows.size(), found + 6);
  EXPECT_THAT(read("list.tsv"), ::testing::AllOf(HasSubstr("(charge 2)"), HasSubstr("(shoulder)")));
}

}  // namespace
}  // namespace multipfa::test
