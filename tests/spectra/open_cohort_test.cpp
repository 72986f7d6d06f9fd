#include <sys/resource.h>

#include <cstdlib>

#include "multipfa/spectra/formats.h"
#include "reading.h"
#include "spot_formats.h"

namespace multipfa::spectra::example {
namespace {

class OpenCohort : public Reading {
 protected:
  ::testing::AssertionResult cohort_refused(const std::vector<std::filesystem::path>& paths, ErrorKind kind,
                                            std::initializer_list<std::string_view> phrases) {
    return test::refuses([&] { open_cohort(paths, options, *log); }, kind, phrases);
  }
};

TEST_F(OpenCohort, UnusableInputsGetTheirOwnKindOfError) {
  EXPECT_TRUE(cohort_refused({}, ErrorKind::MissingParameter, {"`spectrum_paths`"}));
  EXPECT_TRUE(cohort_refused({scratch / "none.imzML"}, ErrorKind::NotFound, {"none.imzML"}));
  EXPECT_TRUE(cohort_refused({scratch.path()}, ErrorKind::Unreadable, {"folder"}));
  EXPECT_TRUE(refused(std::string(), ErrorKind::Empty, {"a.mzML"}));
  EXPECT_TRUE(refused(File{{}}, ErrorKind::Empty, {"a.imzML", "no spectra"}));
  EXPECT_TRUE(refused(file_with(doubles({}), floats({})), ErrorKind::Empty, {"spectra are empty"}));
  EXPECT_TRUE(refused(edited({}, "MS:100051", "MS:900051"), ErrorKind::Corrupt, {"no array is declared"}));
}

TEST_F(OpenCohort, EmptyFilesOfEveryKindAreLeftOutAndNamed) {
  const std::vector paths = {scratch.write("none.mzML", as_mzml(File{{}})),
                             scratch.write("no_bytes.mzML", ""),
                             write(as_imzml(File{{}}), "none"),
                             write(as_imzml(file_with(doubles({}), floats({}))), "no_points"),
                             scratch.write("none.mzXML", "<mzXML><msRun/></mzXML>"),
                             scratch.write("heading.txt", "mz\tintensity\n"),
                             scratch.write("none.xlsx", workbook_file({{"A1", sheet_row({"Spectrum: a"})}})),
                             scratch.write("good.mzML", as_mzml({}))};
  cohort = open_cohort(paths, options, *log);
  EXPECT_EQ(cohort.size(), 1U);
  EXPECT_EQ(index().name, "good.mzML");
  EXPECT_THAT(tallies(), ElementsAre("empty_files 7"));
  EXPECT_THAT(log->notes(), ::testing::Contains(HasSubstr("heading.txt is empty")));
  EXPECT_TRUE(cohort_refused({paths[0], paths[1]}, ErrorKind::Empty, {"none.mzML", "no spectra"}));
}

TEST_F(OpenCohort, DamagedFilesAreLeftOutOnlyOnRequest) {
  const Imzml whole = as_imzml({});
  const std::string mzml = as_mzml({});
  const auto good = scratch.write("good.mzML", mzml);
  for (const auto& damaged :
       {scratch.write("cut.mzML", mzml.substr(0, mzml.size() - 40)),
        scratch.write("wrong.mzXML", mzxml_file("precision='64'")),
        write({whole.xml, whole.ibd.substr(0, 20)}, "cut"), write({whole.xml, ""}, "no_bytes")}) {
    options.skip_damaged = false;
    EXPECT_THROW(open_cohort({damaged, good}, options, *log), io::Error) << damaged;
    options.skip_damaged = true;
    io::Log told;
    EXPECT_EQ(open_cohort({damaged, good}, options, told).size(), 1U);
    EXPECT_TRUE(told.has_warning("damaged_spectra"));
    EXPECT_THAT(told.notes(), ElementsAre(HasSubstr(damaged.filename().string())));
    EXPECT_THROW(open_cohort({damaged}, options, *log), io::Error) << damaged;
  }
}

TEST_F(OpenCohort, AFileGivenTwiceIsRefused) {
  const auto path = scratch.write("a.mzML", as_mzml({}));
  std::filesystem::create_symlink(path, scratch / "link.mzML");
  EXPECT_TRUE(cohort_refused({path, scratch / "link.mzML"}, ErrorKind::IllegalParameter, {"twice"}));
}

TEST_F(OpenCohort, FormatsAreToldByContentAndNamesSurviveRenaming) {
  scratch.write("1.ibd", as_imzml({}).ibd);
  const std::vector paths = {scratch.write("1.mzML", as_imzml({}).xml),
                             scratch.write("2.imzML", as_mzml({}))};
  options.names = {"liver.imzML"};
  EXPECT_TRUE(cohort_refused(paths, ErrorKind::IllegalParameter, {"1 name for 2 files"}));
  options.names.emplace_back("serum.mzML");
  cohort = open_cohort(paths, options, *log);
  EXPECT_EQ(index().format, FileFormat::ImzML);
  EXPECT_EQ(cohort.at(1)->index().format, FileFormat::MzML);
  EXPECT_EQ(format_name(index()), "imzML");
  EXPECT_EQ(format_name(cohort.at(1)->index()), "mzML");
  EXPECT_EQ(cohort.at(1)->index().name, "serum.mzML");
  EXPECT_THAT(index().aliases, ElementsAre("document", "run", "slide.raw"));
}

TEST_F(OpenCohort, AFormatNeedsNoValueOfItsOwnToBeNamed) {
  FileIndex other;
  other.format = kOtherFormat;
  other.other_format = "mz5";
  EXPECT_EQ(format_name(other), "mz5");
  EXPECT_THAT(format_endings(), ::testing::IsSupersetOf({"imzML", "fid", "xlsx", "tsv"}));
  EXPECT_TRUE(refused(std::string("notes"), ErrorKind::Parse, {listed_formats()}));
}

TEST_F(OpenCohort, ManyFilesNeedFewDescriptorsAndGiveOneWarning) {
  std::vector<std::filesystem::path> paths;
  for (int i = 0; i < 600; ++i) {
    const File file = file_with(doubles({2, 1}), floats({0, 1.0 * i}));
    const std::string stem = std::to_string(i);
    paths.push_back(i % 2 == 0 ? write(as_imzml(file), stem) : scratch.write(stem + ".mzML", as_mzml(file)));
  }
  struct FewDescriptors {
    rlimit before{};
    FewDescriptors() {
      getrlimit(RLIMIT_NOFILE, &before);
      const rlimit few{200, before.rlim_max};
      setrlimit(RLIMIT_NOFILE, &few);
    }
    ~FewDescriptors() { setrlimit(RLIMIT_NOFILE, &before); }
  } const limit;
  cohort = open_cohort(paths, options, *log);
  for (std::size_t i = 0; i < paths.size(); ++i)
    EXPECT_THAT(points_of(cohort.at(i)->reader()->read(0)).intensity, ElementsAre(i, 0));
  EXPECT_THAT(tallies(), ElementsAre("unsorted_mz 600"));
}

TEST_F(OpenCohort, TheSpoolLeavesNoFileAndSaysWhereItCannotBeWritten) {
  const auto path = scratch.write("a.mzML", as_mzml({}));
  const std::string before = std::filesystem::temp_directory_path().string();
  setenv("TMPDIR", (scratch / "spool").c_str(), 1);
  EXPECT_TRUE(cohort_refused({path}, ErrorKind::CannotWrite, {"spool", "TMPDIR"}));
  std::filesystem::create_directory(scratch / "spool");
  EXPECT_EQ(read_path(path).size(), 1U);
  EXPECT_TRUE(std::filesystem::is_empty(scratch / "spool"));
  setenv("TMPDIR", before.c_str(), 1);
}

}  // namespace
}  // namespace multipfa::spectra::example
