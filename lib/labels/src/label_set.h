#pragma once

#include <cstdint>
#include <deque>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "multipfa/labels/geometry.h"
#include "multipfa/labels/labels.h"

namespace multipfa::labels {

inline constexpr std::int32_t kNone = -1;

/// What a class was given for. Where two kinds give a spectrum different classes, the later one is a fact
/// about the patient, and the earlier a part of the tissue.
enum class ClassSource : std::uint8_t { Place, Whole, NamedColumn };

/// What the labels say about a spectrum. An empty field says nothing, and another sheet may fill it.
struct Label {
  std::string class_name;
  std::string unit;
  std::string region;
  /// The measurement area in a Bruker spot name, which stands in for a missing region.
  std::string area;
  std::vector<std::string> covariates;
  /// Its part of the tissue, where that is known apart from the class.
  std::string tissue = {};
  ClassSource source = ClassSource::Place;
  std::string segment = {};

  bool operator==(const Label&) const = default;
  bool operator<(const Label& other) const;
};

/// Keeps each distinct label once.
class LabelPool {
 public:
  std::int32_t add(const Label& label);

  /// May be edited once nothing more is added.
  std::deque<Label> labels;
  /// How often each was added.
  std::vector<std::size_t> uses;

 private:
  std::map<Label, std::int32_t> index_;
};

/// One labelled file, spectrum, pixel or region. Small, because there may be millions.
struct Row {
  spectra::Pixel pixel;
  /// An index into Sheet::files.
  std::int32_t file = kNone;
  std::int32_t label = kNone;
  std::uint32_t line = 0;
  /// Where its spectrum id or region lies in Sheet::ids.
  std::uint32_t id_start = 0;
  std::uint16_t id_length = 0;
  bool has_pixel = false;
};

/// A SCiLS spot, at a position on the stage.
struct Spot {
  Point position;
  std::int32_t index = 0;
  std::int32_t label = kNone;
  std::uint32_t line = 0;
};

/// In imzML coordinates.
struct Shape {
  Polygon rings;
  std::int32_t label = kNone;
  /// As in Outline, and shared by the shapes of one.
  std::shared_ptr<const std::vector<Polygon>> cut_out;
};

/// One label file. It has rows, spots or shapes.
struct Sheet {
  std::filesystem::path path;
  std::deque<Row> rows;
  std::vector<Spot> spots;
  std::vector<Shape> shapes;
  std::vector<std::string> files;
  std::string ids;
  bool has_z = false;
  /// Its pixels come from Bruker spot names, and so count from the origin of the raster.
  bool on_raster = false;
  /// Its rows describe regions that other sheets outline.
  bool keyed_by_region = false;
  /// Its rows describe units that other sheets give.
  bool keyed_by_unit = false;
  /// Its files come from a column of samples.
  bool samples_as_files = false;
  /// Its files come from a column of runs, which may also be batches.
  bool runs_as_files = false;
  /// Its classes are its column `segment`, and count as coming from this source.
  std::optional<ClassSource> segments_as = {};

  std::string_view id(const Row& row) const {
    return std::string_view(ids).substr(row.id_start, row.id_length);
  }
};

struct LabelSet {
  /// With the columns of the conditions.
  LabelOptions options;
  std::vector<Sheet> sheets;
  LabelPool pool;
  /// No sheet has classes, so the names of the regions serve.
  bool regions_are_classes = false;
  /// No label has a class, and a unit is enough for a spectrum to be used.
  bool has_only_units = false;
  /// Some class comes from two kinds of source, so they speak of the same thing and must agree.
  bool sources_share_classes = false;
};

}  // namespace multipfa::labels
