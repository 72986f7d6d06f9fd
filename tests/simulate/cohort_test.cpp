#include "multipfa/simulate/cohort.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <sstream>

#include "multipfa/spectra/spectrum_file.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::simulate {
namespace {

using Table = std::vector<std::vector<std::string>>;

Table cells_of(const std::string& text) {
  Table table;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    table.emplace_back();
    for (std::string cell; std::getline(cells, cell, '\t');)
      table.back().push_back(cell);
  }
  return table;
}

struct Measured {
  std::vector<double> mz;
  std::vector<double> intensity;
  bool operator==(const Measured&) const = default;

  double area_at(double centre) const { return moment(centre, 0); }
  double centre_near(double centre) const { return moment(centre, 1) / moment(centre, 0); }
  double moment(double centre, int power) const {
    double sum = 0;
    for (std::size_t i = 0; i < mz.size(); ++i)
      sum += std::abs(mz[i] - centre) < 0.3 ? intensity[i] * std::pow(mz[i], power) : 0;
    return sum;
  }
};

class SimulatedCohort : public testing::Test {
 protected:
  SimulatedCohort() {
    cohort_.units = 4;
    cohort_.pixels = 1;
  }

  /// Returns the spectra of all files, in the order of the labels.
  std::vector<Measured> simulate(const std::vector<std::string>& names) {
    const test::Scratch scratch;
    std::vector<CohortFile> files;
    std::vector<std::filesystem::path> paths;
    for (const std::string& name : names) {
      files.push_back({scratch / name});
      paths.push_back(scratch / name);
    }
    io::OutputFiles outputs;
    io::Log log;
    std::ostringstream labels;
    truth_ = write_cohort(cohort_, instrument_, files, outputs, &labels, log);
    outputs.commit();
    labels_ = cells_of(labels.str());

    std::vector<Measured> all;
    for (const auto& file : spectra::open_cohort(paths, {}, log)) {
      const auto reader = file->reader();
      for (std::size_t i = 0; i < file->index().size; ++i) {
        const spectra::Spectrum spectrum = reader->read(i);
        const auto copy = [](auto values) { return std::vector<double>(values.begin(), values.end()); };
        all.push_back({copy(spectrum.mz), std::visit(copy, spectrum.intensity)});
      }
    }
    return all;
  }

  CohortOptions cohort_;
  SpectraOptions instrument_;
  Truth truth_;
  Table labels_;
};

TEST_F(SimulatedCohort, TheSeedAloneDecidesTheSpectra) {
  const std::vector<Measured> continuous = simulate({"a.imzML"});
  ASSERT_EQ(continuous.size(), 12);
  EXPECT_TRUE(simulate({"a.mzML"}) == continuous);
  instrument_.continuous = false;
  instrument_.zlib = true;
  EXPECT_TRUE(simulate({"a.imzML"}) == continuous);
  cohort_.seed = 2;
  EXPECT_FALSE(simulate({"a.imzML"}) == continuous);
}

TEST_F(SimulatedCohort, MarkersChangeByTheirStatedFold) {
  cohort_.classes = {"a", "b"};
  cohort_.units = 400;
  instrument_.centroid = true;
  for (const Analytes analytes : {Analytes::Peptides, Analytes::Proteins, Analytes::Lipids}) {
    instrument_.analytes = analytes;
    const std::vector<Measured> all = simulate({"a.imzML"});
    ASSERT_EQ(std::ranges::count(truth_.markers, 0, &Marker::isotope), 10);
    for (const Marker& marker : truth_.markers) {
      std::map<std::string, double> sums;
      for (std::size_t i = 0; i < all.size() && marker.isotope == 0; ++i)
        sums[labels_[i + 1][3]] += all[i].area_at(marker.mz);
      if (!sums.empty()) {
        EXPECT_NEAR(std::log2(sums["b"] / sums["a"]), marker.log2_fold_change, 0.25) << marker.mz;
      }
    }
  }
}

TEST_F(SimulatedCohort, TrypsinPeaksLieWhereTheDriftOfTheirFilePutsThem) {
  instrument_.drift_da = {0, 0.15};
  instrument_.drift_ppm = {100};
  const std::vector<Measured> all = simulate({"a.imzML", "b.imzML"});
  for (const double mz : {842.5094, 1045.5637}) {
    EXPECT_NEAR(all.front().centre_near(mz + 0.1), mz * 1.0001, 0.01);
    EXPECT_NEAR(all.back().centre_near(mz + 0.25), mz * 1.0001 + 0.15, 0.01);
  }
}

TEST_F(SimulatedCohort, JitterMovesEachSpectrumOnItsOwn) {
  cohort_.units = 100;
  instrument_.centroid = true;
  instrument_.jitter_ppm = 20;
  double squares = 0;
  for (const Measured& spectrum : simulate({"a.imzML"}))
    squares += std::pow((spectrum.centre_near(842.5094) / 842.5094 - 1) * 1e6, 2);
  EXPECT_NEAR(std::sqrt(squares / 300), 20, 3);
}

TEST_F(SimulatedCohort, FilesHoldEveryClassOrOneEach) {
  const auto classes_by_file = [&] {
    std::map<std::string, std::multiset<std::string>> classes;
    for (std::size_t i = 1; i < labels_.size(); ++i)
      classes[labels_[i][0]].insert(labels_[i][2]);
    return classes;
  };
  cohort_.classes = {"x", "y"};
  simulate({"a.mzML", "b.mzML"});
  EXPECT_THAT(labels_[0], testing::ElementsAre("file", "spectrum", "class", "unit"));
  EXPECT_THAT(classes_by_file()["b.mzML"], testing::ElementsAre("x", "x", "y", "y"));
  cohort_.file_per_class = true;
  simulate({"a.mzML", "b.mzML"});
  EXPECT_THAT(classes_by_file()["b.mzML"], testing::ElementsAre("y", "y", "y", "y"));
}

TEST_F(SimulatedCohort, APairedPatientHasACompactCoreOfEveryClass) {
  cohort_.paired = true;
  cohort_.pixels = 21;
  instrument_.points = 100;
  simulate({"a.imzML"});
  std::set<std::string> patients;
  std::set<std::pair<int, int>> places;
  std::map<std::string, std::set<int>> columns_of_core;
  for (std::size_t i = 1; i < labels_.size(); ++i) {
    patients.insert(labels_[i][4]);
    places.emplace(std::stoi(labels_[i][1]), std::stoi(labels_[i][2]));
    columns_of_core[labels_[i][3] + labels_[i][4]].insert(std::stoi(labels_[i][1]));
  }
  EXPECT_EQ(patients.size(), 4);
  EXPECT_EQ(places.size(), 12 * 21);
  EXPECT_EQ(columns_of_core.size(), 12);
  for (const auto& [core, columns] : columns_of_core)
    EXPECT_EQ(*columns.rbegin() - *columns.begin(), 4) << core;
}

TEST_F(SimulatedCohort, TrypsinFreesEachMarkerFromItsProtein) {
  simulate({"a.imzML"});
  ASSERT_FALSE(truth_.markers.empty());
  for (const Marker& marker : truth_.markers) {
    const auto protein = std::ranges::find(truth_.proteins, marker.protein, &Protein::name);
    ASSERT_NE(protein, truth_.proteins.end());
    EXPECT_THAT(protein->sequence, testing::ContainsRegex("[KR]" + marker.sequence + "[^P]"));
    EXPECT_THAT(marker.sequence, testing::MatchesRegex("[^PKR][^KR]*[KR]"));
  }
}

TEST_F(SimulatedCohort, RefusesOptionsThatCannotBeMet) {
  const auto refuses = [&](const std::vector<std::string>& names, std::string_view phrase) {
    return test::refuses([&] { simulate(names); }, io::ErrorKind::IllegalParameter, {phrase});
  };
  EXPECT_TRUE(refuses({"a.txt"}, ".imzML or .mzML"));
  EXPECT_TRUE(refuses({"a.mzML", "b.mzML", "c.mzML", "d.mzML", "e.mzML"}, "`units`"));
  instrument_.drift_da = {0.1, 0.2};
  EXPECT_TRUE(refuses({"a.mzML"}, "`drift_da` has 2 values"));
  cohort_.markers = 1000;
  EXPECT_TRUE(refuses({"a.mzML"}, "`markers`"));
  cohort_.mz_max = cohort_.mz_min;
  EXPECT_TRUE(refuses({"a.mzML"}, "mass range is empty"));
}

TEST_F(SimulatedCohort, OnlyTheStatedColumnsOfAMatrixDiffer) {
  cohort_.classes = {"a", "b"};
  cohort_.units = 300;
  std::ostringstream out;
  const Truth truth = write_cohort_matrix(cohort_, 50, out);
  const Table table = cells_of(out.str());
  ASSERT_EQ(table.size(), 601);
  ASSERT_EQ(table[0].size(), 52);
  EXPECT_EQ(truth.markers.size(), 10);
  for (std::size_t column = 2; column < table[0].size(); ++column) {
    double change = 0;
    for (std::size_t row = 1; row < table.size(); ++row)
      change += std::log2(std::stod(table[row][column])) / (table[row][1] == "b" ? 300 : -300);
    const auto marker = std::ranges::find(truth.markers, std::stod(table[0][column]), &Marker::mz);
    EXPECT_NEAR(change, marker == truth.markers.end() ? 0 : marker->log2_fold_change, 0.2);
  }
}

}  // namespace
}  // namespace multipfa::simulate
