#include "example_file.h"

#include <QByteArray>
#include <functional>
#include <stdexcept>

namespace multipfa::spectra::example {
namespace {

QByteArray qt_bytes(std::string_view bytes) {
  return {bytes.data(), static_cast<int>(bytes.size())};
}

std::string document(const File& file, const std::string& content,
                     const std::function<std::string(const Array&)>& storage) {
  std::string xml =
      R"(<?xml version="1.0" encoding="UTF-8"?>
<mzML xmlns="http://psi.hupo.org/ms/mzml" id="document"><fileDescription><fileContent>)" +
      content +
      R"(</fileContent><sourceFileList><sourceFile name="slide.raw"/></sourceFileList></fileDescription>)" +
      file.header + R"(<run id="run"><spectrumList count=")" + std::to_string(file.scans.size()) + "\">\n";
  const auto add_array = [&](const Array& array, std::string_view kind) {
    xml += "<binaryDataArray>" + cv(kind) + array.terms + storage(array) + "</binaryDataArray>\n";
  };
  int number = 0;
  for (const Scan& scan : file.scans) {
    ++number;
    xml += "<spectrum id=\"scan=" + std::to_string(number) + "\" defaultArrayLength=\"" +
           std::to_string(scan.mz.length) + "\">" + scan.terms + "<scanList><scan>" +
           scan.place.value_or(position(number, 1)) + "</scan></scanList><binaryDataArrayList>\n";
    add_array(scan.mz, "MS:1000514");
    if (scan.mobility)
      add_array(*scan.mobility, "MS:1003006");
    add_array(scan.intensity, "MS:1000515");
    xml += "</binaryDataArrayList></spectrum>\n";
  }
  return xml + "</spectrumList></run></mzML>\n";
}

}  // namespace

std::string cv(std::string_view accession, std::string_view value, std::string_view name) {
  return "<cvParam accession=\"" + std::string(accession) + "\" name=\"" + std::string(name) + "\" value=\"" +
         std::string(value) + "\"/>";
}

std::string position(int x, int y) {
  return cv("IMS:1000050", std::to_string(x)) + cv("IMS:1000051", std::to_string(y));
}

// Qt puts the length in front of the zlib stream.
std::string deflated(std::string_view bytes) {
  return qCompress(qt_bytes(bytes)).mid(4).toStdString();
}
std::string base64(std::string_view bytes) {
  return qt_bytes(bytes).toBase64().toStdString();
}
std::string from_hex(std::string_view digits) {
  return QByteArray::fromHex(qt_bytes(digits)).toStdString();
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  std::size_t at = text.find(from);
  if (at == std::string::npos)
    throw std::logic_error("not in the example: " + std::string(from));
  for (; at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

Array floats(const std::vector<double>& values) {
  return stored_as<float>("MS:1000521", values);
}
Array doubles(const std::vector<double>& values) {
  return stored_as<double>("MS:1000523", values);
}

Array with_zlib(Array array) {
  array.bytes = deflated(array.bytes);
  array.terms += cv("MS:1000574");
  return array;
}

// The scale 2, the values 200 and 400, then 1 and -2 from the straight line.
Array numpress_linear() {
  return {from_hex("4000000000000000 c8000000 90010000 71 fe"), 4, cv("MS:1002312")};
}
Array numpress_pic() {
  return {from_hex("8 72 671 5ff7"), 4, cv("MS:1002313")};
}
Array numpress_slof() {
  return {from_hex("4000000000000000 0000 0200 0400 0600"), 4, cv("MS:1002314")};
}

Imzml as_imzml(const File& file) {
  Imzml pair{"", from_hex(kUuid)};
  const std::string uuid = file.uuid.empty() ? "" : cv("IMS:1000080", file.uuid);
  pair.xml = document(file, file.content + uuid, [&](const Array& array) {
    const std::string offset = array.offset.value_or(std::to_string(pair.ibd.size()));
    if (!array.offset)
      pair.ibd += array.bytes;
    return cv("IMS:1000102", offset) + cv("IMS:1000103", std::to_string(array.length)) +
           cv("IMS:1000104", std::to_string(array.bytes.size())) + "<binary/>";
  });
  return pair;
}

std::string as_mzml(const File& file) {
  return document(file, file.content,
                  [](const Array& array) { return "<binary>" + base64(array.bytes) + "</binary>"; });
}

}  // namespace multipfa::spectra::example
