#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "multipfa/io/wording.h"
#include "workspace.h"

namespace multipfa::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

constexpr const char* kSurvival =
    "-stats:question survival -labels:time_column months -labels:event_column status ";

/// A matrix of 120 patients without classes, and their clinical table. Twenty features each follow the
/// subtype, the grade, the age, the treatment in mutants only, and the risk.
class Questions : public Workspace {
 protected:
  static constexpr int kPatients = 120;
  enum Group : std::uint8_t { kSubtype, kGrade, kAge, kInteraction, kRisk };

  void SetUp() override {
    std::mt19937_64 random(1);
    const auto uniform = [&] { return (static_cast<double>(random() >> 11) + 0.5) * 0x1p-53; };
    std::string matrix = "patient";
    for (int j = 0; j < 400; ++j)
      matrix += io::concat('\t', 1000 + 7 * j);
    std::string patients = "patient\tsubtype\tgrade\tdose\tage\ttreatment\tgenotype\tmonths\tstatus\n";
    for (int i = 0; i < kPatients; ++i) {
      const int grade = i / 3 % 3;
      const double age = 30 + std::round(5000 * uniform()) / 100;
      const double risk = 4 * uniform() - 2;
      const double death = -30 * std::log(uniform()) * std::exp(-risk);
      const std::array<double, 5> log2 = {i % 3 == 1 ? 1.0 : 0.0, -0.5 * grade, 0.02 * age,
                                          i % 4 == 3 ? 1.0 : 0.0, 0.5 * risk};
      matrix += io::concat("\np", i);
      for (int j = 0; j < 400; ++j)
        matrix +=
            io::concat('\t', (50 + j) * std::exp2(uniform() - uniform() + (j < 100 ? log2.at(j / 20) : 0)));
      patients += io::concat('p', i, '\t', std::array{"basal", "HER2", "luminal"}.at(i % 3), '\t',
                             std::array{"I", "II", "III"}.at(grade), '\t',
                             std::array{"vehicle", "500 nM", "2 µM"}.at(grade), '\t', age,
                             i % 2 == 0 ? "\tcontrol" : "\tdrug", i % 4 < 2 ? "\tWT\t" : "\tKO\t",
                             std::ceil(std::min(death, 60.0)), death < 60 ? "\tdead\n" : "\talive\n");
    }
    write("matrix.tsv", matrix + '\n');
    write("patients.tsv", patients);
  }

  static std::string command(const std::string& options, const char* patients = "patients.tsv") {
    return io::concat("MultiPFA -in_matrix matrix.tsv -in_labels ", patients,
                      " -out_molecules list.tsv -out_summary s.json -stats:shuffles 20 ", options);
  }

  /// Expects the group's features with this pattern, and returns their mean effect.
  double expect_found(Group group, const std::string& question, const std::string& pattern) {
    const Table list = table("list.tsv");
    double sum = 0;
    int found = 0;
    for (const Table::Row& row : list.rows) {
      EXPECT_EQ(row.at("question") + row.at("baseline") + row.at("adjusted_log2_fold_change"),
                question + "NANA");
      if (std::lround(number(row, "mz") - 1000) / 140 != group)
        continue;
      EXPECT_THAT(row.at("pattern"), HasSubstr(pattern));
      EXPECT_LT(number(row, "effect_low"), number(row, "effect"));
      EXPECT_GT(number(row, "effect_high"), number(row, "effect"));
      sum += number(row, "effect");
      ++found;
    }
    EXPECT_GE(found, 19);
    EXPECT_LE(list.rows.size(), 27U);
    EXPECT_EQ(json("s.json")["question"], question);
    EXPECT_EQ(json("s.json")["error_rate_holds"], "for the whole list");
    EXPECT_EQ(json("s.json")["verdict"]["level"], "sound");
    return sum / found;
  }
};

TEST_F(Questions, AnyDifferenceIsOneListThatPairsPointTo) {
  EXPECT_THAT(run(command("-labels:class_column subtype")), HasSubstr("run with -stats:question any"));
  const Table::Row pair = table("list.tsv").rows.at(0);
  EXPECT_EQ(pair.at("effect"), pair.at("adjusted_log2_fold_change"));
  EXPECT_THAT(run(command("-labels:class_column subtype -stats:question any")), Not(HasSubstr("run with")));
  EXPECT_NEAR(expect_found(kSubtype, "any", "higher in HER2"), 1.05, 0.1);
  EXPECT_EQ(table("list.tsv").rows.at(0).at("class"), "subtype");
}

TEST_F(Questions, ATrendReadsGradesDosesOrdersAndQuantities) {
  EXPECT_THAT(run(command("-labels:class_column grade")), HasSubstr("run with -stats:question trend"));
  for (const char* column : {"grade", "dose"}) {
    run(command(io::concat("-stats:question trend -labels:class_column ", column)));
    EXPECT_NEAR(expect_found(kGrade, "trend", io::concat("falls with ", column)), -0.5, 0.03);
  }
  run(command("-stats:question trend -labels:class_column grade -labels:order iii ii i"));
  EXPECT_NEAR(expect_found(kGrade, "trend", "rises"), 0.5, 0.03);
  EXPECT_THAT(run(command("-stats:question trend -labels:numeric dose")), HasSubstr("for each µM"));
  EXPECT_NEAR(expect_found(kGrade, "trend", "falls"), -0.46, 0.03);
  run(command("-stats:question trend -labels:class_column age -labels:covariates subtype"));
  EXPECT_NEAR(expect_found(kAge, "trend", "rises with age"), 0.02, 0.002);
}

TEST_F(Questions, AnInteractionComparesTwoFoldChanges) {
  run(
      command("-stats:question interaction -labels:class_column treatment -labels:by genotype -out_matrix "
              "cells.tsv"));
  EXPECT_NEAR(expect_found(kInteraction, "interaction", "drug over control is higher in KO than in WT"), 1,
              0.1);
  const Table first = table("list.tsv");
  run("MultiPFA -in_matrix cells.tsv -stats:question interaction -labels:by genotype -stats:shuffles 0 "
      "-out_molecules again.tsv");
  EXPECT_EQ(table("again.tsv").rows.at(0).at("z"), first.rows.at(0).at("z"));
}

TEST_F(Questions, SurvivalNeedsNoClassAndTakesAnyClearCoding) {
  run(command(kSurvival));
  EXPECT_GT(expect_found(kRisk, "survival", "higher risk when high"), 1);
  const std::string first = table("list.tsv").rows.at(0).at("effect");
  for (const auto& [dead, alive] : {std::pair{"1", "0"},
                                    {"Yes", "No"},
                                    {"1:DECEASED", "0:LIVING"},
                                    {"TRUE", "FALSE"},
                                    {"not living", "not deceased"},
                                    {"recurrence", "recurrence free"},
                                    {"relapse", "no evidence of disease"}}) {
    run(io::concat("sed 's/dead/", dead, "/; s/alive/", alive, "/' patients.tsv > coded.tsv"));
    run(command(kSurvival, "coded.tsv"));
    EXPECT_NEAR(number(table("list.tsv").rows.at(0), "effect"), std::stod(first), 1e-6) << dead;
  }
  run(R"(sed -E '2s/(dead|alive)/unknown/; 3s/[0-9]+\t(dead|alive)/NA\t\1/' patients.tsv > gaps.tsv)");
  EXPECT_THAT(run(command(kSurvival, "gaps.tsv")), HasSubstr(" in 118 units"));
  EXPECT_TRUE(warned("s.json", "units_without_value"));
}

TEST_F(Questions, EachWritesEveryOutputUnderBothOwnMethods) {
  for (const std::string question :
       {"-stats:question any -labels:class_column subtype", "-stats:question trend -labels:class_column age",
        "-stats:question interaction -labels:class_column subtype -labels:by genotype", kSurvival}) {
    for (const char* method : {"moderated", "robust"}) {
      run(io::concat(
          "MultiPFA -in_matrix matrix.tsv -in_labels patients.tsv -stats:shuffles 20 -stats:method ", method,
          ' ', question,
          " -out a.tsv -out_all all.tsv -out_molecules a.xlsx -out_curve c.tsv -out_power p.tsv -out_report "
          "r.html "
          "-out_features a.featureXML -out_mztab a.mzTab -out_precursors pre.tsv -out_masses m.csv "
          "-out_summary s.json"));
      EXPECT_NE(table("all.tsv").rows.at(399).at("effect_high"), "NA") << question << method;
      EXPECT_EQ(table("c.tsv").rows.at(0).at("baseline"), "NA");
      EXPECT_THAT(read("r.html"), HasSubstr("The question was"));
      EXPECT_THAT(read("a.featureXML") + read("m.csv"),
                  AllOf(Not(HasSubstr("NaN")), Not(HasSubstr("than ;"))));
    }
    EXPECT_TRUE(
        fails(command(question + " -stats:method published"), 11, {"published method only compares pairs"}));
  }
}

TEST_F(Questions, WhatCannotBeAskedSaysWhy) {
  const auto refused = [&](const char* edit, const std::string& options, int code, const char* phrase) {
    run(io::concat("sed -E '", edit, "' patients.tsv > edited.tsv"));
    EXPECT_TRUE(fails(command(options, "edited.tsv"), code, {phrase})) << options;
  };
  refused("s/dead/2/; s/alive/1/", kSurvival, 11, "ambiguous: some programs take 1 for the event");
  refused("s/dead/0/; s/alive/1/; s/status/censored/",
          "-stats:question survival -labels:time_column months -labels:event_column censored", 11,
          "1 or yes may mean that there was no event");
  refused("2s/dead|alive/moved/", kSurvival, 11, "'moved', which does not say");
  refused("2s/dead|alive/died without relapse/", kSurvival, 11, "relapse', which does not say");
  refused("2s/dead|alive/no answer/", kSurvival, 11, "'no answer', which does not say");
  refused("6,$s/dead/alive/", kSurvival, 11, "too few events");
  refused(R"(2s/[0-9]+\t(dead|alive)/2021-03-04\t\1/)", kSurvival, 11, "has '2021-03-04'");
  refused("", io::concat(kSurvival, "-labels:covariates months"), 6, "it would answer the question itself");
  refused("", "-stats:question survival", 7, "needs -labels:time_column");
  refused("", "-labels:class_column grade -labels:by genotype", 7, "needs -stats:question interaction");
  refused(R"(s/drug\tKO/drug\tWT/)",
          "-stats:question interaction -labels:class_column treatment -labels:by genotype", 11,
          "'drug' with 'KO' has none");
  refused("", "-stats:question trend -labels:class_column subtype", 11,
          "from first to last with -labels:order");
  refused("", "-stats:question trend -labels:class_column grade -labels:order I II", 6,
          "lacks the class 'III'");
  refused("", "-stats:question trend -labels:class_column grade -labels:covariates dose", 11,
          "'dose' would also explain the trend");
}

TEST_F(Questions, ASlideThatExplainsATrendIsFound) {
  // The slide goes with the grade, and the features of the interaction go with the slide.
  run(R"(awk -F'\t' -v OFS='\t' '{on = (NR - 2) % 4 == 3; $3 = NR == 1 ? $3 : on ? (NR % 5 ? 3 : 1) : NR % 3 + (NR % 3 == 0);
                                   print $1, $3, NR == 1 ? "slide" : "s" on}' patients.tsv > slides.tsv)");
  run(command("-stats:question any -labels:class_column grade", "slides.tsv"));
  EXPECT_TRUE(warned("s.json", "batch_effect") || warned("s.json", "class_follows_batch"));
  run(command("-stats:question trend -labels:class_column grade", "slides.tsv"));
  EXPECT_TRUE(warned("s.json", "batch_effect"));
}

TEST_F(Questions, APatientMayHaveBothLevelsOfTheSecondFactor) {
  run("MultiPFASimulator -out a.imzML -out_labels cores.tsv -cohort:classes stroma tumour -cohort:paired "
      "-cohort:units 8 "
      "-cohort:pixels 2 -spectra:points 3000");
  run(R"(awk -F'\t' -v OFS='\t' '{print $0, NR == 1 ? "response" : substr($5, 10) % 2 ? "yes" : "no"}' cores.tsv |
         sed '1s/class/segment/' > pixels.tsv)");
  run("MultiPFA -in a.imzML -in_labels pixels.tsv -stats:question interaction -labels:class_column response "
      "-labels:by segment "
      "-out_summary s.json -out_pixels a.h5ad");
  const nlohmann::json summary = json("s.json");
  EXPECT_EQ(summary["pairs"][0]["design"], "paired");
  EXPECT_EQ(summary["units_per_class"]["yes / tumour"], 4);
  EXPECT_EQ(summary["error_rate_holds"], "for the whole list");
  run("MultiPFA -in a.h5ad -stats:question interaction -labels:by segment -out_summary stored.json");
  EXPECT_EQ(json("stored.json")["units_per_class"], summary["units_per_class"]);
}

}  // namespace
}  // namespace multipfa::test
