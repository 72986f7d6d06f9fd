#pragma once

#include <cstddef>
#include <map>
#include <string>

#include "label_set.h"
#include "multipfa/io/log.h"

namespace multipfa::labels {

/// How much of each unit lies in each segment. Segments are found on every slide, so averaging them is only
/// worth a warning where the classes have them in other shares.
class SegmentShares {
 public:
  void add(const Label& label, std::size_t spectra);
  void warn_if_classes_differ(io::Log& log) const;

 private:
  /// By class, unit and segment.
  std::map<std::string, std::map<std::string, std::map<std::string, double>>> spectra_;
};

}  // namespace multipfa::labels
