// The calibrations of Bruker spectra, and which of a plate's spectra are used.

#include <cmath>

#include "multipfa/io/wording.h"
#include "reading.h"
#include "spot_formats.h"

namespace multipfa::spectra::example {
namespace {

class BrukerPlate : public Reading {
 protected:
  void add(const std::string& folder, const std::string& parameters = "",
           const std::vector<int>& counts = {1, 2}) const {
    std::filesystem::create_directories(scratch / ("plate/" + folder));
    for (const auto& [name, bytes] : flex_spectrum("plate/" + folder, counts, parameters))
      scratch.write(name, bytes);
  }
  std::vector<Points> read_plate() { return read_path(scratch / "plate"); }
};

TEST_F(BrukerPlate, TheCubicCalibrationIsAppliedWithoutAWarning) {
  add("1", kCubicCalibration, std::vector(3000, 1));
  const std::vector<double> mz = read_plate().at(0).mz;
  ASSERT_EQ(mz.size(), 3000U);
  for (int i = 0; i < 3000; ++i) {
    const double u = std::sqrt(mz[i] - 34);
    ASSERT_NEAR(400 + 500 * u + 6 * u * u - 0.06 * u * u * u, 20000 + 2 * i, 1e-7);
  }
  EXPECT_THAT(tallies(), IsEmpty());
}

TEST_F(BrukerPlate, TheHighPrecisionCalibrationIsAppliedWithinItsLimits) {
  add("1", "", std::vector(500, 1));
  add("2", kPreciseCalibration, std::vector(500, 1));
  const std::vector<Points> spectra = read_plate();
  const double first = spectra.at(0).mz.front();
  EXPECT_NEAR(spectra.at(1).mz.front(), first - (0.5 - 0.0002 * first), 1e-9);
  EXPECT_EQ(spectra.at(1).mz.back(), spectra.at(0).mz.back());
  EXPECT_THAT(tallies(), IsEmpty());
}

TEST_F(BrukerPlate, CalibrationsThatAreNotInUseChangeNothing) {
  add("1");
  add("2", "##$HPClUse= yes\n##$HPClOrd= 0\n##$HPClBLo= 0\n##$HPClBHi= 0\n");
  add("3", io::concat("##$HPClUse= no\n", kPreciseCalibration));
  add("4", "##$NTBCal= <V1.0CTOF2CalibrationConstants 0 0 0 0 0 0 0 -1>\n");
  const std::vector<Points> spectra = read_plate();
  for (std::size_t i = 1; i < 4; ++i)
    EXPECT_EQ(spectra.at(i).mz, spectra.at(0).mz) << i;
  EXPECT_THAT(tallies(), IsEmpty());
}

TEST_F(BrukerPlate, ACalibrationInUseThatCannotBeReadIsWarnedOf) {
  add("1", io::concat("##$HPCStr= <>\n", kPreciseCalibration));
  add("2", "##$NTBCal= <V2.0CTOF2CalibrationConstants 20000 2 400 4000000 6 -0.06 -34 2>\n");
  read_plate();
  EXPECT_THAT(tallies(), ElementsAre("finer_calibration 2"));
}

TEST_F(BrukerPlate, FragmentSpectraAreLeftOut) {
  add("0_A1/1/1SRef", "##$SPType= 0\n##$Lift1= 0\n##$Lift2= 0\n##$TLift= 0\n");
  add("0_A1/2/1SRef", "##$SPType= 1\n");
  add("0_A1/3/1SRef", "##$SPType= 2\n");
  add("0_A1/4/1SRef", "##$Lift1= 19\n##$Lift2= 3.2\n");
  add("0_A1/5/1SRef", "##$TLift= 4.5\n");
  add("0_A1/1/1296.7.LIFT/1SRef");
  read_plate();
  EXPECT_THAT(index().ids, ElementsAre("0_A1/1/1SRef"));
  EXPECT_THAT(tallies(), ElementsAre("not_ms1 5"));
}

TEST_F(BrukerPlate, CalibrationFoldersAreNoSamplesUnlessThereIsNothingElse) {
  add("Calibration/0_A1/1/1SLin", "##$DELAY= 9000\n");
  add("day 2/calibration_2/0_A1_1SLin");
  add("calibration failed rat/0_B1/1/1SLin");
  const double first = read_plate().at(0).mz.front();
  EXPECT_THAT(index().ids, ElementsAre("calibration failed rat/0_B1/1/1SLin"));
  EXPECT_EQ(index().mz_min, first);
  EXPECT_THAT(tallies(), ElementsAre("calibration_spectra 2"));
  EXPECT_EQ(
      open_cohort({scratch / "plate/Calibration", scratch / "plate/calibration failed rat"}, options, *log)
          .size(),
      1U);
  EXPECT_EQ(read_path(scratch / "plate/Calibration").size(), 1U);
}

TEST_F(BrukerPlate, LinearAndReflectorSpectraAreNotMixedUnasked) {
  add("a/0_A1/1/1SLin", "##$DELAY= 40000\n");
  add("a/0_A1/1/1SRef");
  add("b/0_A2_1SLin", "##$DELAY= 40000\n");
  add("c/renamed", "##$AQOP_m= 1\n");
  const double last = read_plate().at(0).mz.back();
  EXPECT_THAT(index().ids, ElementsAre("a/0_A1/1/1SRef", "c/renamed"));
  EXPECT_EQ(index().mz_max, last);
  EXPECT_EQ(index().acquisitions.size(), 2U);
  EXPECT_THAT(tallies(), ElementsAre("other_detector 2"));
  options.detector = DetectorChoice::Linear;
  read_plate();
  EXPECT_THAT(index().ids, ElementsAre("a/0_A1/1/1SLin", "b/0_A2_1SLin"));
  options.detector = DetectorChoice::Pool;
  EXPECT_EQ(read_plate().size(), 4U);
  EXPECT_TRUE(log->has_warning("pooled_detectors"));
}

TEST_F(BrukerPlate, TheDetectorWithMoreSpectraIsChosenOnceForAllInputs) {
  for (const char* folder : {"a/0_A1/1/1SLin", "a/0_A1/1/1SRef", "b/0_A2/1/1SLin"})
    add(folder);
  cohort = open_cohort({scratch / "plate/a", scratch / "plate/b"}, options, *log);
  EXPECT_THAT(index().ids, ElementsAre("0_A1/1/1SLin"));
  EXPECT_EQ(cohort.size(), 2U);
}

TEST_F(BrukerPlate, DamagedSpotsAreLeftOutOnRequest) {
  add("1", "", {5, 6});
  add("2", "##$TD= 3\n");
  add("3", "##$ML1= none\n");
  add("4");
  std::filesystem::remove(scratch / "plate/4/acqu");
  add("5", "", {7, 8});
  EXPECT_TRUE(test::refuses([&] { read_plate(); }, ErrorKind::Corrupt,
                            {"plate", "'2'", "declares 3", "`skip_damaged`"}));
  options.skip_damaged = true;
  EXPECT_THAT(read_plate().at(1).intensity, ElementsAre(7, 8));
  EXPECT_THAT(index().ids, ElementsAre("1", "5"));
  EXPECT_THAT(tallies(), ElementsAre("damaged_spectra 3"));
  EXPECT_THAT(log->notes(), ::testing::Contains(HasSubstr("'4'")));
}

TEST_F(BrukerPlate, AnEmptyFidIsAnEmptySpectrum) {
  add("1", "##$TD= 2\n", {});
  add("2");
  EXPECT_THAT(read_plate().at(0).mz, IsEmpty());
}

}  // namespace
}  // namespace multipfa::spectra::example
