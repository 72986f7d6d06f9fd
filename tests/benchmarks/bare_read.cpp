// The least that any reader of an imzML must do, on one thread: parse the XML with Expat, read every array
// and inflate the compressed ones. It checks nothing, and expects one codec for the whole file.
// With --xml it stops after the XML, to time one bare pass of Expat.

#include <expat.h>
#include <fcntl.h>
#include <libdeflate.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <string_view>
#include <vector>

namespace {

struct StoredArray {
  long long offset = 0;
  long long length = 0;
  long long bytes = 0;
};

struct Listing {
  std::vector<StoredArray> arrays;
  bool zlib = false;
};

void XMLCALL note_element(void* data, const char* name, const char** attributes) {
  Listing& listing = *static_cast<Listing*>(data);
  if (std::string_view(name) == "binaryDataArray")
    listing.arrays.emplace_back();
  std::string_view accession;
  const char* value = "";
  for (; *attributes != nullptr; attributes += 2) {
    if (std::string_view(*attributes) == "accession")
      accession = attributes[1];
    else if (std::string_view(*attributes) == "value")
      value = attributes[1];
  }
  listing.zlib |= accession == "MS:1000574";
  if (listing.arrays.empty())
    return;
  if (accession == "IMS:1000102")
    listing.arrays.back().offset = std::atoll(value);
  else if (accession == "IMS:1000103")
    listing.arrays.back().length = std::atoll(value);
  else if (accession == "IMS:1000104")
    listing.arrays.back().bytes = std::atoll(value);
}

bool parse(int xml, XML_StartElementHandler handler, Listing* listing) {
  constexpr int kChunk = 1 << 16;
  XML_Parser parser = XML_ParserCreate(nullptr);
  XML_SetUserData(parser, listing);
  XML_SetStartElementHandler(parser, handler);
  bool parsed = true;
  for (ssize_t got = 1; parsed && got > 0;) {
    got = read(xml, XML_GetBuffer(parser, kChunk), kChunk);
    parsed = got >= 0 && XML_ParseBuffer(parser, static_cast<int>(got), got == 0 ? 1 : 0) == XML_STATUS_OK;
  }
  XML_ParserFree(parser);
  return parsed;
}

/// Returns the unpacked bytes, or -1.
long long read_arrays(int ibd, const Listing& listing) {
  libdeflate_decompressor* inflater = libdeflate_alloc_decompressor();
  std::vector<char> stored, unpacked;
  long long total = 0;
  for (std::size_t i = 0; i < listing.arrays.size() && total >= 0; ++i) {
    const StoredArray& array = listing.arrays[i];
    // The m/z array of a continuous file is read once.
    if (array.length == 0 || (i >= 2 && array.offset == listing.arrays[i - 2].offset))
      continue;
    auto size = static_cast<std::size_t>(array.bytes);
    stored.resize(std::max(stored.size(), size));
    unpacked.resize(std::max(unpacked.size(), static_cast<std::size_t>(array.length) * sizeof(double)));
    const bool done =
        pread(ibd, stored.data(), size, array.offset) == array.bytes &&
        (!listing.zlib || libdeflate_zlib_decompress(inflater, stored.data(), size, unpacked.data(),
                                                     unpacked.size(), &size) == LIBDEFLATE_SUCCESS);
    total = done ? total + static_cast<long long>(size) : -1;
  }
  libdeflate_free_decompressor(inflater);
  return total;
}

}  // namespace

int main(int argc, char** argv) {
  const bool only_xml = argc == 3 && std::string_view(argv[2]) == "--xml";
  if (argc != 2 && !only_xml) {
    std::cerr << "Usage: bare_read <file.imzML> [--xml]\n";
    return 1;
  }
  const int xml = open(argv[1], O_RDONLY);
  if (only_xml)
    return parse(xml, nullptr, nullptr) ? 0 : 1;
  const int ibd = open(std::filesystem::path(argv[1]).replace_extension(".ibd").c_str(), O_RDONLY);
  Listing listing;
  const long long bytes = parse(xml, note_element, &listing) ? read_arrays(ibd, listing) : -1;
  if (bytes < 0) {
    std::cerr << argv[1] << " or its .ibd cannot be read.\n";
    return 1;
  }
  std::cout << listing.arrays.size() << " arrays, " << bytes << " bytes\n";
}
