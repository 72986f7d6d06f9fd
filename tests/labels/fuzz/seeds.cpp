#include "support/seeds.h"

int main(int argc, char** argv) {
  using multipfa::test::write_seeds;
  if (argc != 2)
    return 1;
  const std::filesystem::path folder = argv[1];
  write_seeds(
      folder / "label_table",
      {"file,x,y,z,class,patient,age\na.imzML,1,1,1,a,p1,4.5\nb,,,,b,p2,7\n", "1\t1\ta\n2\t1\tb\n",
       "spectrum;Group\ns1;a\ns2;A\n", "spot,region,class\nR00X001Y001,01,a\n", "sample,class\na,b\n",
       "x,y,run,diagnosis\n1,1,a,t\n", "patient,age,diagnosis\np1,3,t\n",
       "# SCiLS\nSpot index;x;y\n0;10.5;20.5\n1;50.5;20.5\n7;130.5;60.5\n11;130.5;100.5\n",
       "Fraction_Group\tSpectra_Filepath\tSample\n1\td/b.mzML\t1\n\nSample\tMSstats_Condition\n1\ta\n",
       "source name\tcharacteristics[age]\tcomment[data file]\tfactor value[d]\np\t3\tb.raw\ta\n"});
  write_seeds(folder / "spot_list", {"# X-pos Y-pos spot-name region\n-20 14 R01X002Y001 left core\n"});
  write_seeds(folder / "roi_xml", {"ClinProtSpectraImport><Class Name='core'><Element Spot='0_R00X001Y002'/>"
                                   "</Class></ClinProtSpectraImport>"});
  write_seeds(
      folder / "geojson",
      {R"({"features":[{"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,0],[9,7]],[[1,1],[2,1],[2,2]]]},
                   "properties":{"objectType":"annotation","classification":{"name":"Tissue"},"m":NaN}}]})",
       R"([{"id":"PathAnnotationObject","geometry":{"type":"MultiPolygon","coordinates":[[[[0,0],[5,0],[0,5]]]]},
                   "properties":{"name":"core","classification":{"names":["a","b"]}}}])",
       R"({"geometry":{"type":"GeometryCollection","geometries":[{"type":"Polygon","coordinates":[[[0,0],[9,0],[9,7]]]}]},
           "properties":{"classification":"t","childObjects":[{"id":"0a1b2c3d-0a1b-0a1b-0a1b-0a1b2c3d4e5f",
             "geometry":{"type":"Polygon","coordinates":[[[4,0],[9,0],[9,4]]]},"properties":{"classification":"Ignore*"}}]}})"});
  return 0;
}
