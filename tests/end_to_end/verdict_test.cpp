#include <gmock/gmock.h>

#include <iostream>
#include <random>

#include "example_file.h"
#include "multipfa/io/wording.h"
#include "workspace.h"

namespace multipfa::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

/// Sections of 7 sick and 7 well animals, as peak lists. Of 150 molecules, 10 are 2.5 times as high in the
/// sick.
class Verdicts : public Workspace {
 protected:
  static constexpr int kAnimals = 14;
  static constexpr int kPixels = 24;
  static constexpr int kMolecules = 150;
  static constexpr int kMatrixPeaks = 15;

  struct Faults {
    /// What multiplies a molecule in an animal.
    std::function<double(int animal, int molecule)> factor = [](int, int) { return 1; };
    /// The least intensity that is stored at an m/z.
    std::function<double(double mz)> threshold = [](double) { return 0; };
    /// How many pixels of a section lie beside the tissue.
    std::function<int(int animal)> bare = [](int) { return 0; };
    /// Else each animal has a file of its own.
    bool file_for_each_slide = false;
  };

  static bool is_sick(int animal) { return animal < kAnimals / 2; }
  /// The sick are split 6:1, and the well 1:6.
  static int slide_of(int animal) { return static_cast<int>((animal % 7 < 6) != is_sick(animal)); }
  static double slide_effect(int animal, int molecule) {
    return slide_of(animal) == 1 && molecule % 4 == 1 ? (molecule % 8 == 1 ? 5 : 0.2) : 1;
  }

  /// Writes the spectra, labels.tsv, and tissue.tsv with only the pixels on tissue.
  void measure(const Faults& faults) {
    std::map<std::string, spectra::example::File> files;
    std::string labels = "file\tx\ty\tclass\tunit\tslide\n";
    std::string tissue = labels;
    for (int animal = 0; animal < kAnimals; ++animal) {
      const std::string name = io::concat('f', faults.file_for_each_slide ? slide_of(animal) : animal);
      auto& scans = files.try_emplace(name, spectra::example::File{.scans = {}}).first->second.scans;
      std::vector<double> heights(kMolecules);
      for (int j = 0; j < kMolecules; ++j)
        heights[j] = 100 * std::exp(j * 37 % 100 / 25.0) * noise(0.12) * faults.factor(animal, j) *
                     (is_sick(animal) && j % 15 == 3 ? 2.5 : 1);
      for (int x = 1; x <= kPixels; ++x) {
        scans.push_back(pixel_of(heights, x <= faults.bare(animal), faults));
        scans.back().place = spectra::example::position(x, animal + 1);
        const std::string row =
            io::concat(name, ".imzML\t", x, '\t', animal + 1, is_sick(animal) ? "\tsick\ta" : "\twell\ta",
                       animal, "\tS", slide_of(animal), '\n');
        labels += row;
        tissue += x > faults.bare(animal) ? row : "";
      }
    }
    for (const auto& [name, file] : files) {
      const spectra::example::Imzml written = spectra::example::as_imzml(file);
      write(name + ".imzML", written.xml);
      write(name + ".ibd", written.ibd);
    }
    write("labels.tsv", labels);
    write("tissue.tsv", tissue);
  }

  nlohmann::json verdict_with(const std::string& options) const {
    run("MultiPFA -stats:shuffles 0 -out_summary s.json -out_molecules list.tsv " + options);
    return json("s.json")["verdict"];
  }

  /// From the spectra, and just so from their store.
  void expect_verdict(const std::string& level, const ::testing::Matcher<std::string>& text) const {
    const nlohmann::json verdict = verdict_with("-in *.imzML -in_labels labels.tsv -out_pixels store.h5ad");
    EXPECT_EQ(verdict["level"], level);
    EXPECT_THAT(verdict["text"].get<std::string>(), text);
    EXPECT_EQ(json("s.json")["error_rate_holds"] == "for each pair", level != "unsound");
    EXPECT_EQ(verdict_with("-in store.h5ad"), verdict);
  }

  void expect_the_markers_with(const std::string& options) const {
    const nlohmann::json verdict = verdict_with("-in *.imzML " + options);
    EXPECT_EQ(verdict["level"], "sound") << verdict;
    const Table list = table("list.tsv");
    const auto found = std::ranges::count_if(list.rows, [](const Table::Row& row) {
      return std::lround((number(row, "mz") - mz_of(0)) / 4.3) % 15 == 3;
    });
    EXPECT_EQ(found, 10);
    EXPECT_LE(list.rows.size(), 13U);
  }

 private:
  static double mz_of(int peak) { return 500.2 + 4.3 * peak; }
  double noise(double spread) { return std::lognormal_distribution(0.0, spread)(random_); }

  spectra::example::Scan pixel_of(const std::vector<double>& heights, bool is_bare, const Faults& faults) {
    std::vector<double> mz;
    std::vector<double> intensity;
    const double level = noise(0.2);
    for (int j = 0; j < kMolecules + kMatrixPeaks; ++j) {
      const double height =
          level * noise(0.25) * (j >= kMolecules ? 2000 : heights[j] * (is_bare ? 0.02 : 1));
      if (height > faults.threshold(mz_of(j))) {
        mz.push_back(mz_of(j) * noise(1e-6));
        intensity.push_back(height);
      }
    }
    return {spectra::example::doubles(mz), spectra::example::floats(intensity)};
  }

  std::mt19937 random_;
};

TEST_F(Verdicts, ASoundOneSaysWhatWasChecked) {
  measure({});
  expect_verdict("sound", AllOf(HasSubstr("slides or batches"), HasSubstr("bare matrix"),
                                HasSubstr("threshold"), HasSubstr("not shuffled")));
}

TEST_F(Verdicts, NameAThresholdThatAWeakerClassFallsUnder) {
  Faults faults{.factor = [](int animal, int) { return is_sick(animal) ? 0.45 : 1; }};
  const auto unstored_matrix = [](double mz) { return mz > 1143 ? 1e9 : 0; };
  for (const double slope : {0.0, 0.8}) {
    faults.threshold = [&](double mz) { return unstored_matrix(mz) + 200 + slope * (1143 - mz); };
    measure(faults);
    expect_verdict("unsound", AllOf(HasSubstr("seem lower in sick"), HasSubstr("without a threshold")));
  }
  faults.threshold = unstored_matrix;
  measure(faults);
  expect_the_markers_with("-in_labels labels.tsv");
}

TEST_F(Verdicts, LetAThresholdPassThatIsAlikeInTheClasses) {
  measure({.threshold = [](double) { return 150; }});
  expect_verdict("sound", HasSubstr("threshold"));
}

TEST_F(Verdicts, NameSlidesThatOnlyAColumnTells) {
  measure({.factor = slide_effect});
  expect_verdict("unsound", AllOf(HasSubstr("'slide', and not the class"), HasSubstr("6:1 on 'S0'"),
                                  HasSubstr("-labels:covariates")));
  expect_the_markers_with("-in_labels labels.tsv -labels:covariates slide -out_matrix m.tsv");
  EXPECT_THAT(verdict_with("-in_matrix m.tsv")["text"].get<std::string>(),
              HasSubstr("'slide', and not the class"));
}

TEST_F(Verdicts, NameSlidesThatOnlyTheFilesTell) {
  measure({.factor = slide_effect, .file_for_each_slide = true});
  run("mv labels.tsv slides.tsv; cut -f 1-5 slides.tsv >labels.tsv");
  expect_verdict("unsound", AllOf(HasSubstr("6:1 on 'f0.imzML'"), HasSubstr("a column such as 'slide'")));
  expect_the_markers_with("-in_labels slides.tsv -labels:covariates slide");
}

TEST_F(Verdicts, DoubtAClassThatGoesWithABatchColumn) {
  measure({});
  run(R"(awk -v OFS='\t' 'NR > 1 { $6 = $4 == "sick" ? "May" : "June" } 1' labels.tsv >new.tsv; mv new.tsv labels.tsv)");
  expect_verdict("doubtful", HasSubstr("The class goes with the 'slide'"));
}

TEST_F(Verdicts, NameBareMatrixAroundSmallerSections) {
  measure({.bare = [](int animal) { return (is_sick(animal) ? 12 : 3) + animal % 3; }});
  expect_verdict("unsound", AllOf(HasSubstr("bare matrix"), HasSubstr("54% in sick and 17% in well")));
  expect_the_markers_with("-in_labels tissue.tsv");
  EXPECT_FALSE(warned("s.json", "unlabelled_spectra"));
}

TEST_F(Verdicts, DoubtAListThatIsTheUnchangedMinority) {
  measure({.factor = [](int animal, int j) { return is_sick(animal) && j % 4 != 0 ? 1.6 : 1; }});
  expect_verdict("doubtful",
                 AllOf(HasSubstr("total ion count) is higher in sick"), HasSubstr("-normalize:method none")));
  verdict_with("-in *.imzML -in_labels labels.tsv -normalize:method none");
  const Table list = table("list.tsv");
  EXPECT_GE(std::ranges::count_if(list.rows, [](const Table::Row& row) { return number(row, "z") > 0; }),
            110);
}

TEST_F(Verdicts, DoubtAnOptionThatMatchesNothing) {
  run("MultiPFASimulator -out_matrix m.tsv -cohort:units 10 -cohort:features 100");
  EXPECT_EQ(verdict_with("-in_matrix m.tsv")["level"], "sound");
  for (const char* option : {"-labels:exclude tumour", "-mz:max 900", "-report:mz 12345 -out_report r.html",
                             "-annotate:adducts '[M+H]+'"}) {
    EXPECT_EQ(verdict_with(io::concat("-in_matrix m.tsv ", option))["level"], "doubtful") << option;
    EXPECT_EQ(json("s.json")["warnings"][0]["consequence"], "doubt");
  }
}

TEST_F(Verdicts, AreSoundForAllButOneInTwentySoundCohorts) {
  constexpr int kCohorts = 200;
  const std::array kinds = {"-spectra:points 3000 -mz:max 1100",
                            "-spectra:kind lipids -spectra:centroid -mz:max 900",
                            "-spectra:kind proteins -spectra:points 2000 -mz:min 2000 -mz:max 12000",
                            "-spectra:points 3000 -mz:max 1100 -cohort:paired"};
  int doubted = 0;
  for (int seed = 1; seed <= kCohorts; ++seed) {
    run(io::concat(
        "MultiPFASimulator -out a.imzML b.imzML -out_labels labels.tsv -cohort:classes control "
        "case -cohort:pixels 6 "
        "-cohort:markers ",
        seed % 5 * 2, " -cohort:units ", 5 + seed % 7, " -seed ", seed, ' ', kinds.at(seed % kinds.size()),
        "\nMultiPFA -in a.imzML b.imzML -in_labels labels.tsv -out_summary s.json"));
    if (const nlohmann::json verdict = json("s.json")["verdict"]; verdict["level"] != "sound") {
      ++doubted;
      std::cout << "seed " << seed << ": " << verdict["text"] << '\n';
    }
  }
  std::cout << doubted << " of " << kCohorts << " verdicts are not sound\n";
  EXPECT_LE(doubted, kCohorts / 20);
}

using SharedDataVerdicts = Verdicts;

TEST_F(SharedDataVerdicts, NameTheTotalIonCountWhereHalfOfThePeaksRise) {
  SKIP_WITHOUT_SHARED();
  run("tar xf $DATA/simulated/half_rise.tar.xz; mv half_rise.labels.tsv labels.tsv");
  expect_verdict("doubtful", HasSubstr("total ion count) is higher in tumour"));
}

}  // namespace
}  // namespace multipfa::test
