// Advice on spectra and features that names an option must work when it is followed.

#include <gmock/gmock.h>

#include <cmath>

#include "example_file.h"
#include "multipfa/io/wording.h"
#include "multipfa/io/zip_archive.h"
#include "spot_formats.h"
#include "workspace.h"

namespace multipfa::test {
namespace {

using namespace spectra::example;

class SpectraAdvice : public Workspace {
 protected:
  using Options = std::initializer_list<std::string>;

  /// `faulty` is refused with the advice, and each of `mended` runs. Both follow `same`.
  void expect_mended(const std::string& same, const std::string& faulty, const std::string& advice,
                     Options mended) const {
    const Outcome refused = shell(command(same + ' ' + faulty));
    EXPECT_NE(refused.code, 0) << same << ' ' << faulty;
    EXPECT_THAT(refused.errors, ::testing::HasSubstr(advice));
    for (const std::string& options : mended) {
      const Outcome outcome = shell(command(io::concat(same, ' ', options)));
      EXPECT_EQ(outcome.code, 0) << advice << '\n' << options << '\n' << outcome.errors;
    }
  }

  /// `faulty` runs with a warning that has the advice, and each of `mended` runs without it.
  void expect_quieted(const std::string& same, const std::string& faulty, const std::string& advice,
                      Options mended) const {
    EXPECT_THAT(run(command(io::concat(same, ' ', faulty, " 2>&1"))), ::testing::HasSubstr(advice));
    for (const std::string& options : mended)
      EXPECT_THAT(run(command(io::concat(same, ' ', options, " 2>&1"))),
                  ::testing::Not(::testing::HasSubstr(advice)));
  }

  static std::string command(const std::string& options) { return "MultiPFAMatrix -out m.tsv " + options; }

  /// Points 0.25 apart, with peaks at m/z 810, 830 and so on.
  static Scan profile(double height, double first = 800, double last = 1200, double drift = 0) {
    std::vector<double> mz, values;
    for (int i = 0; first + 0.25 * i <= last; ++i) {
      mz.push_back(first + 0.25 * i);
      values.push_back(10 + height * std::exp(-std::pow(std::fmod(mz.back() - drift, 20) - 10, 2)));
    }
    return {doubles(mz), floats(values), cv("MS:1000128")};
  }

  void write_mzml(const std::string& name, const std::vector<Scan>& scans) const {
    write(name, as_mzml({scans}));
  }
  void write_peaks_and_flat() const {
    write_mzml("peaks.mzML", std::vector(4, profile(500)));
    write_mzml("flat.mzML", std::vector(4, profile(0)));
    write("masses.tsv", "mz\n810\n830\n");
  }
};

TEST_F(SpectraAdvice, OnTheTwoFilesOfAnImzml) {
  const Imzml pair = as_imzml({});
  write("a.imzML", pair.xml);
  write("moved.ibd", pair.ibd);
  expect_mended("-in a.imzML", "", "with -in_ibd, in the same order", {"-in_ibd moved.ibd"});
  run("cp moved.ibd A.ibd; cp moved.ibd a.IBD; cp moved.ibd copy.ibd");
  expect_mended("-in a.imzML", "", "differ only in case", {"-in_ibd a.IBD", "-in_ibd moved.ibd"});
  expect_mended("-in a.imzML", "-in_ibd moved.ibd copy.ibd", "Give one for each imzML", {"-in_ibd copy.ibd"});
  write("a.ibd", 'x' + pair.ibd.substr(1));
  expect_mended("-in a.imzML", "", "use -read:ignore_uuid", {"-read:ignore_uuid"});
  expect_mended("-in a.imzML -read:ignore_uuid", "-read:names x y", "Give one for each file of -in",
                {"-read:names x"});
}

TEST_F(SpectraAdvice, OnPolarities) {
  write_mzml("plus.mzML", {{.terms = cv("MS:1000130")}});
  write_mzml("minus.mzML", {{.terms = cv("MS:1000129")}});
  expect_mended("-in plus.mzML minus.mzML", "", "-read:polarity positive, negative or pool",
                {"-read:polarity positive", "-read:polarity negative", "-read:polarity pool"});
  expect_mended("-in minus.mzML", "-read:polarity positive", "Set -read:polarity to auto",
                {"-read:polarity auto"});
}

TEST_F(SpectraAdvice, OnDamage) {
  const Scan damaged{.intensity = floats({1, 2})};
  write_mzml("some.mzML", {Scan(), damaged});
  write_mzml("all.mzML", {damaged});
  for (const char* files : {"-in some.mzML", "-in all.mzML some.mzML"})
    expect_mended(files, "", "with -read:skip_damaged", {"-read:skip_damaged"});
  EXPECT_THAT(shell(command("-in all.mzML")).errors,
              ::testing::AllOf(::testing::HasSubstr("intensities"),
                               ::testing::Not(::testing::HasSubstr("skip_damaged"))));
}

TEST_F(SpectraAdvice, OnBrukerData) {
  const std::vector counts(100, 5);
  Members plate = flex_spectrum("0_A1/1/1SLin", counts);
  write("linear.zip", io::zipped(plate));
  expect_mended("-in linear.zip", "-read:detector reflector", "Set -read:detector to auto",
                {"-read:detector auto"});
  std::ranges::copy(flex_spectrum("0_A1/1/1SRef", counts), std::back_inserter(plate));
  write("both.zip", io::zipped(plate));
  for (const auto& [choice, used] : {std::pair{"linear", "1SLin"}, {"reflector", "1SRef"}}) {
    write("labels.tsv", io::concat("file\tclass\n", used, "\ta\n"));
    EXPECT_THAT(
        run(command(io::concat("-in both.zip -in_labels labels.tsv -read:detector ", choice, " 2>&1"))),
        ::testing::HasSubstr("Set -read:detector to linear or reflector"));
  }
  std::ranges::copy(flex_spectrum("0_A2/1/1SRef", counts, "##$TD= 200\n"), std::back_inserter(plate));
  write("short.zip", io::zipped(plate));
  expect_mended("-in short.zip", "", "with -read:skip_damaged", {"-read:skip_damaged"});
}

TEST_F(SpectraAdvice, OnFilesThatBelongElsewhere) {
  write_peaks_and_flat();
  run("MultiPFAMatrix -in peaks.mzML -out_windows windows.tsv");
  expect_mended("-in peaks.mzML", "-in_windows masses.tsv", "A list of masses belongs in -in_masses",
                {"-in_masses masses.tsv"});
  run("sed '/^windows_format/s/\\t[0-9]*/\\t99/' windows.tsv >later.tsv");
  expect_mended("-in peaks.mzML", "-in_windows later.tsv", "again with MultiPFAMatrix -out_windows",
                {"-in_windows windows.tsv"});
  run("MultiPFASimulator -out_matrix plain.xlsx -cohort:units 4 -cohort:features 60");
  expect_mended("", "-in plain.xlsx", "A matrix belongs in -in_matrix", {});
  run("MultiPFA -in_matrix plain.xlsx -out list.tsv");
}

TEST_F(SpectraAdvice, OnOptionsThatDoNotGoTogether) {
  write_peaks_and_flat();
  const std::string in = "-in peaks.mzML ";
  expect_mended(in + "-mz:min 900", "-mz:max 850", "must be below -mz:max", {"-mz:max 950"});
  expect_mended(in + "-resample:mode list", "", "needs the masses in -in_masses", {"-in_masses masses.tsv"});
  expect_mended(in + "-normalize:method standard", "", "standard in -normalize:mz", {"-normalize:mz 810"});
  expect_mended(in, "-normalize:mz 810", "Set that method, or leave out -normalize:mz",
                {"-normalize:mz 810 -normalize:method standard", ""});
  expect_mended(in, "-in_masses masses.tsv -resample:mode bins",
                "Set the mode to list, or leave out -in_masses",
                {"-in_masses masses.tsv -resample:mode list", "-resample:mode bins"});
  expect_mended(in, "-resample:mode native -resample:width 1",
                "Leave out -resample:width, or use the mode bins",
                {"-resample:mode native", "-resample:mode bins -resample:width 1"});
  for (const char* moving : {"-cleanup:lock_masses 810", "-cleanup:align on"})
    expect_mended(in + moving, "-resample:mode native", "Use the mode peaks or bins",
                  {"-resample:mode peaks", "-resample:mode bins"});
  expect_mended(in, "-resample:mode peptide -resample:width 2", "Give a smaller width, or use the mode bins",
                {"-resample:mode peptide -resample:width 1", "-resample:mode bins -resample:width 2"});
  expect_mended(in + "-resample:mode peptide -resample:unit ppm", "-resample:width 1000",
                "Give a smaller width", {"-resample:width 500"});
  expect_mended(in + "-cleanup:lock_tolerance 500", "", "Give both or neither", {"-cleanup:lock_masses 810"});
  expect_mended(in + "-cleanup:lock_masses 810", "-cleanup:lock_tolerance 60000", "Give a smaller one",
                {"-cleanup:lock_tolerance 5000"});
}

TEST_F(SpectraAdvice, OnRangesAndWindows) {
  write_peaks_and_flat();
  const std::string in = "-in peaks.mzML ";
  expect_mended(in, "-mz:min 2000", "m/z 800 to 1200 that the files share. Change them", {"-mz:min 900"});
  expect_mended(in + "-resample:mode peptide -mz:min 900.6", "-mz:max 900.9",
                "Widen it with -mz:min and -mz:max", {"-mz:max 905"});
  write_mzml("narrow.mzML", {profile(0, 900.5, 901.25)});
  expect_mended("-in narrow.mzML", "-resample:mode peptide", "Use -resample:mode bins",
                {"-resample:mode bins"});
  expect_mended(in + "-resample:mode bins", "-resample:width 0.0001",
                "Narrow the range with -mz:min and -mz:max, or use -resample:mode bins with a larger "
                "-resample:width or none",
                {"-resample:width 0.0001 -mz:min 900 -mz:max 901", "-resample:width 1", ""});
  expect_mended(in + "-in_masses masses.tsv", "-mz:min 900", "Check the list, -mz:min and -mz:max",
                {"-mz:min 805"});
  write_mzml("zero.mzML", {profile(500, 0, 400)});
  expect_mended("-in zero.mzML -resample:mode bins", "-resample:width 1000 -resample:unit ppm",
                "Set -mz:min, or give the width in Da",
                {"-resample:width 1000 -resample:unit ppm -mz:min 100", "-resample:width 1"});
  std::vector scans(8, profile(500));
  scans[3] = profile(500, 800, 1000);
  write_mzml("short.mzML", scans);
  write("one.tsv", "file\tclass\tunit\nshort.mzML\ta\tu\n");
  expect_quieted("-in short.mzML -in_labels one.tsv", "", "narrow the range with -mz:min and -mz:max",
                 {"-mz:max 1000"});
}

TEST_F(SpectraAdvice, OnAxesAndStoredWindows) {
  write_peaks_and_flat();
  write_mzml("other.mzML", std::vector(4, profile(500, 799.9, 1201)));
  expect_mended("-in peaks.mzML other.mzML", "-resample:mode native", "Use the mode peaks or bins",
                {"-resample:mode peaks", "-resample:mode bins"});
  for (const char* mode : {"native", "peaks", "bins"})
    run(io::concat("MultiPFAMatrix -in peaks.mzML -resample:mode ", mode, " -out_windows ", mode, ".tsv"));
  expect_mended("-in other.mzML", "-in_windows native.tsv",
                "Choose the windows with -resample:mode peaks or bins",
                {"-in_windows peaks.tsv", "-in_windows bins.tsv"});
  const std::string stored = "-in peaks.mzML -in_windows peaks.tsv";
  expect_mended(stored, "-resample:mode list", "Leave out -resample:mode", {""});
  expect_mended(stored, "-cleanup:lock_masses 810", "the same -cleanup:lock_masses", {""});
}

TEST_F(SpectraAdvice, OnSpectraWithoutPeaks) {
  write_peaks_and_flat();
  const std::string in = "-in flat.mzML ";
  expect_mended(in, "-resample:mode peaks", "Use -resample:mode bins", {"-resample:mode bins"});
  expect_mended(in + "-resample:width 1", "-resample:mode peaks", "Use -resample:mode bins",
                {"-resample:mode bins"});
  expect_mended(in + "-in_masses masses.tsv", "", "Give -resample:width", {"-resample:width 1"});
  for (const std::string step : {"-cleanup:align", "-cleanup:baseline", "-cleanup:failed_spectra"})
    expect_mended(in + step, "on", "Set it to auto or off", {"auto", "off"});
}

TEST_F(SpectraAdvice, OnCleaningAndNormalising) {
  write_peaks_and_flat();
  const std::string in = "-in peaks.mzML ";
  expect_mended(in, "-cleanup:min_tic 1e9", "lower -cleanup:min_tic", {"-cleanup:min_tic 100"});
  expect_mended(in, "-cleanup:lock_masses 814 -cleanup:lock_tolerance 100",
                "Check -cleanup:lock_masses, or widen -cleanup:lock_tolerance",
                {"-cleanup:lock_masses 810 -cleanup:lock_tolerance 100",
                 "-cleanup:lock_masses 814 -cleanup:lock_tolerance 6000"});
  expect_mended(in + "-normalize:method standard", "-normalize:mz 2000", "Check -normalize:mz",
                {"-normalize:mz 810"});
  write_mzml("sparse.mzML", std::vector(3, Scan{.intensity = floats({1, 0, 0})}));
  expect_mended("-in sparse.mzML -normalize:method standard", "-normalize:mz 200", "check -normalize:mz",
                {"-normalize:mz 100"});
  expect_mended("-in sparse.mzML", "-mz:min 150", "check the export, -mz:min and -mz:max", {"-mz:min 50"});
  expect_mended("-in sparse.mzML", "-normalize:method median_ratio", "Use tic", {"-normalize:method tic"});
}

TEST_F(SpectraAdvice, OnMassesThatAreOff) {
  write_peaks_and_flat();
  expect_quieted("-in peaks.mzML -cleanup:align off -resample:mode", "peptide",
                 "resolved isotopes, use -resample:mode peaks", {"peaks"});
  write_mzml("drifted.mzML", std::vector(2, profile(500, 800, 1200, 0.2)));
  run("cp peaks.mzML again.mzML");
  expect_quieted("-in peaks.mzML again.mzML drifted.mzML -resample:mode bins",
                 "-resample:width 0.25 -cleanup:align off",
                 "Use -cleanup:align, -cleanup:lock_masses, or a larger -resample:width",
                 {"-resample:width 0.25 -cleanup:align on", "-resample:width 5 -cleanup:align off",
                  "-resample:width 0.25 -cleanup:align off -cleanup:lock_masses 810 1190"});
}

TEST_F(SpectraAdvice, OnOptionsThatStoredWindowsOverrule) {
  write_peaks_and_flat();
  run("MultiPFAMatrix -in peaks.mzML -out_windows all.tsv\nMultiPFAMatrix -in peaks.mzML -mz:min 900 "
      "-out_windows heavy.tsv");
  expect_quieted("-in peaks.mzML -mz:min 900 -in_windows", "all.tsv", "Give them when the windows are chosen",
                 {"heavy.tsv"});
}

TEST_F(SpectraAdvice, OnSpectraOfNoise) {
  std::vector scans(200, Scan{doubles({100, 150, 200, 250, 300}), floats({50, 60, 70, 80, 90})});
  scans.push_back({doubles({120, 170, 220, 270}), floats({1, 1, 1, 1})});
  write_mzml("noise.mzML", scans);
  write("one.tsv", "file\tclass\tunit\nnoise.mzML\ta\tu\n");
  expect_quieted("-in noise.mzML -in_labels one.tsv -resample:mode peaks", "", "try -cleanup:min_tic",
                 {"-cleanup:min_tic 10"});
}

TEST_F(SpectraAdvice, OnTheTypeOfSpectra) {
  Scan scan = profile(500);
  scan.terms = "";
  write("unstated.mzML", as_mzml({{scan}, ""}));
  write_mzml("misstated.mzML", {scan});
  for (const char* in : {"-in unstated.mzML", "-in misstated.mzML"})
    expect_quieted(in, "", "Set -read:spectrum_type to decide",
                   {"-read:spectrum_type profile", "-read:spectrum_type centroid"});
}

}  // namespace
}  // namespace multipfa::test
