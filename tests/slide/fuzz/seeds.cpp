#include "support/seeds.h"

#include "multipfa/slide/images.h"
#include "slide/example_edits.h"
#include "slide/tiff_file.h"

int main(int argc, char** argv) {
  using multipfa::test::write_seeds;
  if (argc != 2)
    return 1;
  const std::filesystem::path folder = argv[1];
  write_seeds(folder / "array_map", {",a,b\nc,d,e\n", "Block 1\n\t1\t2\t3\nA\t-\tp1\tp2\nB\tp3\tp4\tp5\n"});
  write_seeds(folder / "edits", {multipfa::test::kExampleEdits});
  write_seeds(folder / "landmarks", {"image_x,image_y,x,y\n0,0,1,1\n400,0,40,1\n0,300,1,30\n400,300,39,30\n",
                                     "0 0 1 1\n9 0 9 1\n0 9 1 9\n"});
  multipfa::labels::Mask mask({0, 0, 20, 12});
  std::fill_n(mask.cells.begin() + 30, 70, 2);
  write_seeds(
      folder / "regions",
      {multipfa::slide::png_of(mask),
       R"([{"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,0],[9,7]]]},"properties":{"objectType":"tmaCore",
                    "name":"A-1","isMissing":false,"metadata":{"Case ID":"p"},"classification":{"name":"t"}}}])"});
  multipfa::test::write_example_tiff(folder / "regions/tiles", true);
  multipfa::test::write_example_tiff(folder / "regions/lines", false);
  return 0;
}
