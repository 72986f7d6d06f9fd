#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "multipfa/slide/landmarks.h"

/// The work that the slide page saves. share/slide/work_file.js writes it. Corners are imzML coordinates.
namespace multipfa::slide {

inline constexpr int kEditsFormat = 1;

/// What was said of a core or section. An empty text leaves what the run gave it.
struct PieceEdit {
  std::string unit;
  std::string class_name;
  std::optional<bool> is_kept = {};
};

/// The tissue inside becomes a piece of its own.
struct Split {
  std::vector<Point> corners;
  PieceEdit label;
};

struct DrawnOutline {
  /// Empty for an area that is to have no class.
  std::string class_name;
  std::vector<Point> corners;
};

/// Checksums of what the page showed of a slide. That of a map or of outlines is empty where it had none.
struct Basis {
  std::string tissue;
  std::string map;
  std::string outlines;
};

struct SlideEdits {
  std::string file_name;
  Basis basis;
  /// Those that had placed the outlines of files when the page was written.
  std::vector<Landmark> placing_landmarks = {};
  std::optional<int> threshold = {};
  /// How the map lies, as way_name spells it. Empty without a map, or while that is undecided.
  std::string way = {};
  /// By the number of the piece, from 1.
  std::map<std::size_t, PieceEdit> pieces = {};
  std::vector<Split> splits = {};
  std::vector<DrawnOutline> outlines = {};
  std::vector<Landmark> landmarks = {};
};

struct Edits {
  std::filesystem::path path;
  std::vector<SlideEdits> slides;
  /// One for each segment, and the same for merged ones. None where the page had no segments.
  std::vector<std::string> segment_names;
  std::string segment_basis;
  /// The whole file, from which a new page goes on.
  std::string text;
};

/// Refuses a file that is damaged, foreign or of a later format.
Edits read_edits(const std::filesystem::path& path);

}  // namespace multipfa::slide
