#include <algorithm>
#include <charconv>

#include "multipfa/io/error.h"
#include "multipfa/io/line_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/io/xml_reader.h"
#include "read/readers.h"

namespace multipfa::labels {
namespace {

struct SpotListRow {
  spectra::Pixel pixel;
  std::string_view area;
  std::string_view region;
};

/// Two stage positions, the spot name and then the region, whose name may hold spaces.
std::optional<SpotListRow> parse_spot_list_row(std::string_view line) {
  const auto take_field = [&] {
    line = io::trimmed(line);
    const std::string_view field = line.substr(0, line.find_first_of(" \t;"));
    line.remove_prefix(std::min(field.size() + 1, line.size()));
    return field;
  };
  for (int position = 0; position < 2; ++position) {
    if (!io::parse_number(take_field()))
      return std::nullopt;
  }
  const auto spot = parse_spot_name(take_field());
  if (!spot)
    return std::nullopt;
  return SpotListRow{spot->pixel, spot->area, io::trimmed(line)};
}

Row pixel_row(const spectra::Pixel& pixel, std::int32_t label, std::size_t line) {
  return {pixel, kNone, label, static_cast<std::uint32_t>(line), 0, 0, true};
}

class RoiHandler : public io::XmlHandler {
 public:
  RoiHandler(Sheet& sheet, bool names_are_regions, LabelPool& pool)
      : sheet_(sheet), names_are_regions_(names_are_regions), pool_(pool) {}

  void start(const io::XmlElement& element) override {
    if (element.depth == 1 && element.name != "ClinProtSpectraImport")
      fail(element, "this XML starts with " + io::excerpt(element.name) +
                        " and is no ROI export from flexImaging. Spectra belong in `spectrum_paths`; a "
                        "workbook must be .xlsx.");
    if (element.name == "Class")
      name_ = io::trimmed(element.attribute("Name"));
    if (element.name != "Element")
      return;
    const auto spot = parse_spot_name(element.attribute("Spot"));
    if (!spot || name_.empty())
      fail(element,
           "an Element needs a Spot such as R00X412Y187, within a Class that has a Name. Export it again.");
    Label label;
    (names_are_regions_ ? label.region : label.class_name) = name_;
    label.area = spot->area;
    sheet_.rows.push_back(pixel_row(spot->pixel, pool_.add(label), element.line));
  }

  void end(std::string_view name) override {
    if (name == "Class")
      name_.clear();
  }

 private:
  [[noreturn]] void fail(const io::XmlElement& element, const std::string& message) const {
    throw io::Error(io::ErrorKind::Parse, sheet_.path, io::concat("line ", element.line, ": ", message));
  }

  Sheet& sheet_;
  bool names_are_regions_;
  LabelPool& pool_;
  std::string name_;
};

}  // namespace

std::optional<SpotName> parse_spot_name(std::string_view name) {
  const std::size_t x = name.rfind('X');
  if (x == std::string_view::npos)
    return std::nullopt;
  SpotName spot;
  const char* end = name.data() + name.size();
  const auto after_x = std::from_chars(name.data() + x + 1, end, spot.pixel.x);
  if (after_x.ec != std::errc() || after_x.ptr == end || *after_x.ptr != 'Y' ||
      std::from_chars(after_x.ptr + 1, end, spot.pixel.y).ec != std::errc())
    return std::nullopt;
  const std::size_t letter = name.substr(0, x).find_last_not_of("0123456789");
  if (letter != std::string_view::npos && name[letter] == 'R' && letter + 1 < x)
    spot.area = name.substr(letter, x - letter);
  return spot;
}

bool is_spot_list_row(std::string_view line) {
  return parse_spot_list_row(line).has_value();
}

Sheet read_spot_list(const std::filesystem::path& path, Reading& reading) {
  Sheet sheet;
  sheet.path = path;
  sheet.on_raster = true;
  io::LineReader lines(path);
  Label label;
  while (const auto line = lines.next()) {
    const std::string_view text = io::trimmed(*line);
    if (text.empty() || text.front() == '#')
      continue;
    const auto row = parse_spot_list_row(text);
    if (!row)
      throw io::Error(
          io::ErrorKind::Parse, path,
          io::concat("line ", lines.line(), ": ", io::excerpt(text),
                     " is no row of a spot list, such as '-21040 14310 R00X412Y187 01'. Export it again."));
    label.region = row->region.empty() ? row->area : row->region;
    sheet.rows.push_back(pixel_row(row->pixel, reading.pool.add(label), lines.line()));
  }
  return sheet;
}

Sheet read_roi_xml(const std::filesystem::path& path, bool names_are_regions, Reading& reading) {
  Sheet sheet;
  sheet.path = path;
  sheet.on_raster = true;
  RoiHandler handler(sheet, names_are_regions, reading.pool);
  io::XmlReader xml(path, handler, io::XmlReader::Encoding::Utf8);
  io::LineReader lines(path);
  while (const auto line = lines.next()) {
    xml.feed(*line);
    xml.feed("\n");
  }
  xml.finish();
  return sheet;
}

}  // namespace multipfa::labels
