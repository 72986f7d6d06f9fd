#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "label_set.h"
#include "match/file_names.h"

namespace multipfa::labels {

/// The bounding box of some points.
struct Box {
  Point low{std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  Point high{-std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};

  void add(Point point);
  bool empty() const { return low.x > high.x; }
  /// "x 1 to 40 and y 3 to 9"
  std::string text() const;
};

/// A spectrum's id, or its pixel as in x3_y12.
std::string spectrum_name(const spectra::FileIndex& file, std::size_t spectrum, bool with_z);

/// Finds the spectra of one file by pixel or id.
class SpectrumFinder {
 public:
  struct PlacedSpectrum {
    spectra::Pixel pixel;
    std::uint32_t spectrum = 0;
  };

  explicit SpectrumFinder(const spectra::FileIndex& file);

  /// Without a z, in whichever plane comes first.
  std::optional<std::size_t> at(std::int64_t x, std::int64_t y, std::optional<std::int32_t> z = {}) const;
  /// Several where the file repeats an id. Case and spacing only count where they tell ids apart.
  std::vector<std::size_t> with_id(std::string_view id);

  /// Sorted by y, then x.
  const std::vector<PlacedSpectrum>& pixels() const { return pixels_; }
  const Box& box() const { return box_; }
  bool is_3d() const { return is_3d_; }

 private:
  const spectra::FileIndex* file_;
  std::vector<PlacedSpectrum> pixels_;
  std::unordered_multimap<std::string, std::size_t> ids_;
  Box box_;
  bool is_3d_ = false;
};

/// The label that each spectrum has collected so far.
class SpectrumLabels {
 public:
  SpectrumLabels(const LabelSet& set, const Files& indexes);

  /// Adds to what is known of a spectrum, and refuses a contradiction. `line` is 0 where there is none.
  void assign(std::size_t file, std::size_t spectrum, std::int32_t label, const Sheet& sheet,
              std::size_t line);
  std::int32_t add_label(Label label);
  const Label& label(std::int32_t index) const;
  /// Refuses a file with several planes, for labels that have no z.
  void require_flat(std::size_t file, const Sheet& sheet) const;

  const Files& files;
  std::vector<SpectrumFinder> finders;
  /// For each file and spectrum, a label or kNone.
  std::vector<std::vector<std::int32_t>> label_of;
  /// What the labels call each file; empty where they do not name it.
  std::vector<std::string> names;
  /// For each file, what takes the pixels of rows to its own: for plain rows, and for those on the raster.
  std::vector<std::array<std::optional<Transform>, 2>> placements;
  /// For each file: whether some label is about only a part of it.
  std::vector<bool> split;
  /// For each spectrum of Bruker data, the smallest folder by which the labels name it, with its number of
  /// spectra.
  std::vector<std::vector<std::pair<std::size_t, std::string>>> folders;
  /// Whether the rows of some file would fit it far better elsewhere.
  bool misplaced = false;
  /// Once a class has given way to one from this source, no class from an earlier source counts.
  ClassSource deciding_source = ClassSource::Place;

 private:
  /// Makes the class of `label` its part of the tissue, where that of `other` goes before it.
  void give_way(Label& label, const Label& other);

  const LabelSet& set_;
  std::deque<Label> added_;
  std::map<std::pair<std::int32_t, std::int32_t>, std::int32_t> joined_;
};

}  // namespace multipfa::labels
