#include <gmock/gmock.h>

#include "drawn_study.h"
#include "multipfa/classify/application.h"
#include "sealed_model.h"
#include "support/errors.h"

namespace multipfa::classify {
namespace {

using io::ErrorKind;
using test::DrawnStudy;
using test::refuses;

class StoredModel : public ::testing::Test {
 protected:
  Application applied(const matrix::FeatureMatrix& matrix) {
    return apply_model(model, matrix, nullptr, {}, log);
  }
  static auto reading(const std::string& bytes) {
    return [bytes] { model_from_text(bytes, "m.json"); };
  }

  io::Log log;
  DrawnStudy study{{12, 12, 12}, 40, 6};
  Model model = study.trained(log).model;
  std::string text = text_of_model(model);
  matrix::FeatureMatrix fresh = DrawnStudy({10, 10, 10}, 40, 6, 2).matrix;
};

TEST_F(StoredModel, ReadsBackExactlyAlsoAfterReformatting) {
  const Model again = model_from_text("\xEF\xBB\xBF" + nlohmann::json::parse(text).dump(2), "m.json");
  EXPECT_EQ(text_of_model(again), text);
  const Application application = apply_model(again, fresh, nullptr, {}, log);
  EXPECT_EQ(application.units[7].prediction.probabilities, applied(fresh).units[7].prediction.probabilities);
  EXPECT_GT(application.accuracy.value_or(Accuracy()).value, 0.9);
}

TEST_F(StoredModel, IsRefusedIfForeignLaterOrDamaged) {
  EXPECT_TRUE(refuses(reading(R"({"format_version": 1})"), ErrorKind::Parse, {"m.json", "no model"}));
  nlohmann::json later = nlohmann::json::parse(text);
  later["format_version"] = 2;
  EXPECT_TRUE(refuses(reading(later.dump()), ErrorKind::Incompatible, {"m.json", "format '2'"}));
  std::string changed = text;
  changed[changed.find("\"bend\":") + 9] ^= 1;
  for (const std::string& damaged :
       {changed, text.substr(0, text.size() / 2), R"(["MultiPFA classifier",)" + std::string(1'000'000, '[')})
    EXPECT_TRUE(refuses(reading(damaged), ErrorKind::Corrupt, {"m.json", "damaged"}));
}

TEST_F(StoredModel, IsRefusedIfItsPartsDoNotFitDespiteTheChecksum) {
  EXPECT_NO_THROW(reading(test::sealed(nlohmann::json::parse(text)))());
  for (const auto& [place, value] : std::map<std::string, nlohmann::json>{{"/molecules/0/made_of/0/0", 40},
                                                                          {"/molecules/0/bend", 0},
                                                                          {"/molecules/0/weights", {1, 2}},
                                                                          {"/classes/1", "a"},
                                                                          {"/windows/3", "x"},
                                                                          {"/feature_model", 1}}) {
    nlohmann::json whole = nlohmann::json::parse(text);
    whole[nlohmann::json::json_pointer("/model" + place)] = value;
    EXPECT_TRUE(refuses(reading(test::sealed(whole)), ErrorKind::Corrupt, {"damaged"})) << place;
  }
}

TEST_F(StoredModel, StatesNoAccuracyForItsOwnUnits) {
  EXPECT_FALSE(applied(study.matrix).accuracy);
  EXPECT_THAT(log.notes(), ::testing::Contains(::testing::HasSubstr("helped to train")));
}

TEST_F(StoredModel, FindsItsFeaturesByMassAndDoesNotGuess) {
  const Eigen::VectorXd expected = applied(fresh).units[0].prediction.probabilities;
  fresh.windows.insert(fresh.windows.begin(), {500});
  fresh.values = (Eigen::MatrixXd(30, 41) << Eigen::VectorXd::Ones(30), fresh.values).finished();
  fresh.values.row(1).reverseInPlace();
  const Application application = applied(fresh);
  EXPECT_EQ(application.units[0].prediction.probabilities, expected);
  EXPECT_EQ(application.units[1].status, Status::Unlike);
  EXPECT_EQ(application.units[1].prediction.probabilities.size(), 0);
  EXPECT_TRUE(log.has_warning("unlike_training"));
  fresh.windows[1].mz = 999;
  EXPECT_TRUE(refuses([&] { applied(fresh); }, ErrorKind::Incompatible,
                      {"lacks 1 of the model's 40 features", "from m/z 1000"}));
}

TEST_F(StoredModel, RefusesAnotherNormalisationAndWarnsIfItOnlyGuesses) {
  model.accuracy.low = 0.3;
  applied(fresh);
  EXPECT_TRUE(log.has_warning("model_at_chance"));
  model.normalization = "tic";
  fresh.normalization = "none";
  EXPECT_TRUE(
      refuses([&] { applied(fresh); }, ErrorKind::Incompatible, {"normalisation none", "normalisation tic"}));
}

}  // namespace
}  // namespace multipfa::classify
