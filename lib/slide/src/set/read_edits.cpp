#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/io/exact_number.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/line_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/slide/edits.h"
#include "multipfa/slide/segments.h"

namespace multipfa::slide {
namespace {

/// A day's drawing fills a megabyte, and parsed JSON takes up to 30 times the room of its text.
constexpr std::size_t kMostEditBytes = std::size_t{16} << 20;
/// Beyond any 32-bit coordinate.
constexpr double kFarthestPoint = 1e10;

/// A value of the file that knows its place, so that an error can name it.
class EditsPart {
 public:
  EditsPart(const nlohmann::json& value, const std::filesystem::path& path, std::string place)
      : value_(value), path_(path), place_(std::move(place)) {}

  [[noreturn]] void refuse(const std::string& cause) const {
    throw io::Error(
        io::ErrorKind::Corrupt, path_,
        "these edits are damaged: " + io::excerpt(place_) + ' ' + cause + ". Save them again on the page.");
  }

  bool has(const std::string& key) const { return value_.contains(key) && !value_[key].is_null(); }

  EditsPart operator[](const std::string& key) const {
    if (!has(key))
      EditsPart(value_, path_, place_ + '/' + key).refuse("is missing");
    return {value_[key], path_, place_ + '/' + key};
  }

  std::vector<EditsPart> list() const {
    if (!value_.is_array())
      refuse("is no list");
    std::vector<EditsPart> items;
    for (const nlohmann::json& item : value_)
      items.emplace_back(item, path_, place_ + '/' + std::to_string(items.size()));
    return items;
  }

  std::vector<std::string> keys() const {
    if (!value_.is_object())
      refuse("is no object");
    std::vector<std::string> names;
    for (const auto& item : value_.items())
      names.push_back(item.key());
    return names;
  }

  std::string text() const {
    if (!value_.is_string())
      refuse("is no text");
    return value_;
  }

  bool flag() const {
    if (!value_.is_boolean())
      refuse("is neither true nor false");
    return value_;
  }

  std::size_t whole(std::size_t most) const {
    if (!value_.is_number_unsigned() || value_.get<std::size_t>() > most)
      refuse(io::concat("is no whole number from 0 to ", most));
    return value_;
  }

  Point point() const {
    const auto is_near = [](const nlohmann::json& value) {
      return value.is_number() && std::abs(value.get<double>()) < kFarthestPoint;
    };
    if (!value_.is_array() || value_.size() != 2 || !is_near(value_[0]) || !is_near(value_[1]))
      refuse("is no point");
    return {value_[0], value_[1]};
  }

 private:
  const nlohmann::json& value_;
  const std::filesystem::path& path_;
  std::string place_;
};

std::vector<Point> corners_of(const EditsPart& shape) {
  std::vector<Point> corners;
  for (const EditsPart& corner : shape["corners"].list())
    corners.push_back(corner.point());
  if (corners.size() < 3)
    shape.refuse("has under three corners");
  return corners;
}

std::vector<Landmark> landmarks_of(const EditsPart& pairs) {
  std::vector<Landmark> landmarks;
  for (const EditsPart& pair : pairs.list())
    landmarks.push_back({pair["image"].point(), pair["slide"].point()});
  return landmarks;
}

PieceEdit piece_edit_of(const EditsPart& piece) {
  return {piece["unit"].text(), piece["class"].text(),
          piece.has("kept") ? std::optional(piece["kept"].flag()) : std::nullopt};
}

SlideEdits slide_edits_of(const EditsPart& slide) {
  const EditsPart basis = slide["basis"];
  SlideEdits edits{slide["file"].text(),
                   {basis["tissue"].text(), basis["map"].text(), basis["outlines"].text()},
                   landmarks_of(basis["landmarks"]),
                   static_cast<int>(slide["threshold"].whole(kHighestTissueScore)),
                   slide["way"].text()};
  for (const std::string& key : slide["pieces"].keys()) {
    const std::size_t number = io::parse_exactly<std::size_t>(key).value_or(0);
    if (number == 0 || std::to_string(number) != key)
      slide["pieces"][key].refuse("is no number of a piece");
    edits.pieces[number] = piece_edit_of(slide["pieces"][key]);
  }
  for (const EditsPart& split : slide["splits"].list())
    edits.splits.push_back({corners_of(split), piece_edit_of(split)});
  std::set<std::string> classes;
  for (const EditsPart& outline : slide["outlines"].list()) {
    edits.outlines.push_back({outline["class"].text(), corners_of(outline)});
    // The page's own classes, those of the files, and none.
    if (classes.insert(edits.outlines.back().class_name).second && classes.size() > io::limits::kClasses + 1)
      outline.refuse(io::concat("has a class beyond the limit of ", io::limits::kClasses));
  }
  edits.landmarks = landmarks_of(slide["landmarks"]);
  return edits;
}

/// The page keeps names for each count that was tried. A merged segment has the name of the one that took it.
std::vector<std::string> segment_names_of(const EditsPart& segments) {
  const std::size_t count = segments["count"].whole(kMostSegments);
  const std::string key = std::to_string(count);
  std::vector<std::string> names(count);
  for (std::size_t segment = 0; segment < count; ++segment)
    names[segment] = std::to_string(segment + 1);
  if (count == 0 || !segments["named"].has(key))
    return names;
  const std::vector<EditsPart> named = segments["named"][key].list();
  if (named.size() != count)
    segments["named"][key].refuse("does not list " + io::counted(count, "segment"));
  for (std::size_t segment = 0; segment < count; ++segment) {
    const std::size_t into = named[segment]["into"].whole(count - 1);
    const std::string name = named[into]["name"].text();
    if (named[into]["into"].whole(count - 1) != into)
      named[segment].refuse("is merged into a segment that is gone");
    names[segment] = name.empty() ? std::to_string(into + 1) : name;
  }
  return names;
}

}  // namespace

Edits read_edits(const std::filesystem::path& path) {
  const auto refuse_foreign = [&] {
    throw io::Error(io::ErrorKind::Parse, path,
                    "this is not the work of a slide page. Give the file that its button 'Save work' wrote.");
  };
  Edits edits{path, {}, {}, {}, {}};
  io::LineReader lines(path);
  while (const auto line = lines.next()) {
    if (edits.text.size() + line->size() > kMostEditBytes)
      refuse_foreign();
    edits.text.append(*line).append("\n");
  }
  if (edits.text.find("\"MultiPFA slide edits\"") == std::string::npos)
    refuse_foreign();
  const nlohmann::json document = nlohmann::json::parse(edits.text, nullptr, false);
  if (document.is_discarded())
    throw io::Error(io::ErrorKind::Corrupt, path,
                    "these edits are damaged or cut short. Save them again on the page.");
  const EditsPart file(document, path, "");
  if (const std::size_t format = file["format_version"].whole(INT32_MAX); format != kEditsFormat)
    throw io::Error(io::ErrorKind::Incompatible, path,
                    io::concat("these edits have format ", format, ", and this release reads format ",
                               kEditsFormat, ". Use the release that wrote their page."));
  std::set<std::string> names;
  for (const EditsPart& slide : file["slides"].list()) {
    if (!names.insert(edits.slides.emplace_back(slide_edits_of(slide)).file_name).second)
      slide.refuse("repeats a slide");
  }
  edits.segment_names = segment_names_of(file["segments"]);
  edits.segment_basis = file["segments"]["basis"].text();
  return edits;
}

}  // namespace multipfa::slide
