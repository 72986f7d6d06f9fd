#include <set>

#include "multipfa/slide/images.h"
#include "slide_page.h"

namespace multipfa::test {
namespace {

class SeveralSlides : public Workspace {
 protected:
  void SetUp() override { run(kSimulateTwoSlides + std::string("-out_labels true.tsv")); }

  std::set<std::string> values(const std::string& name, const std::string& column) const {
    std::set<std::string> found;
    for (const Table::Row& row : table(name).rows)
      found.insert(row.contains(column) ? row.at(column) : "");
    return found;
  }
};

TEST_F(SeveralSlides, GetTheirOwnMapsAndSharedSegmentsOnAnyThreads) {
  run("cp a.tsv first.tsv; cp b.tsv second.tsv\n"
      "MultiPFALabels -in a.imzML b.imzML -in_map b.tsv a.tsv -out named.tsv -out_report one.html "
      "-segment:count 2\n"
      "MultiPFALabels -in a.imzML b.imzML -in_map b.tsv a.tsv -out_report three.html -segment:count 2 "
      "-threads 3\n"
      "MultiPFALabels -in a.imzML b.imzML -in_map first.tsv second.tsv -out ordered.tsv -segment:count 2");
  EXPECT_TRUE(read("named.tsv") == read("ordered.tsv"));
  EXPECT_TRUE(read("one.html") == read("three.html"));
  EXPECT_THAT(values("named.tsv", "slide"), ::testing::ElementsAre("a", "b"));
  EXPECT_THAT(values("named.tsv", "segment"), ::testing::ElementsAre("1", "2"));
  std::map<std::string, std::string> true_units;
  for (const Table::Row& row : table("true.tsv").rows)
    true_units[row.at("file") + row.at("x") + ' ' + row.at("y")] = row.at("unit");
  std::map<std::string, std::string> file_of_region;
  double right = 0;
  for (const Table::Row& row : table("named.tsv").rows) {
    right += true_units[row.at("file") + row.at("x") + ' ' + row.at("y")] == row.at("unit");
    ASSERT_EQ(file_of_region.try_emplace(row.at("region"), row.at("file")).first->second, row.at("file"));
  }
  EXPECT_GT(right, 0.95 * static_cast<double>(table("true.tsv").rows.size()));
}

TEST_F(SeveralSlides, InOneStoreGiveTheSamePieces) {
  run("MultiPFAMatrix -in a.imzML b.imzML -in_labels true.tsv -out_pixels both.h5ad\n"
      "MultiPFALabels -in a.imzML b.imzML -in_map a.tsv b.tsv -out wanted.tsv -segment:count 0\n"
      "MultiPFALabels -in both.h5ad -in_map a.tsv b.tsv -out got.tsv -out_report page.html -segment:count 2");
  EXPECT_EQ(values("got.tsv", "region"), values("wanted.tsv", "region"));
  EXPECT_EQ(values("got.tsv", "unit"), values("wanted.tsv", "unit"));
  EXPECT_THAT(values("got.tsv", "segment"), ::testing::ElementsAre("1", "2"));
  EXPECT_THAT(values("wanted.tsv", "segment"), ::testing::ElementsAre(""));
}

TEST_F(SeveralSlides, ExportTheirRegionsInTheCoordinatesOfTheStain) {
  write("a_marks.csv", "image_x,image_y,x,y\n1000,0,0,0\n0,0,20,0\n1000,1000,0,20\n");
  run("MultiPFALabels -in a.imzML b.imzML -in_landmarks a_marks.csv -segment:count 2 -out labels.tsv "
      "-out_regions b.geojson a.geojson\n"
      "printf 'image_x,image_y,x,y\\n0,0,0,0\\n9,0,9,0\\n0,9,0,9\\n' >b_marks.csv\n"
      "MultiPFALabels -in a.imzML b.imzML -in_landmarks ?_marks.csv -in_regions ?.geojson -segment:count 0 "
      "-out again.tsv");
  EXPECT_TRUE(run("cut -f 1-3,7 labels.tsv | tail -n +2") == run("cut -f 1-3,9 again.tsv | tail -n +2"));
  const nlohmann::json core = json("a.geojson")["features"][0]["properties"];
  EXPECT_EQ(core["metadata"]["kind"], "core");
  EXPECT_EQ(core["name"], "a.imzML:1");
}

TEST_F(SeveralSlides, NameTheClassOfAMaskWithoutItsSlide) {
  labels::Mask mask({0, 0, 10, 10});
  mask.cells.assign(100, 255);
  for (const std::string slide : {"a", "b"}) {
    write(slide + "_tumour.png", slide::png_of(mask));
    write(slide + "_marks.csv", "image_x,image_y,x,y\n0,0,0,0\n9,0,18,0\n0,9,0,18\n");
  }
  run("MultiPFALabels -in a.imzML b.imzML -in_landmarks ?_marks.csv -in_regions *.png -segment:count 0 -out "
      "labels.tsv");
  EXPECT_THAT(values("labels.tsv", "outline"), ::testing::ElementsAre("", "tumour"));
}

TEST_F(SeveralSlides, RefuseWhatCannotBeToldApart) {
  run("mkdir twin; cp a.imzML a.ibd twin; cp a.tsv map.tsv; cp a.tsv a_old.tsv");
  const std::string tool = "MultiPFALabels -out labels.tsv -in a.imzML ";
  EXPECT_TRUE(fails(tool + "twin/a.imzML", 11, {"same name", "-read:names"}));
  EXPECT_TRUE(fails(tool + "b.imzML -in_map map.tsv", 11, {"map.tsv", "none of the slides"}));
  EXPECT_TRUE(fails(tool + "b.imzML -in_map a.tsv a_old.tsv", 6, {"a_old.tsv", "one file for each slide"}));
  EXPECT_TRUE(fails(tool + "-segment:count many", 6, {"-segment:count", "'many'"}));
  EXPECT_FALSE(exists("labels.tsv"));
  EXPECT_THAT(run(tool + "b.imzML -in_map a.tsv -segment:count 0"),
              ::testing::HasSubstr("No map goes with b.imzML"));
}

}  // namespace
}  // namespace multipfa::test
