#include <sstream>

#include "multipfa/slide/labelling.h"
#include "support/files.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace multipfa;
  static const test::Scratch scratch;
  const std::filesystem::path path = scratch.write("input", {data, size});
  slide::Slide plain{
      "a.imzML", {}, {std::vector<slide::Core>(2), labels::Raster<std::int32_t>({1, 1, 6, 3})}, {}};
  plain.tissue.on_tissue = labels::Mask({1, 1, 6, 3});
  plain.tissue.on_tissue.cells.assign(18, 1);
  plain.cores.of_pixel.cells.assign(18, 2);
  try {
    slide::SlideSet set = slide::set_of(plain);
    for (slide::SlideEdits& edits : set.edits.emplace(slide::read_edits(path)).slides) {
      // The tool refuses those.
      edits.pieces.erase(edits.pieces.upper_bound(2), edits.pieces.end());
      set.slides.front().edits = edits;
      const std::vector<slide::SlideLabels> labels = slide::apply_edits(set);
      std::ostringstream out;
      slide::write_label_table(out, labels);
      io::Log log;
      slide::write_regions(out, {{{&labels.front(), slide::stain_to_slide(set, 0, log)}}});
    }
  } catch (const io::Error&) {
    // A refusal is the right answer to most inputs.
  }
  return 0;
}
