#include <filesystem>
#include <fstream>
#include <iostream>

#include "example_file.h"
#include "multipfa/io/zip_archive.h"
#include "spot_formats.h"

namespace {

using namespace multipfa::spectra::example;

std::vector<File> seed_files() {
  File shared{{Scan(), Scan()}, cv("IMS:1000030") + cv("IMS:1000091", "ab")};
  shared.scans[1].mz.offset = "1.6e1";
  File grouped{{Scan(), Scan(), Scan()}};
  grouped.header = "<referenceableParamGroup id='g'>" + cv("MS:1000521", "", "64-bit float") +
                   cv("MS:1000128", "", "positive scan") + "</referenceableParamGroup>";
  grouped.scans[0].intensity.terms = "<referenceableParamGroupRef ref='g'/>";
  grouped.scans[0].place = position(1, 1) + "<userParam name='3DPositionZ' value='0.5'/>";
  grouped.scans[1].place = position(1, 1) + "<userParam name='3DPositionZ' value='1.5'/>";
  grouped.scans[2].terms = cv("MS:1000511", "2");
  File mobility{{{floats({2, 1, 2}), stored_as<short>("IMS:1100001", {1, 2, 3})}}};
  mobility.scans[0].mobility = floats({1, 1, 2});
  return {File(),
          {std::vector(5, Scan{doubles({1, 2, 1, 2}), floats({3, 4, 3, 4})})},
          shared,
          grouped,
          mobility,
          {{{with_zlib(Scan().mz), with_zlib(Scan().intensity)}}},
          {{{numpress_linear(), numpress_pic()}, {with_zlib(numpress_linear()), numpress_slof()}}}};
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "Usage: fuzz_seeds_spectra <folder>\n";
    return 1;
  }
  int number = 0;
  const auto save = [&](const char* target, const std::string& bytes) {
    const std::filesystem::path folder = std::filesystem::path(argv[1]) / target;
    std::filesystem::create_directories(folder);
    std::ofstream(folder / std::to_string(number++), std::ios::binary) << bytes;
  };
  for (const File& file : seed_files()) {
    const Imzml pair = as_imzml(file);
    save("imzml", pair.xml + '\0' + pair.ibd);
    save("split_imzml", pair.xml);
    save("mzml", as_mzml(file));
  }
  const Members flex = flex_spectrum("1", {1, 2, 3});
  const std::string sheet = sheet_row({"m/z", "Intens."}) + sheet_row({"1000.5", "7"}) +
                            "<row><c s='0'><v>45000.5</v></c><c t='str'><v>8_x000D_</v></c></row>";
  for (const std::string& file :
       {mzxml_file(), mzxml_file("compressionType='zlib'", "eJxzOsHA4KjAwODswcDguICBAQAZKAKY"),
        std::string("1000.5 7\n1001 8\n"), std::string("mz;intensity\n1000,5;7\n"),
        multipfa::io::zipped(flex), workbook_file({{"A1", sheet}})})
    save("spot_file", file);
  for (const char* lines :
       {"", kCubicCalibration, kPreciseCalibration, "##$AQOP_m= 1\n##$Lift1= 0\n##$TLift= 0\n"})
    save("zipped_spots", lines + flex[1].second + '\0' + flex[0].second);
  save("zipped_spots",
       sheet + '\0' + "<numFmt numFmtId='170' formatCode='[h]yy'/><cellXfs><xf numFmtId='170'/></cellXfs>");
  int type = 0;
  for (const Array& array :
       {numpress_linear(), numpress_pic(), numpress_slof(), floats({3, 1, 2}), doubles({1, 2})}) {
    for (const int flags : {0, 8, 16, 32})
      save("stored_array",
           std::string{static_cast<char>(type + flags), static_cast<char>(array.length)} + array.bytes);
    ++type;
  }
}
